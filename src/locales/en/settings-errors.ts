/** What can be wrong with a line's settings or its users. */
export default {
  // These say where a problem is. The problem itself reads on from the name of its key.
  'settings.atLine': '{file}:{line} {key}: {problem}',
  'settings.atKey': '{key}: {problem}',
  'settings.wholeFile': 'the file',

  // Any key can have these problems. The commonest ones are in settings.ts.
  'value.invalid': '{text}',
  'value.missing': 'is missing. Add it, as {type}[ ({keys})].',
  'value.wrongType': 'is {value}. Make it {type}[ ({keys})].',
  'value.needsQuotes': 'is {value}. Put it in quotes.',
  'value.missingChoice': 'is missing. Use one of: {choices}.',
  'value.unknownKey': 'unknown key. Remove it, or use one of: {keys}.',
  'type.wholeNumber': 'a whole number',
  'type.list': 'a list',
  'type.valueOrCondition': 'a value or a condition',
  'type.text': 'text',
  'type.boolean': 'true or false',
  'type.group': 'a group of keys',
  'type.empty': 'empty',

  // The line, its broker and its page.
  'settings.notBrokerUrl': 'must be an address such as mqtt://broker.example or mqtts://broker.example:8883.',
  'settings.notTopicPrefix':
    'must be names with "/" between them, such as acme/hall-1, without "+", "#" or control characters.',
  'settings.reservedTopicPrefix':
    'must not begin with "$" or spBv1.0, which belong to the broker and to Sparkplug.',
  'settings.notClientId': 'must be a name without "+", "/", "#" or control characters.',
  'settings.webCertificateAlone': 'certFile and keyFile go together. Give both, or neither.',
  'settings.notTopicLevel': 'must be 1 to 128 characters, without "+", "/" or "#".',
  'settings.sparkplugWithoutBroker': 'needs a broker. Add mqtt.url.',
  'settings.portOfPage': "is already the page's port. Choose another.",
  'settings.passwordInUrl': 'must hold no user or password. Use username and passwordFile.',
  'settings.passwordWithoutUser': 'needs a username beside it. Add one.',
  'settings.brokerCertificateAlone': 'certFile and keyFile go together. Give both.',
  'settings.certificateUnused':
    'is not encrypted, so the certificates would go unused. Begin it with mqtts://.',
  'settings.separatorCutsFields':
    "also parts the fields of the job's grade or record, or its lanes, and would cut a scan in two. Choose another.",
  'settings.onlyInLineFile': "belongs in each line's own file. Move it there.",

  // The scanner.
  'settings.notUsbId':
    'must be a number. Write the four characters that lsusb shows after 0x, such as 0x05f9.',
  'settings.notOneCharacter':
    'must be one character, such as ";" or "\\x1e" in double quotes. For a function key, use functionKeys.',
  'settings.notHeartbeatText': 'must be 1 to 128 ASCII characters, without STX, ETX, CR or LF.',
  'settings.notFunctionKeys': 'must name keys from F1 to F24, such as { F8: gs }.',
  'settings.usbIdAlone': 'vendorId and productId go together. Give both, as lsusb shows them, or neither.',
  'settings.notReaderAddress': "must be the reader's IP address, such as 192.0.2.7.",
  'settings.separatorCutsHeartbeat':
    'is part of heartbeat.text, and would cut it in two. Change one of them.',
  'settings.portWithListen': 'is for a reader that Rollcall connects to. Remove it, or listen.',
  'settings.listenWithoutFrom': "is missing. Add the reader's IP address, such as 192.0.2.7.",
  'settings.mixedIpVersions': 'is an IPv6 address, which cannot reach an IPv4 host. Change one of them.',
  'settings.fromWithoutListen':
    'is for a reader that connects to Rollcall. Remove it, or give listen in place of port.',

  // The Pi itself.
  'settings.notUserName': 'must be 1 to 64 letters, digits, spaces, "-", "_" or ".".',
  'settings.notPin': 'must be 4 to 12 digits. Put them in quotes.',
  'settings.notTimeZone': 'must be UTC or a zone such as Europe/Berlin.',
  'settings.notSshKey': 'must be the one line of a public key, from a file that ends in .pub.',

  // The pins.
  'settings.pinInUse': 'pin {pin} is already {use}. Choose another pin.',
  'settings.pinNotOnHeader':
    "a Pi's header has no BCM pin {pin}. Give the BCM number, 0 to {last}, not the place on the header.",
  'pinUse.run': 'the run output',
  'pinUse.heartbeat': 'the heartbeat',
  'pinUse.green': 'the green lamp',
  'pinUse.amber': 'the amber lamp',
  'pinUse.red': 'the red lamp',
  'pinUse.buzzer': 'the buzzer',
  'pinUse.slow': 'the slow output',
  'pinUse.mark': 'the marker',
  'pinUse.resume': 'the resume button',
  'pinUse.labelSensor': 'the label sensor',
  'pinUse.machineRunning': 'the machine-running input',

  // A file that cannot be read as YAML.
  'yaml.tooLarge': '{file}: the file is over {kib} KiB. Is it the right one?',
  'yaml.tooDeep': '{file}: the file is nested more than {depth} deep. Is it the right one?',
  'yaml.tab': '{file}:{line} the line is indented with a tab. Use spaces.',
  'yaml.keyTwice': '{file}:{line} this key is given twice. Remove one.',
  'yaml.secondDocument': '{file}:{line} a second document begins here. Remove the "---".',
  'yaml.syntax': '{file}:{line} {error}. Check the indentation, colons, brackets and quotes.',
  'yaml.badAlias': '{file}: {error}. Write the values out in full.',

  'userFile.damaged':
    '{file} is damaged, or from a newer Rollcall. Put a copy back, or move it away and add the users again.',
} as const;
