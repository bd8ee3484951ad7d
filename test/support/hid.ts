/** Descriptors, reports and recordings of USB scanners that the simulator does not make. */

export const hex = (text) => Buffer.from(text.replace(/\s/g, ''), 'hex');
const spaced = (bytes) =>
  `${bytes.length} ${[...bytes].map((byte) => byte.toString(16).padStart(2, '0')).join(' ')}`;

const opaqueReports = '15 00 26 ff 00 75 08 95 40 09 01 81 02 c0';
export const ibmDescriptor = hex(`06 45 ff 0a 00 4b a1 01 ${opaqueReports}`);
export const vendorDescriptor = hex(`06 00 ff 09 01 a1 01 ${opaqueReports}`);

export function ibmReport(text, symbology = '00 18 0b') {
  const label = Buffer.concat([Buffer.from(text, 'latin1'), hex(symbology)]);
  return Buffer.concat([Buffer.of(4 + label.length, 0x10, 3, 0), label], 64);
}

/** A file as `hid-recorder` writes it. */
export function recording(descriptor, reports) {
  const events = reports.map(
    (report, index) => `E: ${(index / 500).toFixed(6).padStart(13, '0')} ${spaced(report)}`,
  );
  const head = descriptor ? [`R: ${spaced(descriptor)}`, 'N: Test scanner', 'I: 3 1209 0001'] : [];
  return ['# Test scanner', ...head, ...events, ''].join('\n');
}
