// Measures how long each HID decoder takes to turn one sticker's reports into its code.
import { systemClock } from '../../src/base/clock.ts';
import {
  keyboardDescriptor,
  keyboardReports,
  posDescriptor,
  posReports,
} from '../../src/cli/simulator/scanner-reports.ts';
import { channelsOf, HidDecoder } from '../../src/devices/scanner/hid/decoder.ts';
import { defaultFraming } from '../../src/settings/scanner-modes.ts';
import { ibmDescriptor, ibmReport } from '../support/hid.ts';
import { median, shown } from './figures.mjs';
import { webOf } from './rig.mjs';

const modes = {
  keyboard: [keyboardDescriptor, (code) => keyboardReports(`${code}\r`)],
  pos: [posDescriptor, posReports],
  ibm: [ibmDescriptor, (code) => [ibmReport(code)]],
};

export function decoders() {
  const codes = webOf().take(10_000);
  for (const [mode, [descriptor, reportsOf]] of Object.entries(modes)) {
    const reports = codes.flatMap(reportsOf);
    let scans = 0;
    const decoder = new HidDecoder(
      channelsOf(descriptor),
      { ...defaultFraming, layout: 'us' },
      systemClock,
      () => scans++,
    );
    const times = Array.from({ length: 15 }, () => {
      const startedAt = performance.now();
      for (const report of reports) decoder.push(report);
      return ((performance.now() - startedAt) * 1000) / codes.length;
    });
    decoder.close();
    if (scans !== times.length * codes.length) throw new Error(`The ${mode} decoder gave ${scans} scans.`);
    console.log(
      `${mode}: ${shown(median(times))} µs per sticker, in ${reports.length / codes.length} reports`,
    );
  }
}
