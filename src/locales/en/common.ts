/** Texts that every part uses. */
export default {
  verbatim: '{text}',
  lines: '{lines:lines}',
  sentences: '{sentences}',
  languageName: 'English',
  range: '{first} to {last}',
  inLane: 'Lane {lane}: ',
} as const;
