/** Why `rollcall ctl` cannot reach the controller. */
export default {
  'ctl.needsUser': '"{action}" needs --user. "rollcall user list" shows who there is.',
  'ctl.forbidden':
    'This user may not reach the controller on {dataDir}. Join the group that owns the folder.',
  'ctl.notRunning': 'No controller is running on {dataDir}. Start it with "rollcall run".',
  'ctl.noAnswer': 'The controller gave no answer. See with "rollcall ctl status" whether it has acted.',
  'ctl.unreadable': 'The message is not one line of JSON of at most {length} characters.',
} as const;
