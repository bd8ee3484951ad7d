/** What can be wrong with the recording of a USB scanner, which only commands read. */
export default {
  'recording.notAByte': '"{text}" is not a byte in hexadecimal.',
  'recording.wrongLength': 'The line announces [{announced}|no] bytes, and holds {length}.',
  'recording.unknownLine':
    'This is not a line of a hid-recorder file, which begin with R:, E:, N:, I:, P:, D: or #.',
  'recording.secondDevice': 'The recording holds a second device. Record the scanner alone.',
  'recording.wrongTime': 'The time of the report is not a number.',
  'recording.noDescriptor':
    'The recording has no R: descriptor. Name its mode with --protocol keyboard, pos or ibm.',
  'recording.empty': '{file}: the recording has no R: or E: line.',
} as const;
