/** What the rules for the ledger and for a change of reel say. */
export default {
  'do.take-off': 'Take reel off',
  'ask.take-off': 'Is the wrong reel off the machine, with all of its stickers?',
  'do.settle': 'Settle',
  'refusal.noWrongReel': 'No wrong reel is on the machine.',
  'refusal.nothingToSettle': 'No roll with the uid {uid} has unknown codes.',
  'refusal.rollIsOnRecord':
    'Roll {roll} is on record. Say only whether its unknown codes are in stock or gone.',
  'refusal.uidInUse': 'Another roll has the uid {uid}.',
} as const;
