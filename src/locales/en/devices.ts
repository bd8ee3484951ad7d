/** What can be wrong with a scanner or a pin. */
export default {
  'scanner.noSuffix':
    'The scanner sends no suffix after the code. Scan the "Enter (CR) suffix" code in its manual, or set scanner.suffix to none.',
  'scanner.onSerialPort': 'the scanner on {path}',
  'scanner.atAddress': 'the reader at {host}:{port}',
  'scanner.connectionFailed': 'The connection to {scanner} has failed ({error}).',
  'scanner.connectionClosed': 'The connection to {scanner} was closed.',
  'scanner.cannotConnect': 'Cannot connect to {scanner} ({error}). Check its power, cable and address.',
  'scanner.noAnswer': 'no answer',
  'scanner.cannotOpenPort':
    '{path} cannot be opened ({error}). Check the cable, the path, and that this user is in the dialout group.',
  'scanner.cannotListen':
    'Cannot listen on {host}:{port} ({error}). Choose a free port from 1024 in scanner.listen, and an address of this machine in scanner.host.',
  'scanner.listeningFailed': 'Listening on port {port} has failed ({error}).',
  'scanner.simulatedIsUnplugged': 'The simulated scanner is unplugged.',
  'scanner.simulatedWasUnplugged': 'The simulated scanner was unplugged.',
  'parity.even': 'even',
  'parity.odd': 'odd',

  'hid.unplugged': 'The scanner was unplugged or has failed ({error}).',
  'hid.cannotOpen': '{path} cannot be opened ({error}). Give this user access with a udev rule.',
  'hid.otherMode': 'It is in {mode} mode, and scanner.protocol is {protocol}. Change one of them.',
  'hid.severalFit':
    'More than one scanner fits: {devices}. Set scanner.vendorId, productId and serialNumber to those of one, or unplug the others.',
  'hid.unusable': '{device}: {problem}',
  'hid.noneWithIds': 'No scanner with {ids} is plugged in.[ Plugged in: {devices}.]',
  'hid.none':
    'No HID POS or IBM scanner is plugged in. One in keyboard mode needs scanner.vendorId and productId.[ Plugged in: {devices}.]',
  'hid.unreadableDescriptor': 'The report descriptor cannot be read: {problem}. {advice}',
  'hid.unknownMode':
    'The report descriptor (usage page 0x{page}) is of no scanner mode that Rollcall reads. {advice}',
  'hid.switchMode':
    'Switch the scanner to "USB HID POS", "IBM hand-held USB" or "USB keyboard" with the set-up codes in its manual, or to "USB COM" and set scanner.type to serial.',
  'hid.descriptorCutShort': 'it ends in the middle of an item',
  'hid.descriptorTooLong': 'it is over {max} bytes',
  'hid.reportTooLong': 'it describes an impossibly long report',

  'gpio.drivenByHatSearch':
    'While the Pi boots, the search for a HAT\'s memory can drive pin {pin} to "run". {remedy}',
  'gpio.drivenBySerialPort': 'While the Pi boots, the serial port can drive pin {pin} to "run". {remedy}',
  'gpio.pulledToRun': 'From power-on, pin {pin} is pulled to "run". {remedy}',
  'gpio.moveToPulledUpPin': 'Move the permit to a pin from 2 to 8.',
  'gpio.moveToPulledDownPin': 'Move the permit to a pin from 9 to 13 or 16 to 27.',
  'gpio.otherChips': 'No GPIO chip labelled {labels} is in {folder}. Set gpio.chip to one of: {found}.',
  'gpio.noChips':
    'No GPIO chip labelled {labels} is in {folder}. This machine shows none. To try Rollcall without pins, set gpio.driver to simulated.',
  'gpio.noSuchPin': '{chip} has no pin {pin}. Choose one from 0 to {last}.',
  'gpio.cannotSetUp': 'Pin {pin} (GPIO {number} of {chip}) cannot be set up: {problem}',
  'gpio.notPermitted': '{error}. Add this user to the gpio group.',
  'gpio.busy': '{error}. Another program or an overlay has the pin. Free it, or choose another.',
  'gpio.readOnly': '{error}. Let this service or container write to /sys.',
  'gpio.otherError': '{error}. Check the wiring, and that nothing else uses the pin.',
  'gpio.staysInput': 'it stays an input, or inverted',
  'gpio.readsBackWrong': 'it does not read back as written',
  'gpio.noInput': 'it does not become an input',
  'gpio.noInterrupts': 'it does not become an input with interrupts',
  'gpio.noAccess': 'there is no access after {seconds} s. {problem}',
  'gpio.fileMissing': 'The kernel has not made {path}. Look for the reason in dmesg.',
  'gpio.notInGroup': 'This user may not write to {path}. Add it to the gpio group.',
  'gpio.notOpenedByUdev':
    'udev has not opened {path} to the gpio group. Check that udev runs, and has a rule for GPIO such as 70-rollcall.rules.',

  // These say why the dead-man process is missing. Each completes a sentence such as `deadMan.runOutputStaysOff`.
  'deadMan.starting': 'it is still starting',
  'deadMan.cannotStart': 'it cannot be started ({failures}). It needs bash',
  'deadMan.noAnswer': 'it does not answer',
  'deadMan.closed': 'it has been ended',
  'deadMan.exited': 'it ended with [{signal}|code {code}]',
  'deadMan.runOutputStaysOff': 'The permit stays off, since the guard is missing: {problem}.',
} as const;
