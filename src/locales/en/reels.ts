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
  'detail.onRoll': 'It is on roll {roll}, which {status}.',
  'detail.status.pass': 'has passed',
  'detail.status.reworked': 'has been reworked',
  'detail.status.fail': 'has failed',
  'detail.status.open': 'is not finished',
  'detail.status.scrapped': 'is scrapped',
  'detail.onLostRoll': 'It may be on a roll in stock whose record was lost.',
  'detail.lostInRestore':
    'The line may have run the numbers in between after the backup was made, so they are unknown.',
  'reel.duplicate.message': 'Read {code} a second time: the numbers of this reel have been run before.',
  'reel.duplicate.remedy':
    'Take this reel off, or have the first roll scrapped and run this reel as its reprint.',
  'reel.early.message': 'This reel comes too early: read {code}[ where {expected} was due].',
  'reel.early.remedy': 'Take this reel off, or resume to run it now.[ {range} stay due.]',
  'reel.uncertain.message':
    'Read {code} a second time, and nothing shows that the web was wound back that far.',
  'reel.uncertain.remedy':
    'If this is the same roll, set the web position. If it is another reel, take it off.',
  'refusal.wholeReel':
    'That is about the whole reel of roll {roll}. Take the reel off, or scrap the roll that has its numbers.',
  'restored.remedy': 'Do not print {range} again. Resume, and have quality control look for them in stock.',
} as const;
