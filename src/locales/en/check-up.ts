/** The findings of the check-up, and the set-up's rare errors. */
export default {
  'setup.onlySupervisor': 'Only a supervisor may set up the line.',
  'setup.busy': 'The set-up is busy. Try again.',
  'setup.noSuchCall': 'There is no call "{name}".',
  'setup.restarting': 'The controller is restarting.',

  'setup.input.notOneLine': 'must be one line.',
  'setup.input.notAPin': 'must be 4 to 12 digits.',

  'setup.ownership.hasUsers': 'This line has users. Sign in.',

  'setup.transfer.downloadGone': 'This file is gone. Make it again.',
  'setup.transfer.uploadGone': 'This upload is gone. Choose the file again.',
  'setup.transfer.pieceLost': 'A piece of the upload was lost. Choose the file again.',
  'setup.transfer.tooLarge': 'An upload has at most 4 GiB.',
  'setup.transfer.noRoom': 'The upload would leave under 200 MB free for the journal.',

  'setup.root.theClock': 'The clock',
  'setup.root.controlCharacter': '{subject}: its name has a control character. Rename it.',
  'setup.root.noAnswer':
    '{subject}: the system did not answer ({error}). Try again, or restart the computer.',
  'setup.root.refused': '{subject}: {answer}',

  'setup.restore.jobFileInTheWay': "The backup's job file {name} would replace one of the line's own files.",
  'setup.restore.noEventNumbers':
    'A journal has reached the event number {known}, and there is no room above that.',
  'setup.restore.undone': 'It was cut short, and has been undone.',
  'setup.restore.cannotUndo': 'A restore was cut short, and cannot be undone by {path}: {problem}',
  'setup.restore.badManifest': 'manifest.json {problem}',
  'setup.restore.badFileName': 'is no name of a file in a backup',
  'setup.restore.fileLacking': 'lacks a file that it needs',
  'setup.restore.wrongSize': '{name} is missing, or has another size',
  'setup.restore.wrongChecksum': '{name} has another checksum',

  'setup.doctor.settingsOk': {
    one: 'They can be read, with {count} job.',
    other: 'They can be read, with {count} jobs.',
  },
  'setup.doctor.noUsers':
    'There are no users, so nobody can sign in. Tap Sign in on the page and enter the set-up code from the log, or use "rollcall user add".',
  'setup.doctor.pinsSimulated':
    'The pins are simulated, so no machine will be stopped. Set gpio.driver to onoff.',
  'setup.doctor.noSuchPin': '{chip} has no pin {pin}. Choose one from 0 to {max}.',
  'setup.doctor.pinsOk': '{chip} is there, and this user may drive its pins.',
  'setup.doctor.noHeartbeat':
    'There is no heartbeat, so a Pi that hangs leaves the machine running. Add gpio.heartbeat and a watchdog relay.',
  'setup.doctor.scannerOpening': 'It is still being opened. Try again.',
  'setup.doctor.scannerFound': 'Found {name}.',
  'setup.doctor.cableUnwatched':
    'A pulled RS-232 cable would go unnoticed. If the reader can send one, set scanner.heartbeat.',
  'setup.doctor.keyboardIsSlow':
    'In keyboard mode it may manage as few as 9 stickers a second. Switch it to "USB HID POS" if it has that.',
  'setup.doctor.keyboardTypes':
    'It can also type into the console. Put its ids into the settings, and the service prevents that.',
  'setup.doctor.scannerUnused': 'No line is reading it now. Test it under Set-up, Scanner.',
  'setup.doctor.noBroker': 'None is set up.',
  'setup.doctor.brokerOk': '{url} takes the connection.',
  'setup.doctor.brokerOkButOld':
    '{url} takes the connection. It has no MQTT 5, so it may drop what its rules forbid without a word.',
  'setup.doctor.brokerOkWithoutLine':
    '{url} takes the connection. Check again while the line runs, to see whether it takes every topic.',
  'setup.doctor.smallPackets':
    "It takes at most {bytes} bytes a packet, so longer messages are shortened. Ask the broker's owner for {kibibytes} KiB.",
  'setup.doctor.lineSays': 'The running line says: {note}',
  'setup.doctor.testClientRefused': 'The line is connected, but {clientId}-test is not let in: {problem}.',
  'setup.doctor.brokerFailed':
    '{url}: {problem}. Check the address, the network, the password and the certificates.',
  'setup.doctor.clockBehind':
    "It says {time}, but the journal was written at {written}. Reports will carry this clock's times, and say so. Give the Pi a time server (on the image, system.timeServer), or set the clock on the page, under Set-up.",
  'setup.doctor.clockOk': '{time}, set by a time server.',
  'setup.doctor.clockUnset':
    "It says {time}, and no time server is known to have set it. Reports will carry this clock's times, and say so. Give the Pi a time server (on the image, system.timeServer), or set the clock on the page, under Set-up.",
  'setup.doctor.diskInMemory':
    '{dataDir} is in memory, and is lost with the power. Set dataDir to a folder on the card.',
  'setup.doctor.diskFull': 'Only {freeMb} MB are free. Free some space, or use a larger card.',
  'setup.doctor.diskWillFill':
    '{freeMb} MB are free, so the disk fills before old rolls are deleted. Set journal.retainMb to {roomMb} or less.',
  'setup.doctor.diskOk': '{freeMb} MB are free.',
  'setup.doctor.diskUnwritable':
    '{dataDir} cannot be written ({problem}). Check that this user owns it, and that the disk is not read-only.',
  'setup.doctor.writesOk': 'The slowest write took {worstMs} ms.',
  'setup.doctor.writesSlow':
    'The slowest write took {worstMs} ms, and the line stops when the journal is {maxLagMs} ms behind. Use a faster card.',
} as const;
