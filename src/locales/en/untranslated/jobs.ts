/** What can be wrong with a job or its list. */
export default {
  'job.doesNotFitLine': 'The job {name} does not fit this line: {problem}',
  'job.cutByScanner': 'scanner.separator {problem}',

  // Site rules.
  'siteRule.neverHolds': 'is more than ofLast, so it can never hold. Lower it.',
  'siteRule.notGrade': 'must be a grade: a number, or a letter from A to F.',
  'siteRule.notNumber': 'must be a number.',
  'siteRule.notCode': 'must be 1 to 32 letters, digits, "-", "_" or ".", such as Q-17.',
  'siteRule.nestedWindow': 'is a window within a window. Put them side by side, under "all".',
  'siteRule.wrongOperator': '{operator} does not fit the field {field}. Use one of: {operators}.',
  'siteRule.tooDeep': 'is nested more than {depth} deep. Split the rule.',
  'siteRule.tooManyConditions': 'has more than {most} conditions. Split the rule.',
  'siteRule.codeTwice': '{code} is given twice. Give each rule its own.',

  // One key is wrong by itself. Each text reads on from the name of the key.
  'job.notAlphabet':
    'must be decimal, hex or base36, or the digits and letters of the counter, each once and the lowest first.',
  'job.notSeparator': 'must be 1 to 8 ASCII characters, and no Tab, which ends a code.',
  'job.nothingToMark': 'must be stop or warn, since it has no sticker to mark.',
  'job.alwaysStops': 'always stops the line, since no sticker can be vouched for. Remove it.',
  'job.notFirst': 'must be a whole number from 0, or the counter in quotes, such as "00A0".',
  'job.stepZero': 'cannot be 0. Use 1 to count up, or -1 to count down.',
  'job.notNoReadText': 'must be 1 to 64 ASCII characters.',
  'job.notGradeSeparator': 'must be at most 8 ASCII characters, and no Tab, which ends a code.',

  // Keys that do not fit together.
  'job.firstNeedsQuotes': 'is a number, and the counter is not decimal. Put it in quotes, as it is printed.',
  'job.gradeNeedsSeparator':
    'is empty, so a number would run into the code. Set one in the scanner, and here.',
  'job.alphabetInBothCases': 'has a letter in both cases. Remove one, or set case to exact.',
  'job.firstNotInAlphabet':
    'must be made of the characters {characters}. Give the counter alone, without the text around it.',
  'job.notOnScale': 'is no grade on the scale {scale}. Use one that is.',
  'job.wrapTooHigh': 'must be below {highest}, the largest number that fits. Lower it.',
  'job.moreThanOneRound': 'is more than the {room} numbers after which the counter repeats itself. Lower it.',
  'job.firstTooHigh': '{first} does not fit in {digits} digits. Lower it, or raise digits.',
  'job.endsBelowZero':
    '{count} stickers counting down from {first} end below 0. Raise first, or lower {key}.',
  'job.endsTooHigh':
    '{count} stickers end at {last}, which does not fit in {digits} digits. Lower {key}, or raise digits.',
  'job.blockTooLarge': '{size} does not fit in {digits} digits. Lower it, or raise digits.',
  'job.prefixTwice': '"{prefix}" is already the {kind} prefix. Give each kind its own.',
  'job.notInCode39': 'mod43 is for Code 39, which has no "{character}". Change the prefix or the alphabet.',
  'job.laneSeparatorTwice':
    'is also {key}.separator, so a row cannot be parted. Set another in the reader, and here.',
  'job.lanesOverlap':
    'gives two lanes the same numbers. Down the web, set it to at least {offset}; across the web, to 1 with step: {lanes}.',
  'job.lastLaneTooHigh':
    'begins lane {lane} at {first}, which does not fit in {digits} digits. Change it, or first or digits.',
  'job.wrapAboveFirst': 'lies above first, so a run that counts down never comes to it. Lower it.',
  'job.tooManyDigits': 'is too many for this alphabet. Move the part that never changes into the prefix.',
  'job.checkDigitNeedsDecimal': 'needs a decimal counter. Remove it, or the alphabet.',
  'job.notWithList': 'is about a counter, and with a list the codes are taken as they are. Remove it.',
  'job.mod43WithGs1': 'mod43 is for Code 39, and a GS1 code never is that. Remove it, or gs1.',
  'job.endMarkerWithoutMarkers': 'cannot be required with markers: none. Remove one of them.',
  'job.totalMustContinue':
    'cannot be false with a total, since the rolls of an order follow each other. Remove it.',
  'job.gradeFieldWithoutScale': 'needs to know its scale. Add grade.scale.',
  'job.gradeFieldIsCode': 'is the field of the code. Give the field of the grade.',
  'job.gradeFieldMissing': 'is missing, so grade.min would fail every sticker. Give the field of the grade.',
  'job.laneSeparatorInCodes':
    "can be part of the job's codes, and would cut them in two. Set another in the reader, and here.",
  'job.wrapWithLanes':
    'cannot be used with lanes, which would come round to the numbers of the others. Remove it.',
  'job.gtinCheckDigit': 'should have the check digit {check}.',

  // A job's list. A text with no {file} is about one row, and the reader puts the file and the line in front of it.
  'list.headingOrCode':
    '{file}: {text} may be a heading or a code. Set list.skip to the number of lines before the first code, such as {line}.',
  'list.isMarker': '{code} is a marker or a QC sticker. List only the run.',
  'list.rowTooWide':
    'the row has more cells than the header. If the code holds a "{delimiter}", put it in quotes.',
  'list.formulaError': "{text} is a spreadsheet's error, and no code. Mend the cell.",
  'list.rounded': '{text}: {problem}',
  'list.notACode':
    '{text} is no code: that is 1 to {most} ASCII characters. Mend the row, or check list.column.',
  'list.holdsLaneSeparator':
    '{code} holds lanes.separator, which would cut it in two. Set another in the reader, and in the job.',
  'list.tooManyRows': 'the list has more than {most} codes. Split the job.',
  'list.codeTwice': '{code} is on the list twice: it is also code {row}. Remove one.',
  'list.caseVariant':
    '{code} differs from code {row}, {other}, only in letter case. Set case to exact, or remove one.',
  'list.empty': '{file}: the list holds no codes.',
  'list.zerosLost':
    '{file}: the codes are numbers of {shortest} to {longest} digits, so a spreadsheet may have eaten their leading zeros. Set list.width to the number of digits that are printed, or to 0 if they are right as they are.',
  'list.laneBeyondEnd':
    '{file}: lanes.offset begins lane {lane} at code {first}, and the list has {size}. Change it, or lanes.count.',
  'list.totalProblem': '{file}: total: {problem}',
  'list.fileTooLarge': '{file}: the file is over {mib} MiB. Keep only the column of codes, or split the job.',
  'list.firstBeyondEnd': '{file}: first is {first}, and the list has {size} codes. Lower it.',
  'list.totalBeyondEnd':
    '{file}: total is {total}, and the list has only {room} codes for it, so the order would never end. Lower it.',
  'list.rowWithoutCode': 'the row has no code. Remove it, or check list.column.',
  'list.tableOrCodes':
    'every line has a "{sign}", which may part columns or belong to the code. Set list.column if it is a table, or else put the heading code above the first line.',
  'list.copyDamaged': '{file} is damaged.',
  'list.earlierLost':
    'The copy {file} of an earlier list is missing or damaged, so its codes cannot be recognised. Load that list again, or restore a backup.',
  'list.cannotKeep': "The job's list cannot be kept in {folder} ({error}). Check the disk.",

  // The files in the jobs' folder.
  'jobFile.extraEnding':
    '"{file}" is not taken as a job: its name ends in "{rest}". To use it, rename it to "{better}".',
  'jobFile.reservedName':
    '"{file}" is not taken as a job: {name} is the job in the line\'s own settings. Rename it.',
  'jobFile.notUtf8': '"{file}" is not taken as a job: its name is not in UTF-8. Rename it.',
  'jobFile.invisibleCharacter':
    '"{file}" is not taken as a job: its name has a control character, or a space at one end. Rename it.',
  'jobFile.nameTooLong': '"{file}" is not taken as a job: its name has over {most} characters. Shorten it.',
  'jobFile.sameName': '"{file}" is not taken as a job: "{other}" has the same name. Remove one.',
  'jobFile.wrongEnding': '"{file}" is not taken as a job: its name must end in .yaml, .yml or .json.',
  'jobFile.noSuchJob': 'There is no job "{name}" in {folder}. The jobs are: {jobs}.',
} as const;
