/** The calls that find, test and save the scanner. */

import { basename } from 'node:path';
import * as z from 'zod';
import { systemClock as clock, Timer } from '../../base/clock.ts';
import { printable } from '../../base/text.ts';
import { connectorFor } from '../../devices/scanner/connector.ts';
import type { Arrival, Connect } from '../../devices/scanner/scanner.ts';
import { scannerSchema } from '../../settings/scanner-schema.ts';
import type { DeviceCalls, FoundScanner, Sample, ScannerChoice } from '../../ui/setup/calls/devices.ts';
import type { Handlers } from '../calls.ts';
import { editsFor } from './edits.ts';
import { workOut } from './readings.ts';
import type { ScannerBench } from './scanner-bench.ts';
import { chosenScanner, completed } from './scanner-choice.ts';

/** A sample ends after a silence of this length. */
const QUIET_MS = 300;
/** A sample ends after this long in any case, since a reader over a moving web is never silent. */
const LONGEST_MS = 3000;
/** The most that a sample holds, in bytes or in HID reports. */
const MAX_SAMPLE = 8192;

type ScannerCalls = Pick<DeviceCalls, `devices.${'scans' | 'scanners' | 'tryScanner' | 'saveScanner'}`>;

async function findScanners(): Promise<FoundScanner[]> {
  const { hidDevices, modesOf, serialPorts } = await import('../../devices/scanner/plugged-in.ts');
  const hid = (await hidDevices()).flatMap((interfaces): FoundScanner[] => {
    const [device, modes] = [interfaces[0]?.device, modesOf(interfaces)];
    if (device === undefined || modes.length === 0) return [];
    const { vendorId, productId, serialNumber, manufacturer, product } = device;
    const name = printable([manufacturer, product].filter(Boolean).join(' ') || 'USB');
    return [
      { name, modes, scanner: { type: 'hid', vendorId, productId, ...(serialNumber && { serialNumber }) } },
    ];
  });
  // With a serial number in the settings, a spare scanner would be refused. So it is kept only if two of the same model
  // are plugged in.
  const modelOf = ({ scanner }: FoundScanner): string => JSON.stringify(scanner, ['vendorId', 'productId']);
  for (const found of hid)
    if (found.scanner.type === 'hid' && hid.filter((other) => modelOf(other) === modelOf(found)).length === 1)
      delete found.scanner.serialNumber;
  const serial = serialPorts().map(
    (path): FoundScanner => ({
      name: printable(basename(path)),
      modes: ['serial'],
      scanner: { type: 'serial', path },
    }),
  );
  return [...hid, ...serial];
}

export function scannerHandlers(bench: ScannerBench): Handlers<ScannerCalls> {
  let trial: { sample: Sample | null } = { sample: null };
  let samples = 0;

  /** Connects to a scanner, and keeps the latest thing that it sent in `trial`. */
  function sampling(scanner: ScannerChoice): Connect {
    const thisTrial: typeof trial = { sample: null };
    trial = thisTrial;
    const quiet = new Timer(clock);
    let [arrivals, size, until] = [[] as Arrival[], 0, 0];
    function end(): void {
      const sample = workOut(arrivals, scanner);
      if (sample) thisTrial.sample = { id: ++samples, ...sample };
      [arrivals, size] = [[], 0];
    }
    function arrived(arrival: Arrival): void {
      if (size >= MAX_SAMPLE) return;
      if (size === 0) until = clock.now() + LONGEST_MS;
      arrivals.push(arrival);
      size += typeof arrival === 'string' ? arrival.length : 1;
      quiet.set(Math.min(QUIET_MS, until - clock.now()), end);
    }
    const connect = connectorFor(scannerSchema.parse(scanner), clock);
    return (link) => connect({ ...link, arrived });
  }

  return {
    'devices.scans': {
      input: z.object({ after: z.int().min(0).nullable() }),
      async answer({ after }, { settings }) {
        const text = settings.text();
        const seen = after ?? bench.recent.after(null).next;
        await bench.use(text, () => connectorFor(settings.load(text).scanner, clock));
        return { ...bench.recent.after(seen), problem: bench.problem };
      },
    },
    'devices.scanners': {
      input: z.object({}),
      answer: async (_, { settings }) => ({ present: settings.load().scanner, found: await findScanners() }),
    },
    'devices.tryScanner': {
      input: chosenScanner,
      async answer(chosen, context) {
        const { scanner, carried } = completed(chosen, context);
        await bench.use(JSON.stringify(scanner), () => sampling(scanner));
        return { problem: bench.problem, sample: trial.sample, carried };
      },
    },
    'devices.saveScanner': {
      input: chosenScanner,
      writes: true,
      async answer(chosen, context) {
        const { settings, change } = context;
        const { scanner } = completed(chosen, context);
        const edits = editsFor(settings.load(), 'scanner', scanner, scannerSchema.parse(scanner));
        if (edits.length > 0) await change('scanner', { scanner }, () => settings.edit(edits));
        await bench.close();
        return null;
      },
    },
  };
}
