/**
 * The page's wording of texts that name a settings key, a flag, a path or a library's error for the terminal's sake.
 * `onPage.list.empty` replaces `list.empty`, and may leave out some of its placeholders. These are not message ids.
 */
import type { MessageId } from '../../../machines/message.ts';

export default {
  'onPage.scanner.noSuffix':
    'The scanner sends no suffix after the code. Scan the "Enter (CR) suffix" code in its manual, or set it up again under Set-up, Scanner.',
  'onPage.scanner.onSerialPort': 'the scanner on {path:name}',
  'onPage.scanner.connectionFailed':
    'The connection to {scanner} has failed. {error} Check its power and cable.',
  'onPage.scanner.cannotConnect': 'Cannot connect to {scanner}. {error} Check its power, cable and address.',
  'onPage.scanner.noAnswer': 'There is no answer.',
  'onPage.scanner.cannotOpenPort':
    'The serial port {path:name} cannot be opened. {error} Check the cable, or choose the scanner again under Set-up, Scanner.',
  'onPage.scanner.cannotListen':
    'Rollcall cannot wait for the reader at {host}:{port}. {error} Choose a free port from 1024 under Set-up, Scanner.',
  'onPage.scanner.listeningFailed':
    'Waiting for the reader on port {port} has failed. {error} Check the network.',
  'onPage.scanner.turnedAway':
    "A connection from {sender} was turned away, since the reader's IP address is set to {from}. If that is wrong, change it under Set-up, Scanner.",
  'onPage.scanner.sevenBits':
    'The reader seems to send 7 data bits, with parity {parity:parity}. Set "Data bits and parity" to that under Set-up, Scanner.',
  'onPage.scanner.sevenBitsAtServer':
    'The reader seems to send 7 data bits: set its serial device server to 7 data bits and parity {parity:parity}.',
  'onPage.scanner.functionKey':
    'The scanner sends the key {key}. Under Set-up, Settings, "The file as text", say in scanner.functionKeys what it stands for: gs, rs, us, fs, eot, suffix or ignore.',

  'onPage.layout.other':
    'With the {layoutName} keyboard layout it reads {code}. Choose the keyboard country {layout} under Set-up, Scanner.',
  'onPage.layout.twoOthers':
    'With another keyboard layout it reads {code}. Under Set-up, Scanner, choose the keyboard country {layouts} or {lastLayout}, whichever the scanner is set to.',
  'onPage.layout.several':
    'It would be a good code with several keyboard layouts ({layouts}). Look up which one the scanner is set to, and choose it under Set-up, Scanner.',

  'onPage.hid.unplugged': 'The scanner was unplugged or has failed. Plug it in again.',
  'onPage.hid.cannotOpen':
    'The USB scanner cannot be opened. Plug it in again. If that does not help, have a technician give Rollcall access to it with a udev rule.',
  'onPage.hid.otherMode':
    'It is in another mode ({mode}) than it was set up with ({protocol}). Choose it again under Set-up, Scanner.',
  'onPage.hid.severalFit':
    'More than one scanner fits: {devices}. Choose one under Set-up, Scanner, or unplug the others.',
  'onPage.hid.noneWithIds':
    'The scanner that was set up is not plugged in.[ Plugged in: {devices}.] Plug it in, or choose another under Set-up, Scanner.',
  'onPage.hid.none':
    'No HID POS or IBM scanner is plugged in. One in keyboard mode must be chosen under Set-up, Scanner.[ Plugged in: {devices}.]',
  'onPage.hid.unreadableDescriptor': 'Rollcall cannot read how this device describes itself. {advice}',
  'onPage.hid.unknownMode': 'The device is in no scanner mode that Rollcall reads. {advice}',
  'onPage.hid.switchMode':
    'Switch the scanner to "USB HID POS", "IBM hand-held USB", "USB keyboard" or "USB COM" with the set-up codes in its manual. Then choose it under Set-up, Scanner.',

  'onPage.gpio.moveToPulledUpPin': 'Move "Machine may run" to a GPIO from 2 to 8.',
  'onPage.gpio.moveToPulledDownPin': 'Move "Machine may run" to a GPIO from 9 to 13 or 16 to 27.',
  'onPage.gpio.otherChips':
    'This computer has no GPIO chip called {labels}. Under Set-up, Settings, "The file as text", set gpio.chip to one of: {found}.',
  'onPage.gpio.noChips':
    'This computer has no pins that Rollcall can find. To try Rollcall without them, choose "Use simulated pins" under Set-up, Pins.',
  'onPage.gpio.cannotSetUp': 'GPIO {pin} cannot be set up: {problem}',
  'onPage.gpio.notPermitted':
    'Rollcall may not use the pins. Have a technician add its user to the gpio group.',
  'onPage.gpio.notInGroup':
    'Rollcall may not use the pins. Have a technician add its user to the gpio group.',
  'onPage.gpio.busy': 'Another program or an overlay has the pin. Free it, or choose another.',
  'onPage.gpio.readOnly':
    'The system lets Rollcall only read the pins. Have a technician give the service or its container write access.',
  'onPage.gpio.otherError': '{error} Check the wiring, and that nothing else uses the pin.',
  'onPage.gpio.staysInput': 'It stays an input, or inverted.',
  'onPage.gpio.readsBackWrong': 'It does not read back as written.',
  'onPage.gpio.noInput': 'It does not become an input.',
  'onPage.gpio.noInterrupts': 'It does not become an input with interrupts.',
  'onPage.gpio.fileMissing':
    'The system has not made the pin available. Restart the Pi, or choose another pin.',
  'onPage.gpio.notOpenedByUdev':
    'The system has not given Rollcall access to the pin. Have a technician check that udev runs, and has a rule for GPIO.',

  'onPage.deadMan.cannotStart': 'it cannot be started. Have a technician check that bash is installed',

  'onPage.setup.noSuchCall': 'The controller does not know this request. Reload the page.',
  'onPage.setup.root.controlCharacter': '{subject:name}: its name has a control character. Rename it.',
  'onPage.setup.root.noAnswer':
    '{subject:name}: the system did not answer. Try again, or restart the computer.',
  'onPage.setup.root.refused':
    '{subject:name}: the system has refused the change. Give a technician its answer: "{answer}"',
  'onPage.setup.restore.cannotUndo':
    'A restore was cut short, and cannot be undone. {problem} Call a technician.',
  'onPage.setup.restore.badManifest': 'its table of contents is faulty',
  'onPage.setup.backup.damaged': 'This backup is damaged. Choose another.',
  'onPage.setup.backup.altered': 'The record in this backup has been changed. Choose another.',
  'onPage.setup.check.brake.do':
    'Stop from full speed. The machine must stand in a little less than {brakeMs} ms. If not, change "Braking time (ms)" in the settings.',
  'onPage.setup.doctor.noUsers':
    'There are no users, so nobody can sign in. Tap "Sign in" and enter the set-up code.',
  'onPage.setup.doctor.pinsSimulated':
    'The pins are simulated, so no machine will be stopped. Choose "Use real pins" under Set-up, Pins.',
  'onPage.setup.doctor.noHeartbeat':
    'There is no watchdog relay, so a Pi that hangs leaves the machine running. Wire one, and give "Watchdog relay" a pin under Set-up, Pins.',
  'onPage.setup.doctor.cableUnwatched':
    'A pulled RS-232 cable would go unnoticed. If the reader can send a heartbeat, set scanner.heartbeat under Set-up, Settings, "The file as text".',
  'onPage.setup.doctor.keyboardTypes':
    'It can also type into the console. Choose it under Set-up, Scanner to prevent that.',
  'onPage.setup.doctor.testClientRefused':
    'The line is connected, but {clientId}-test is not let in. {problem}',
  'onPage.setup.doctor.brokerFailed':
    'There is no connection to {url}. {problem} Test it under Set-up, Broker.',
  'onPage.setup.doctor.clockBehind':
    'It says {time}, but the journal was written at {written}. Reports will carry this clock\'s times, and say so. Enter a time server under Set-up, Settings, "Network", or set the clock under Set-up, Clock.',
  'onPage.setup.doctor.clockUnset':
    'It says {time}, and no time server is known to have set it. Reports will carry this clock\'s times, and say so. Enter a time server under Set-up, Settings, "Network", or set the clock under Set-up, Clock.',
  'onPage.setup.doctor.diskInMemory':
    'The journal is kept in memory, and is lost with the power. Have a technician move the data folder to the card.',
  'onPage.setup.doctor.diskWillFill':
    '{freeMb} MB are free, so the card fills before old rolls are deleted. Under Set-up, Settings, "Journal", set "Largest size (MB)" to {roomMb} or less.',
  'onPage.setup.doctor.diskUnwritable':
    "The data folder cannot be written. {problem} Have a technician check the card and the folder's owner.",

  'onPage.server.noSuchRoute': 'The controller does not know this request. Reload the page.',
  'onPage.server.unknownHost':
    'This page does not go by that host name. Open it by its IP address, and add the name to "Other names of the page" under Set-up, Settings, "This page".',
  'onPage.server.bodyTooLarge':
    'That is too much to send at once. The controller takes at most {maxBytes} bytes.',
  'onPage.server.bodyNotJson': 'The controller cannot read this request. Reload the page.',
  'onPage.server.bodyNotObject': 'The controller cannot read this request. Reload the page.',
  'onPage.server.badCertificate':
    "The page's certificate cannot be used. Have a technician provide a certificate and its unencrypted key as PEM files.",

  'onPage.settings.atLine':
    '[{key:settingLabel}: {problem}|{key:jobLabel}: {problem} ({file:name})|{key}: {problem} ({file:name}, line {line})]',
  'onPage.settings.atKey': '{key:label}: {problem}',
  'onPage.settings.sparkplugWithoutBroker': 'needs a broker. Add one under Set-up, Broker.',
  'onPage.settings.passwordInUrl':
    'must hold no user or password. Enter them as "User" and "Password" under Set-up, Broker.',
  'onPage.settings.passwordWithoutUser': 'needs a user beside it. Fill in "User" under Set-up, Broker.',
  'onPage.settings.separatorCutsFields':
    "also separates the job's fields, its grade or its lanes, and would cut a scan in two. Choose another.",

  'onPage.value.invalid': 'is not valid. Check what you have entered.',

  'onPage.yaml.tooLarge': '{file:name}: the file is over {kib} KiB. Is it the right one?',
  'onPage.yaml.tooDeep': '{file:name}: the file is nested more than {depth} deep. Is it the right one?',
  'onPage.yaml.tab': '{file:name}, line {line}: the line is indented with a tab. Use spaces.',
  'onPage.yaml.keyTwice': '{file:name}, line {line}: this key is given twice. Remove one.',
  'onPage.yaml.secondDocument': '{file:name}, line {line}: a second document begins here. Remove the "---".',
  'onPage.yaml.syntax':
    '{file:name}, line {line}: this is not valid YAML. Check the indentation, colons, brackets and quotes.',
  'onPage.yaml.badAlias':
    '{file:name}: a reference with "*" cannot be resolved. Write the values out in full.',

  'onPage.userFile.damaged':
    'The file of users is damaged, or from a newer Rollcall. Have a technician put a copy back, or move it away and add the users again.',

  'onPage.code.listLacksZeros':
    'The job\'s list has it without its leading zeros. Set "Fill with zeros up to so many digits" to {width} in the job.',
  'onPage.code.lacksZeros':
    'The number must have exactly {digits} digits. If the codes are printed without leading zeros, set "Leading zeros" to "No" in the job.',
  'onPage.code.hasZeros':
    'The number has leading zeros. If the codes are printed with them, set "Leading zeros" to "Yes" in the job.',

  'onPage.gs1.wrongInList': '"{cell}": {problem} Correct the row, or check "Column".',
  'onPage.gs1.printedBrackets':
    'The brackets were printed into the symbol. If the reader adds them itself, set "The reader adds" to "Brackets" in the job.',
  'onPage.gs1.printedSeparator':
    'A separator (GS) was printed at the start of the symbol. If the reader adds it itself, set "The reader adds" to "GS" in the job.',

  'onPage.order.lanesOverlap':
    'With {each} numbers in each lane, two lanes would have the same ones. Lower the quantity, or raise "Step from lane to lane" in the job.',

  'onPage.request.toWithoutFrom': 'Give the first code as well as the last.',
  'onPage.request.defectOrRange': 'Give either a defect, or the first and the last code.',
  'onPage.request.defectOrAll': 'Choose either one defect or all of them.',

  'onPage.refusal.noRoleMay':
    'No role may use "{action:action}". A supervisor can allow it under Set-up, Settings, "Who may do what".',
  'onPage.refusal.needsRole': '"{action:action}" needs one of these roles: {roles:role}.',
  'onPage.refusal.deniedOverMqtt':
    '{denial} The role of commands from the broker is set under Set-up, Broker.',
  'onPage.refusal.cannotResume': 'The line cannot resume yet ({reason:reason}). Deal with that first.',
  'onPage.refusal.stopFirst': 'Stop the line before "{action:action}".',
  'onPage.refusal.noLanes': 'The job has no lanes. Give no lane.',
  'onPage.refusal.nothingToRemove':
    '{refusal} To splice out good stickers, give the first and the last of them.',
  'onPage.refusal.cannotCutOut':
    'No sticker can be cut out for defect {defect} ({reason:reason}). Use "Accept" or "Scrap roll".',
  'onPage.refusal.cannotPutIn':
    'No sticker can be put in for defect {defect} ({reason:reason}). Use "Accept" or "Scrap roll".',
  'onPage.refusal.removeInstead':
    'No sticker can be put in for defect {defect} ({reason:reason}). Take the sticker off and use "Remove".',
  'onPage.refusal.rollIsOpen': 'Roll {roll} is open. Use "Close roll" or "Scrap roll" first.',
  'onPage.refusal.jobWhileRollOpen':
    'Roll {roll} is open, and a job is chosen between rolls. Finish it, or use "Close roll".',

  'onPage.signIn.noUsers': 'This line has no users yet. Add the first supervisor with the set-up code.',

  'onPage.broker.refusal': '{explanation}',
  'onPage.broker.closed': 'The connection was closed.',
  'onPage.broker.idTaken': 'Another client uses the same client ID. Give each its own.',
  'onPage.broker.ended':
    'The broker has ended the connection. Tell its owner the reason that it gave: "{reason}".',
  'onPage.broker.endedWithoutReason': 'The broker has ended the connection, and gave no reason.',
  'onPage.broker.acknowledgesNothing': 'The broker acknowledges nothing.',
  'onPage.broker.needsClientId':
    'The broker refuses the client ID. Ask its owner for one, and enter it under Set-up, Settings, "Names on the broker".',
  'onPage.broker.needsQuota': 'The broker is busy or over its quota. Ask its owner for a higher quota.',
  'onPage.broker.needsReadAccess':
    'The broker refuses the subscription. Ask its owner for read access to {topic}.',

  'onPage.brokerTrial.outcome': '{findings}',
  'onPage.brokerTrial.clientCertificate':
    'The broker wants a client certificate. Have a technician put one on the Pi, and name it in the settings file as mqtt.certFile and keyFile.',

  'onPage.credentials.unreadable':
    'The password or a certificate for the broker cannot be read. Enter it again under Set-up, Broker.',
  'onPage.credentials.noPassword':
    'The stored password for the broker is empty. Enter it again under Set-up, Broker.',
  'onPage.credentials.badCa': 'The CA certificate cannot be read. Add it as a PEM file under Set-up, Broker.',
  'onPage.credentials.badKeyPair':
    'The client certificate for the broker cannot be used. Have a technician provide a certificate and its unencrypted key as PEM files.',

  'onPage.vitals.brokerRefuses': '[{problem} ]{refusals}',

  'onPage.systemError.refused': 'The connection was refused.',
  'onPage.systemError.timedOut': 'There is no answer.',
  'onPage.systemError.unreachable': 'The address cannot be reached on the network.',
  'onPage.systemError.unknownName': 'The network does not know this name.',
  'onPage.systemError.cutOff': 'The other end has cut the connection.',
  'onPage.systemError.portInUse': 'Another program uses this port.',
  'onPage.systemError.foreignAddress': 'This computer does not have that address.',
  'onPage.systemError.notSignedIn': 'The user or the password was refused.',
  'onPage.systemError.certificate': 'A certificate was not accepted.',
  'onPage.systemError.missing': 'The device or file is not there.',
  'onPage.systemError.forbidden': 'The system denies Rollcall access.',
  'onPage.systemError.busy': 'Another program is using it.',
  'onPage.systemError.diskFull': 'The card is full. Free some space.',
  'onPage.systemError.readOnly': 'The card can only be read, so it may be worn out.',
  'onPage.systemError.inputOutput': 'Reading or writing has failed.',
  'onPage.systemError.other': 'The system reports: "{text}".',

  'onPage.file.unreadable': '{file:name}: {problem}',
  'onPage.file.missing': 'there is no such file. Choose the file again.',

  'onPage.textFile.atLine': '{file:name}, line {line}: {problem}',

  'onPage.table.inFile': '{file:name}: {problem}',
  'onPage.table.unclosedQuote':
    '{file:name}, line {line}: a quote opens here that nothing closes. Remove it, or double it inside quotes.',
  'onPage.table.skipped':
    '{file:name}: these rows were skipped, since they are no codes: {rows:list}[, and {others} more].',
  'onPage.table.noSuchColumn': 'there is no column "{column}". Give "{setting:label}" one of: {columns}.',
  'onPage.table.noCodeColumn': 'no column holds codes. Say which does with "{setting:label}".',
  'onPage.table.severalCodeColumns':
    'columns {columns} could each hold the codes. Say which with "{setting:label}".',
  'onPage.table.severalGradeColumns':
    'columns {columns} could each hold the grades. Say which with "{setting:label}".',

  'onPage.list.epcsLeftOut':
    "{file:name}: the list leaves out cases, pallets and other products, such as {first}. In all, that is {count:number} of the file's EPCs.",
  'onPage.list.headingOrCode':
    '{file:name}: {text} may be a heading or a code. Fill in "Lines before the first code", for example with {line}.',
  'onPage.list.notACode':
    '{text} is no code: that is 1 to {most} ASCII characters. Correct the row, or check "Column".',
  'onPage.list.caseVariant':
    '{code} differs from code {row}, {other}, only in letter case. Set "Capitals and small letters" to "Differ", or remove one.',
  'onPage.list.empty': '{file:name}: the list holds no codes.',
  'onPage.list.zerosLost':
    '{file:name}: the codes are numbers of {shortest} to {longest} digits, so a spreadsheet may have dropped their leading zeros. Set "Fill with zeros up to so many digits" to the number of digits that are printed, or to 0 if they are right as they are.',
  'onPage.list.laneBeyondEnd':
    '{file:name}: lane {lane} would begin at code {first}, and the list has {size}. Change "Step from lane to lane" or "Lanes across the web".',
  'onPage.list.totalProblem': '{file:name}: "Numbers in the whole order": {problem}',
  'onPage.list.fileTooLarge':
    '{file:name}: the file is over {mib} MiB. Keep only the column of codes, or split the job.',
  'onPage.list.firstBeyondEnd':
    '{file:name}: "First number" is {first}, and the list has {size} codes. Lower it.',
  'onPage.list.totalBeyondEnd':
    '{file:name}: "Numbers in the whole order" is {total}, and the list has only {room} codes for it, so the order would never end. Lower it.',
  'onPage.list.rowWithoutCode': 'the row has no code. Remove it, or check "Column".',
  'onPage.list.tableOrCodes':
    'every line has a "{sign}", which may separate columns or belong to the code. Fill in "Column" if it is a table, or else put the heading "code" above the first line.',
  'onPage.list.copyDamaged': "The controller's copy of the list is damaged.",
  'onPage.list.earlierLost':
    'The copy of an earlier list is missing or damaged, so its codes cannot be recognised. Load that list again, or restore a backup.',
  'onPage.list.cannotKeep': "The job's list cannot be stored. {error} Check the card.",
  'onPage.list.holdsSeparator':
    '{code} holds the sign that separates the codes of a scan, which would cut it in two. Set another in the reader, and in the job.',
  'onPage.list.lacksFurtherCode':
    'the row has no code in the column {column}. Correct the row, or check "Columns of the further codes, with commas".',
  'onPage.list.footerOrCode':
    '{file:name}: the last row, {text}, may be a footer or a code. Set "Rows after the last code" to 1, or to 0 if it is a code.',
  'onPage.list.footerInside':
    '{text} reads like a footer, but further rows follow it. Remove it, or fill in "Rows after the last code".',
  'onPage.list.digitsLost':
    '{file:name}: code {row}, {code}, fails its {check} check digit. A spreadsheet such as Excel keeps only 15 digits of a number, and has turned the 16th digit and any later ones into 0. Export the file again, with the column as text.',
  'onPage.list.mayHaveLostDigits':
    '{file:name}: every code has only zeros from its 16th digit on. A spreadsheet such as Excel does that to long numbers. Export the file again, with the column as text, or set "Fill with zeros up to so many digits" to 0 if the codes are right as they are.',
  'onPage.list.wrongCheckDigit':
    '{file:name}: code {row}, {code}, fails its {check} check digit, although most codes have one. Correct the row, or set "Check digit" to "None".',
  'onPage.list.hasNoCheckDigits':
    '{file:name}: the job has the check digit {check}, but most codes on the list do not end in one, such as {code}. They are taken as they are.',

  'onPage.workbook.noSuchSheet': 'there is no sheet "{sheet}". Give "{setting:label}" one of: {sheets}.',
  'onPage.workbook.severalSheets':
    'sheets {sheets} could each hold the codes. Say which with "{setting:label}".',
  'onPage.workbook.damaged': 'the workbook is damaged, or not copied whole. Save or copy it again.',

  'onPage.document.damaged':
    'this is not valid {format}, or it was not copied whole. Ask for the file again.',
  'onPage.document.whichArray': 'say in "Sheet" which array holds the codes. The file has: {arrays}.',

  'onPage.journal.unusable':
    '{finding} It has been left as it is. Restore a backup under Set-up, Backup, or have a technician start a new journal.',
  'onPage.journal.damaged': 'The journal is damaged.',
  'onPage.journal.missing': 'The journal is missing.',
  'onPage.journal.empty': 'The journal is empty.',
  'onPage.journal.foreign': 'The journal is not a Rollcall journal.',
  'onPage.journal.lostCheckpoint': 'The journal has lost its position.',
  'onPage.journal.unreadableCheckpoint': 'The journal holds a position that cannot be read.',
  'onPage.journal.unreadableLedger': 'The journal holds a ledger that cannot be read.',
  'onPage.journal.lostEvents': 'The journal has lost events that it once held.',
  'onPage.journal.removedInUse': 'The journal was removed or replaced while in use.',
  'onPage.journal.newerFormat':
    'The journal has format version {version}, and this Rollcall knows versions up to {known}. It has been left as it is. Install the newer Rollcall again.',
  'onPage.journal.diskFull':
    'The card with the journal is full. Free some space, and lower "Largest size (MB)" under Set-up, Settings, "Journal".',
  'onPage.journal.readOnly':
    "The journal cannot be opened for writing. Have a technician check the card and the data folder's owner.",
  'onPage.journal.locked': 'The journal is locked by another program. Close it.',
  'onPage.journal.cannotWrite': 'The journal cannot be written. Check the card.',
  'onPage.journal.writerFailed': 'Writing the journal has failed. Restart the controller.',
  'onPage.journal.folderInUse':
    'Another controller uses the same data folder. Stop it first, or have a technician give each line its own.',
  'onPage.journal.notFound': 'There is no journal yet, or Rollcall may not read it. Open Set-up, Check-up.',
  'onPage.journal.cannotRead': 'The journal cannot be read. Try again, or open Set-up, Check-up.',
  'onPage.journal.nothingToCopy': 'There is no journal yet. Start the controller first.',
  'onPage.journal.cannotCopy':
    'The journal cannot be copied. Look under Set-up, Check-up whether the card has room.',
  'onPage.journal.cannotCopyFolder':
    'The journal cannot be copied, since a folder is missing or closed to Rollcall. Call a technician.',
  'onPage.journal.copyExists': '{path:name} exists already. Choose another name.',

  'onPage.report.noVerdict': 'Roll {roll} has no verdict on record. Have a technician audit the journal.',
  'onPage.report.verdictUnfit':
    'The verdict on roll {roll} does not fit its job. Have a technician audit the journal.',
  'onPage.report.listGone':
    'The list of roll {roll} is no longer kept, so its codes cannot be told. Select the job "{job}" with the same list once more, and ask again.',
  'onPage.report.orderListGone':
    'A list of the job "{job}" is no longer kept, so its codes cannot be told. Select the job with the same list once more, and ask again.',
  'onPage.report.incidentListGone':
    'The roll cannot be replayed, since its list is no longer kept. Select its job with the same list once more, and ask again.',

  'onPage.job.cutByScanner':
    'The sign that ends a scan also separates this job\'s fields, its grade or its lanes, and would cut a scan in two. Choose another sign in the job, or change scanner.separator under Set-up, Settings, "The file as text".',
  'onPage.job.nothingToMark': 'must be "Stop" or "Warn", since it has no sticker to mark.',
  'onPage.job.alphabetInBothCases':
    'has a letter in both cases. Remove one, or set "Capitals and small letters" to "Differ".',
  'onPage.job.firstTooHigh': '{first} does not fit in {digits} digits. Lower it, or raise "Digits".',
  'onPage.job.endsBelowZero':
    '{count} stickers counting down from {first} end below 0. Raise "First number", or lower "{key:label}".',
  'onPage.job.endsTooHigh':
    '{count} stickers end at {last}, which does not fit in {digits} digits. Lower "{key:label}", or raise "Digits".',
  'onPage.job.blockTooLarge':
    '{size} does not fit in {digits} digits. Lower it, or raise "Digits on markers and QC stickers".',
  'onPage.job.prefixTwice':
    'another kind of sticker already begins with "{prefix}". Give each kind its own text.',
  'onPage.job.notInCode39':
    'Mod 43 is for Code 39, which has no "{character}". Change the text before the number, or the counter\'s characters.',
  'onPage.job.lanesOverlap':
    'gives two lanes the same numbers. If the numbers run down the web, set it to at least {offset}. If they run across, set it to 1 and "Step" to {lanes}.',
  'onPage.job.lastLaneTooHigh':
    'begins lane {lane} at {first}, which does not fit in {digits} digits. Change it, or "First number" or "Digits".',
  'onPage.job.wrapAboveFirst':
    'lies above "First number", so a run that counts down never comes to it. Lower it.',
  'onPage.job.tooManyDigits':
    'is too many for these characters. Move the part that never changes into "Text before the number".',
  'onPage.job.checkDigitNeedsDecimal': 'needs a decimal counter. Choose no check digit, or count in decimal.',
  'onPage.job.mod43WithGs1':
    'Mod 43 is for Code 39, and a GS1 code never is that. Choose another check digit, or switch off "GS1 serial number".',
  'onPage.job.endMarkerWithoutMarkers': 'cannot be required while "Markers" is "None". Change one of them.',
  'onPage.job.totalMustContinue':
    'must be "Yes" when "Numbers in the whole order" is given, since the rolls of an order follow each other.',
  'onPage.job.gradeFieldWithoutScale': 'needs to know its scale. Choose one in "Scale of grades".',
  'onPage.job.gradeFieldMissing':
    'is missing, so "Lowest grade" would fail every sticker. Give the field of the grade.',
  'onPage.job.separatorTwice':
    "is also another of the job's separating signs, so a scan cannot be split into its pieces. Set another in the reader, and here.",
  'onPage.job.gtinTwice': 'is another GTIN than the one in the field "GTIN". Remove one of them.',
  'onPage.job.columnsWithoutList':
    'names columns of a list, and the job has none. Add a list, or remove the columns.',

  'onPage.jobFile.extraEnding':
    '"{file:name}" is not taken as a job: its name ends in "{rest}". To use it, rename it to "{better}".',
  'onPage.jobFile.reservedName':
    '"{file:name}" is not taken as a job: {name} is the job in the line\'s own settings. Rename it.',
  'onPage.jobFile.notUtf8': '"{file:name}" is not taken as a job: its name is not in UTF-8. Rename it.',
  'onPage.jobFile.invisibleCharacter':
    '"{file:name}" is not taken as a job: its name has a control character, or a space at one end. Rename it.',
  'onPage.jobFile.nameTooLong':
    '"{file:name}" is not taken as a job: its name has over {most} characters. Shorten it.',
  'onPage.jobFile.sameName': '"{file:name}" is not taken as a job: "{other}" has the same name. Remove one.',
  'onPage.jobFile.wrongEnding':
    '"{file:name}" is not taken as a job: its name must end in .yaml, .yml or .json.',
  'onPage.jobFile.noSuchJob': 'There is no job "{name}". The jobs are: {jobs}.',

  'onPage.parts.toBelowFrom':
    'the counter\'s highest value is below its lowest. Swap them. To count down, make "Step" negative.',
  'onPage.parts.wrapBelowFrom': "is below the counter's lowest value. Raise it.",
  'onPage.parts.runsOut':
    'is {count}, but the counters have only {room} codes from the first one on. Lower "{key:label}", or change "First number".',
} satisfies Partial<Record<`onPage.${MessageId}`, string>>;
