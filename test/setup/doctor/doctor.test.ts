import { expect, it } from 'vitest';
import { verbatim } from '../../../machines/message.ts';
import { keyboardDescriptor, posDescriptor } from '../../../src/cli/simulator/scanner-reports.ts';
import { findingsOf } from '../../../src/setup/doctor/checks.ts';
import { checkScanner } from '../../../src/setup/doctor/devices.ts';
import { ok } from '../../../src/setup/doctor/finding.ts';

const ids = { vendorId: 0x1234, productId: 0x5678 };

/** One USB scanner, with an interface for each descriptor. */
const usbWith = (descriptors) => async () => ({
  list: async () => descriptors.map((_, index) => ({ ...ids, path: `hidraw${index}`, interface: index })),
  descriptorOf: (path) => descriptors[path.at(-1)],
});

it.each([
  ['HID POS', [posDescriptor], {}, []],
  ['keyboard mode', [keyboardDescriptor], ids, ['setup.doctor.keyboardIsSlow']],
  ['both modes, chosen by its ids', [posDescriptor, keyboardDescriptor], ids, []],
  ['both modes, without ids', [posDescriptor, keyboardDescriptor], {}, ['setup.doctor.keyboardTypes']],
])('gives the warnings that fit a running scanner in %s', async (_, descriptors, wanted, warnings) => {
  const [settings, live] = [{ scanner: { type: 'hid', ...wanted } }, { status: 'ok', note: 'a scanner' }];
  const found = [];
  for await (const { description } of checkScanner(settings, live, usbWith(descriptors)))
    found.push(description.id);
  expect(found).toEqual(['setup.doctor.scannerFound', ...warnings]);
});

it('gives other programs only the released fields of a finding, in their order', async () => {
  const { value } = await findingsOf({ disk: () => [ok(verbatim('Fine.'))] }).next();
  expect(JSON.stringify(value)).toBe('{"check":"disk","status":"ok","message":"Fine."}');
});
