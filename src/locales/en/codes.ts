/** What can be wrong with a scanned code. */
export default {
  'layout.other': 'With the {layoutName} keyboard layout it reads {code}: set scanner.layout to {layout}.',

  'layout.twoOthers':
    'With another keyboard layout it reads {code}: set scanner.layout to {layouts} or {lastLayout}, whichever the scanner is set to.',

  'layout.several':
    'It would be a good code with several keyboard layouts ({layouts}). Look up which one the scanner is set to, and put that in scanner.layout.',

  'code.prefixes': 'A code begins with one of {prefixes}.',

  'code.exactDigits': '{prefix} must be followed by exactly {digits} digits.',

  'code.notListed': "It is not on the job's list.",

  'code.letterCase':
    'It differs from {code} only in letter case. The scanner may be changing the case: check its settings.',

  'code.checkDigit': 'Its check digit should be {check}.',

  'code.checkSpace': 'Its check character should be a space.',

  'code.checkSpaceMissing':
    'Its check character, a space, is missing. Check that the scanner sends spaces at the end of a code.',

  'code.mostDigits': '{prefix} must be followed by at most {digits} digits.',

  'code.exactDigitsAndCheck': '{prefix} must be followed by exactly {digits} digits, then a check digit.',

  'code.mostDigitsAndCheck': '{prefix} must be followed by at most {digits} digits, then a check digit.',

  'code.bareExactDigits': 'A code must be exactly {digits} digits.',

  'code.bareMostDigits': 'A code must be at most {digits} digits.',

  'code.lacksZeros':
    'The number must have exactly {digits} digits. If the codes are printed without leading zeros, set padded: false.',

  'code.hasZeros': 'The number has leading zeros. If the codes are printed with them, set padded: true.',

  'code.noZerosInJob': "The job's numbers have no leading zeros.",

  'code.noField': 'It has no field {field}, which should hold the code.',

  'gs1.noSerial': 'It holds no GS1 serial number (21).',

  'gs1.noSerialOrSeparator':
    'It holds no GS1 serial number (21). Check that the scanner sends the GS between fields.',

  'gs1.serialRunsOn':
    'The GS1 serial number (21) runs into another element. Check that the scanner sends the GS between fields.',

  'gs1.otherGtin': "Its GTIN is not the job's {gtin}.",

  'gs1.unknown': 'GS1 element {element} does not exist.',

  'gs1.checkDigit': 'GS1 element {element} should have the check digit {check}.',

  'gs1.checkCharacters': 'GS1 element {element} should have the check characters {check}.',

  'gs1.noDate': 'GS1 element {element} holds {value}, which is no date.',

  'gs1.noTime': 'GS1 element {element} holds {value}, which is no time.',

  'gs1.character': 'GS1 element {element} may not hold the character "{character}".',

  'gs1.value': 'GS1 element {element} may not hold {value}.',

  'gs1.tooShort': 'GS1 element {element} is too short: it has {length} characters, and needs {min}.',

  'gs1.tooLong': 'GS1 element {element} is too long: it has {length} characters, and the most is {max}.',

  'gs1.twice': 'GS1 element {element} comes twice, with different values.',

  'gs1.misplaced': 'GS1 element {element} is in the wrong place in the web address.',

  'gs1.brokenEscape': 'GS1 element {element} has a broken % escape.',

  'code.unreadable': 'The scanner saw a sticker that it could not read.',
} as const;
