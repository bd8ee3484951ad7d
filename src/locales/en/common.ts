/** Texts that every part uses. */
export default {
  // These three only wrap other texts: one that Rollcall did not write, several on lines, and several in a row.
  verbatim: '{text}',
  lines: '{lines:lines}',
  sentences: '{sentences}',

  // The language's own name for itself, as the page offers it.
  languageName: 'English',
  range: '{first} to {last}',
  inLane: 'Lane {lane}: ',
} as const;
