/** Details and refusals that the rules for a roll and the controller give. */
export default {
  'detail.noGrade': "The scanner gave it no grade. Check the scanner's output format.",
  'detail.stalledFor': 'It gave no sign of life for {ms} ms.',
  'detail.deadManMissing': 'The guard is missing: {why}.',
  'detail.shuttingDown': 'It is shutting down.',
  'detail.scannerOpening': 'It is still being opened.',
  'defect.notOpen': 'Defect {defect} is not open. [These are: {open}.|None is.]',
  'defect.noneOpen': 'No defect is open.',
  'journal.cannotRecordAction': 'The journal cannot record this now. Send it again when it can.',
} as const;
