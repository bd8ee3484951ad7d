/** Why `rollcall user` refuses a change. The Set-up tab has its own words for these. */
export default {
  'userFile.badName': 'A name is 1 to 64 letters, digits, spaces, "-", "_" or ".".',
  'userFile.badPin': 'A PIN is 4 to 12 digits.',
  'userFile.taken': '{name} exists already. Use "rollcall user pin" or "rollcall user role".',
  'userFile.unknown': 'There is no user "{name}". "rollcall user list" shows who there is.',
  'userFile.full': 'A line has at most {most} users. Remove one.',
  'userFile.lastSupervisor': '{name} is the last supervisor. Make somebody else a supervisor first.',
} as const;
