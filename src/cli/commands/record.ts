/** `rollcall record`: saves a USB scanner's raw reports. */

import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { devicesAsync } from 'node-hid';
import { message } from '../../../machines/message.ts';
import { messageOf, UserError } from '../../base/errors.ts';
import { aheadOfTheLine } from '../../base/priority.ts';
import { plural } from '../../base/text.ts';
import { chooseScanner, type Interface, interfacesOf } from '../../devices/scanner/hid/choose.ts';
import { descriptorOf, openDevice } from '../../devices/scanner/hid/devices.ts';
import { headerLines, reportLine } from '../../devices/scanner/hid/recording.ts';
import { loadSettings } from '../../settings/load.ts';

interface Options {
  config?: string;
  device?: string;
  seconds: number;
}

async function choose({ config, device }: Options): Promise<Interface[]> {
  if (!config === !device) throw new UserError(message('cli.recordNeedsDevice'));
  const devices = await devicesAsync();
  if (config) {
    const { scanner } = loadSettings(config);
    if (scanner.type === 'hid') return chooseScanner(devices, scanner, descriptorOf);
    throw new UserError(message('cli.recordOnlyHid', { type: scanner.type }));
  }
  // A device is recorded even if Rollcall cannot decode it, because the recording may be wanted for a bug report.
  const named = interfacesOf(
    devices.filter(({ path }) => path === device),
    {},
    descriptorOf,
  );
  if (named.length === 0) throw new UserError(message('cli.recordNoSuchDevice', { path: device }));
  return named;
}

/** The line can keep running during a recording, because the kernel gives each process its own copy of the reports. */
export async function record(options: Options): Promise<void> {
  const interfaces = await choose(options);
  const ends: Promise<unknown>[] = [
    once(process, 'SIGINT'),
    once(process, 'SIGTERM'),
    sleep(options.seconds * 1000),
  ];
  const printHeader = ({ device, path }: Interface): void =>
    console.log(headerLines(device, descriptorOf(path)).join('\n'));
  let first: { from: Interface; at: number } | undefined;
  let reports = 0;
  for (const source of interfaces) {
    const hid = await openDevice(source.path);
    const printReport = (report: Buffer): void => {
      // A recording can hold only one interface, so the first one that sends a report is recorded.
      if (first === undefined) printHeader(source);
      first ??= { from: source, at: performance.now() };
      if (first.from !== source) return;
      reports++;
      console.log(reportLine(performance.now() - first.at, report));
    };
    aheadOfTheLine(() => hid.on('data', printReport));
    ends.push(
      once(hid, 'error').then(([error]) => console.error(`The scanner is gone: ${messageOf(error)}`)),
    );
  }
  console.error(`Recording for ${plural(options.seconds, 'second')}, or until Ctrl+C. Scan some stickers.`);
  await Promise.race(ends);
  if (first === undefined && interfaces[0]) printHeader(interfaces[0]);
  console.error(`Recorded ${plural(reports, 'report')}.`);
  process.stdout.write('', () => process.exit(0));
}
