/** The states of a code, and the holds of a roll. */
export default {
  'codeState.held': 'Held',
  'codeState.shippable': 'Shippable',
  'codeState.unknown': 'Unknown',
  'codeState.scrapped': 'Scrapped',
  'codeState.removed': 'Removed',
  'codeState.missing': 'Missing',
  'codeState.due': 'Not run yet',
  onHold: 'On hold',
  takenOff: 'Taken off',
  'hold.duplicate': 'Another roll has the same codes.',
  'hold.limit': "The roll is outside the job's limits.",
  'hold.manual': 'Quality control has put it on hold.',
} as const;
