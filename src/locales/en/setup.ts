/** What the controller answers to the Set-up tab. */
export default {
  'setup.stopLineFirst': 'Stop the line first.',

  'setup.ownership.taken': 'This line already has an owner. Sign in.',
  'setup.ownership.wrongCode': 'That is not the code.',
  'setup.ownership.unproven': 'Scan the barcode or enter the code first.',
  'setup.ownership.badName': 'A name has 1 to 64 letters, digits, spaces, "-", "_" or ".".',

  'setup.firstRun.over': 'The first set-up is over.',
  'setup.firstRun.badLineName':
    'A line\'s name has 1 to 64 letters from A to Z, digits, "-", "_" or ".", such as line-1.',
  'setup.firstRun.stepsLeft': 'Go through all the steps first.',

  'setup.checklist.startControllerFirst': 'Start the controller first.',
  'setup.checklist.runMachineFirst': 'Let the machine run first.',

  'setup.pins.confirmClear': 'The machine may start. Confirm first that nobody is at it.',
  'setup.pins.isRunOutput':
    'GPIO {pin} is holding the machine at “stop”. Check the wiring, and save the change before you test it.',
  'setup.pins.testRunning': 'Another test is running.',

  'setup.backup.notABackup': 'This file is no backup of Rollcall. Choose the file as it was downloaded.',
  'setup.backup.damaged': 'This backup is damaged. Choose another. ({problem})',
  'setup.backup.newer': 'This backup is from a newer Rollcall. Update this one first.',
  'setup.backup.altered': 'The record in this backup has been changed. Choose another. ({problem})',
  'setup.backup.tooLargeUnpacked': 'Unpacked, this file is far larger than a backup can be.',
  'setup.backup.settingsDoNotWork': 'The settings in this backup do not work here:\n{problem}',
  'setup.backup.noRoom': 'This takes {needed} MB on the card, and {free} MB are free.',
  'setup.backup.cannotHold':
    'A backup cannot hold {name}. It takes {files} files of up to {megabytes} MB, with no backslash or control character in a name.',
  'setup.backup.shortPassphrase': 'A passphrase has at least {min} characters.',
  'setup.backup.wrongPassphrase': 'This is not the passphrase of the backup. Try again, or leave it empty.',
  'setup.backup.lineIsRunning': 'To restore a backup, first restart the controller into the set-up.',

  'restored.notes': '{notes}',
  'restored.backup': '[The backup of {date} has been restored.|A backup has been restored.]',
  'restored.emptyJournal': 'The journal has been replaced by an empty one.',
  'restored.rollsLost': 'Rolls that were made since then are not on record.',
  'restored.rollsPerhapsLost': 'Some rolls that were made since then may not be on record.',
  'restored.ledgerKept': 'The numbers that the old journal knew of stay used.',
  'restored.ledgerPartlyKept': 'The numbers that could still be read from the old journal stay used.',
  'restored.goesOn': 'The line goes on where it was before the restore.',
  'restored.unfinishedRoll': 'Roll {roll} was unfinished and cannot be continued. Take it off and scrap it.',

  'setup.settings.changedMeanwhile':
    'The file has been changed since you opened it. Nothing was saved. Go back, open it again, and repeat your change.',
  'setup.settings.fileOnlyKey':
    '{key} cannot be changed on the page. Edit the file on the card or on the Pi.',
  'setup.settings.secretMoved':
    'Leave each "hidden" where it is, and type no PIN or password here. They are set under Users and PINs, and Broker.',
  'setup.settings.needsPage': 'Without "web" there would be no page to come back to. Leave it in.',
  'setup.settings.noWayBack': 'There are no other settings to go back to.',

  'setup.clock.hasTimeServer': 'A time server has set the clock, so it is not set by hand.',

  'setup.users.badName': 'A name is 1 to 64 letters, digits, spaces, "-", "_" or ".".',
  'setup.users.badPin': 'A PIN is 4 to 12 digits.',
  'setup.users.taken': '{name} exists already.',
  'setup.users.unknown': 'There is no user "{name}".',
  'setup.users.full': 'A line has at most {max} users. Remove one.',
  'setup.users.lastSupervisor': '{name} is the last supervisor. Make somebody else a supervisor first.',
  'setup.outOfRange': '{label}: give a number from {min:number} to {max:number}.',
  'setup.settings.passwordAgain':
    'The broker’s stored password or token is used only for the address that it was typed for. Give the new address under Set-up, Broker, and type the password again.',
  'setup.settings.badToken':
    'The first line of the file with the token for programs must be 16 to 255 ASCII characters, without spaces.',
  'setup.scanner.notASerialPort':
    'The scanner’s device must be a serial port, such as /dev/ttyUSB0 or /dev/serial0.',
  'setup.broker.tokenAgain':
    'The address has “hidden” in place of its token. Type the whole address again, with the token.',
  'setup.broker.brokenPacket': 'it sent something that is not MQTT',
  'setup.broker.flooded':
    'A huge message keeps ending the connection, so commands are not read for {minutes} minutes. Delete the retained message on {topic}.',
  'setup.users.needsPin':
    '{name} has had no PIN since the restore. A supervisor can give one under Set-up, Users and PINs.',
  'setup.backup.foreignList':
    'This backup cannot be restored. Its job “{job}” takes its list from {name}, which is not in the backup, but is a file of this controller outside the jobs’ folder. Choose another backup.',
  'setup.work.isRunning': 'A backup, a restore or a check of the record is running. Wait until it has ended.',
  'setup.storage.isGone': 'This is no longer there. Go back to see what is.',
  'setup.storage.isFull': 'The card is full. Free some room under Set-up, Room on the card, and try again.',
  'do.setup-free-space': 'Deleted to free room on the card',
} as const;
