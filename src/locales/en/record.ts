/** What can be wrong with the journal, a backup or a report. */
export default {
  'journal.unusable':
    '{finding} It has been left as it is. Stop the controller and run "rollcall reset-journal", with --from if there is a backup.',
  'journal.damaged': 'The journal {path} is damaged ({error}).',
  'journal.missing': 'The journal {path} is missing.',
  'journal.empty': 'The journal {path} is empty.',
  'journal.foreign': 'The journal {path} is not a Rollcall journal.',
  'journal.lostCheckpoint': 'The journal {path} has lost its position.',
  'journal.unreadableCheckpoint': 'The journal in dataDir holds a position that cannot be read.',
  'journal.unreadableLedger': 'The journal in dataDir holds a ledger that cannot be read.',
  'journal.lostEvents': 'The journal {path} has lost events that it once held.',
  'journal.removedInUse': 'The journal {path} was removed or replaced while in use.',
  'journal.newerFormat':
    'The journal {path} has format version {version}, and this Rollcall knows versions up to {known}. It has been left as it is. Install the newer Rollcall again.',
  'journal.diskFull': 'The journal {path} is on a full disk. Free some space, and lower journal.retainMb.',
  'journal.readOnly':
    'The journal {path} cannot be opened for writing ({error}). Check that the disk is not read-only, and that this user owns the folder.',
  'journal.locked': 'The journal {path} is locked by another program. Close it.',
  'journal.cannotWrite': 'The journal {path} cannot be written ({error}). Check the card.',
  'journal.notOpened': '{problem} The position on the roll is unknown.',
  'journal.slowToOpen': 'The journal is taking too long to open. Check the card.',
  'journal.backlogFull': 'Scans come faster than the journal can take them.',
  'journal.behind': 'The journal is more than {ms} ms behind. Check the card.',
  'journal.writerFailed': "The journal's writer has failed ({error}). Restart the controller.",
  'journal.folderInUse':
    'A controller is running on {dataDir}. Stop it first, or give each line its own dataDir.',
  'journal.notFound': 'There is no journal at {path}, or it is not open to this user.',
  'journal.cannotRead': '{path} cannot be read: {error}.',
  'journal.listLost':
    "The list of the roll's job is lost: {problem} Put the job's list back as it was, and restart.",
  'journal.jobFileUnreadable':
    'The job {job} goes on as it was last read, since its file cannot be: {problem}',

  'journal.nothingToCopy': 'There is no journal at {path}.',
  'journal.cannotCopy': '{path} cannot be copied: {error}.',
  'journal.cannotCopyFolder': '{path} cannot be copied: a folder is missing, or is not open to this user.',
  'journal.copyExists': '{path} exists already. Choose another name.',

  'report.noRolls': 'No roll is on record yet.',
  'report.noSuchRoll': 'Roll {roll} is not on record. The journal has rolls {first} to {last}.',
  'report.noSuchOrder': 'No roll of the order {order} is on record. The latest orders are {latest}.',
  'report.noOrders': 'No roll of the order {order} is on record. No roll has an order.',
  'report.noSuchShift':
    '"{text}" names no shift. Give now, last, or a time within it, such as 2026-03-02T14:30.',
  'report.noVerdict': 'Roll {roll} has no verdict on record. Run "rollcall audit".',
  'report.verdictUnfit': 'The verdict on roll {roll} does not fit its job. Run "rollcall audit".',
  'report.listGone':
    'The list of roll {roll} is no longer kept, so its codes cannot be told. Select the job "{job}" with the same list once more, and ask again. ({problem})',
  'report.incidentListGone': 'The roll cannot be replayed, since its list is no longer kept: {problem}',
  'report.rollDeleted': 'Retention deleted roll {roll} while it was being read, so the report is incomplete.',
  'report.noShiftReplay': 'A shift cannot be replayed. Name a roll.',
  'report.notForShift': 'The format {format} is not for a shift. Name a roll or an order.',
  'report.notANumber': 'Give a whole number.',
  'report.unknownFormat': 'The format must be one of: {choices}.',
  'report.unknownLanguage': 'The language must be one of: {choices}.',
  'report.searchLength': 'Give 1 to {max} characters to search for.',
  'report.journalBusy': 'The journal is busy. Try again.',
  'report.tooManyAtOnce': 'Other reports are being made. Try again in a moment.',
} as const;
