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
    'must be decimal, hex, base36 or letters, or the digits and letters of the counter, each once and the lowest first.',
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
  'job.separatorTwice':
    'is also {key}.separator, so a scan cannot be parted. Set another in the reader, and here.',
  'job.separatorInCodes':
    "can be part of the job's codes, and would cut them in two. Set another in the reader, and here.",
  'job.tooManyElements': 'has more than {most} elements. Remove some.',
  'job.notAddress': 'must be the start of a web address, such as https://id.brand.example, without the GTIN.',
  'job.gtinTwice': 'is another GTIN than gs1.gtin. Remove one of them.',
  'job.columnsWithoutList':
    'names columns of a list, and the job has none. Add list.file, or remove the columns.',
  'parts.textNeedsQuotes': 'must be text. Put it in quotes, so that leading zeros are kept.',
  'parts.notText':
    'must be at least one ASCII character. It cannot hold Tab, CR, LF, STX or ETX, which begin or end a scan.',
  'parts.notInCounter': 'must be a value of this counter, which has {width} of the characters {characters}.',
  'parts.toBelowFrom': 'is lower than from. Swap them. To count down, make step negative.',
  'parts.notOneKind': 'must have exactly one of text, counter, any and check.',
  'parts.onlyForCounter': 'belongs to a counter. Remove it.',
  'parts.noCounter': 'has no counter, so every sticker would have the same code. Add one.',
  'parts.s10Needs': 's10 must follow eight decimal digits.',
  'parts.iso6346Needs': 'iso6346 must follow four capital letters and six decimal digits.',
  'parts.needsDigits': 'this check digit must follow decimal digits.',
  'parts.tooLong': 'makes codes of more than {most} characters. Shorten them.',
  'parts.tooManyNumbers': 'has too many numbers to count exactly. Make the part that never changes a text.',
  'parts.wrapWithSeveral': 'cannot be used with several counters. Remove it.',
  'parts.wrapBelowFrom': "is lower than the counter's from. Raise it.",
  'parts.notFirst': 'must be the whole first code, such as "{example}". {problem}',
  'parts.runsOut':
    'is {count}, but the counters have only {room} codes from first on. Lower {key}, or change first.',
  'list.holdsSeparator':
    '{code} holds {key}.separator, which would cut it in two. Set another in the reader, and in the job.',
  'list.lacksFurtherCode':
    'the row has no code in the column {column}. Mend the row, or check match.columns.',
  'list.notAnEpc': '{text} is no valid SGTIN or SSCC. Ask for the file again.',
  'list.footerOrCode':
    '{file}: the last row, {text}, may be a footer or a code. Set list.skipLast to the number of rows after the last code: 1, or 0 if it is a code.',
  'list.footerInside':
    '{text} reads like a footer, but further rows follow it. Remove it, or set list.skipLast to the number of rows after the last code.',
  'list.tooMuchText': 'the codes take up more than {mib} MiB. Split the job.',
  'list.twiceByLostDigits':
    '{code} is on the list twice: it is also code {row}. A spreadsheet such as Excel keeps only 15 digits of a number, and turns the rest into 0. Export the file again, with the column as text.',
  'list.digitsLost':
    '{file}: code {row}, {code}, fails its {check} check digit. A spreadsheet such as Excel keeps only 15 digits of a number, and has turned the 16th digit and any later ones into 0. Export the file again, with the column as text.',
  'list.mayHaveLostDigits':
    '{file}: every code has only zeros from its 16th digit on. A spreadsheet such as Excel does that to long numbers. Export the file again, with the column as text, or set list.width to 0 if the codes are right as they are.',
  'list.wrongCheckDigit':
    '{file}: code {row}, {code}, fails its {check} check digit, although most codes have one. Mend the row, or set checkDigit to none.',
  'list.hasNoCheckDigits':
    '{file}: the job has checkDigit {check}, but most codes on the list do not end in one, such as {code}. They are taken as they are.',
} as const;
