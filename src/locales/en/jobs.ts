/** What the Set-up tab says about jobs. */
export default {
  // Teaching a job.
  'jobs.scanThree': 'Scan the first three numbered stickers of a roll, in their order.',
  'jobs.typeCode': 'Or type a code',
  'jobs.addCode': 'Add',
  'jobs.doNotCount': 'These codes do not count up or down. Scan them again, or take the codes from a list.',
  'jobs.beginAgain': 'Begin again',
  'jobs.fromList': 'Codes from a list',
  'jobs.ask.reading': 'Which is the sticker’s code?',
  'jobs.ask.checkDigit': 'Does the number end in a check digit?',
  'jobs.ask.counter': 'Which part counts?',
  'jobs.ask.alphabet': 'Which characters does it count with?',
  'jobs.ask.padded': 'Do all numbers have the same length?',
  'jobs.ask.step': 'How far is it from one sticker to the next?',
  'jobs.ask.copies': 'How often does each number come?',
  'jobs.otherAnswers': 'Something else',
  'jobs.inField': 'field {field}',
  'jobs.gs1Serial': 'GS1 serial number',
  'jobs.sameLength': 'Yes: 009, 010',
  'jobs.anyLength': 'No: 9, 10',
  'jobs.countsUp': 'up by {step}',
  'jobs.countsDown': 'down by {step}',
  'jobs.notNeighbours': 'with stickers in between',
  'jobs.copiesOfEach': '{copies} × each',
  'jobs.notRight': 'Not right?',
  'jobs.scanMarker': 'Does a marker sticker begin each roll? Scan one.',
  'jobs.noMarker': 'No marker',
  'jobs.scanQuality': 'Do rolls have QC stickers? Scan one.',
  'jobs.noQuality': 'No QC stickers',

  // The form.
  'jobs.name': 'Name of the job',
  'jobs.firstCode': 'First',
  'jobs.nextCode': 'Next',
  'jobs.lastCode': 'Last of {count:number}',
  'jobs.lanesHelp':
    'Numbered across the web: 1 from lane to lane, and the number of lanes from row to row. Down the web: a lane’s whole quantity, and 1.',
  'jobs.rowStep': 'Step from row to row',
  'jobs.giveCount': 'How many numbers are on a roll?',
  'jobs.more': 'More',
  'jobs.less': 'Less',
  'jobs.try': 'Try',
  'jobs.save': 'Save',
  'jobs.saveAndRestart': 'Save and restart',
  'jobs.savingRestarts':
    'Saving restarts the controller. An open roll keeps the job that it began with, and the other jobs keep their stickers.',
  'jobs.direction': 'Direction',
  'jobs.upward': 'Up',
  'jobs.downward': 'Down',
  'jobs.yes': 'Yes',
  'jobs.no': 'No',

  // Choosing a list.
  'jobs.chooseFile': 'Choose a list',
  'jobs.listLimits': 'Text, CSV or .xlsx, up to {mib} MiB and 1,000,000 codes.',
  'jobs.fileTooLarge': 'A list has at most {mib} MiB.',
  'jobs.noList': 'No list',
  'jobs.column': 'Column {number}',

  // Trying a job.
  'jobs.tryHelp': 'Scan stickers as they come on a roll. The machine does not move, and nothing is recorded.',
  'jobs.does.run': 'Runs on',
  'jobs.does.warn': 'Warns',
  'jobs.does.stop': 'Stops',
  'jobs.is.newRoll': 'A roll begins.',
  'jobs.is.enumerated': 'Good.',
  'jobs.is.quality': 'A QC sticker.',
  'jobs.is.endRoll': 'The roll ends.',
  'jobs.is.bad': 'Not of this job.',
  'jobs.tryFull': 'A trial takes {count} scans.',
  'jobs.done': 'Done',

  // The list of jobs, and one job.
  'jobs.newJob': 'New job',
  'jobs.linesOwn': 'the line’s own',
  'jobs.current': 'in use',
  'jobs.broken': 'cannot be loaded',
  'jobs.retired': 'Retired ({count})',
  'jobs.allJobs': 'All jobs',
  'jobs.edit': 'Change',
  'jobs.copy': 'Copy',
  'jobs.rename': 'Rename',
  'jobs.retire': 'Retire',
  'jobs.bringBack': 'Bring back',
  'jobs.use': 'Use on the line',
  'jobs.saved': 'Saved.',
  'jobs.savedInUse':
    'Saved. The line takes the change when you tap “Use on the line”, or at its next start. An open roll keeps the job that it began with.',
  'jobs.useWhen': 'A job is chosen between rolls, while the machine stands.',
  'jobs.goneButInUse': 'The line goes on with "{name}" as it was, until another job is chosen.',
  'jobs.renameKeepsCodes': 'The codes that this job has run stay used under its new name.',
  'jobs.copySharesCodes':
    'Codes that {name} has run are duplicates in the copy too. If the copy may print them again, give it a series of its own under More, {tab}.',
  'jobs.otherSeries':
    'In another series, this job can pass the codes that were run in the series {series} a second time.',

  // What the controller answers.
  'jobs.badName':
    'A name has up to 64 letters, digits, spaces and - _ + ( ). It begins with a letter or a digit.',
  'jobs.nameTaken': 'There is a job "{name}" already, perhaps a retired one. Choose another name.',
  'jobs.noSuchJob': 'There is no job "{name}".',
  'jobs.changedMeanwhile':
    'Somebody has changed this job meanwhile. Nothing was saved. Go back and open it again.',
  'jobs.inUse': 'The line uses this job. Stop the line first.',
  'jobs.notAMarker':
    'This cannot be told from the other stickers. A marker or a QC sticker has a beginning of its own, and ends in a number.',
  'jobs.uploadTooLarge': 'A list has at most {mib} MiB. Keep only the column of codes.',
  'jobs.waste': 'Passed over as waste.',
  'jobs.counterTooShort': 'So many stickers do not fit the counter: there is room for {room}.',
} as const;
