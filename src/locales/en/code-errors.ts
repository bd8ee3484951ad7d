/** Rare faults of a scanned code. */
export default {
  'code.exactFormat':
    '[{prefix} must be followed by|A code must be] exactly {digits} [of the characters {alphabet}|digits][, then {suffix}].',
  'code.mostFormat':
    '[{prefix} must be followed by|A code must be] at most {digits} [of the characters {alphabet}|digits][, then {suffix}].',
  'code.exactFormatAndCheck':
    '[{prefix} must be followed by|A code must be] exactly {digits} [of the characters {alphabet}|digits], then a check digit[, then {suffix}].',
  'code.mostFormatAndCheck':
    '[{prefix} must be followed by|A code must be] at most {digits} [of the characters {alphabet}|digits], then a check digit[, then {suffix}].',
  'code.listLacksZeros': "The job's list has it without its leading zeros: set list.width to {width}.",
  'gs1.wrongInList': '"{cell}": {problem} Mend the row, or check list.column.',
  'scan.tooLong': 'The code is longer than {max} characters.',
} as const;
