/** `rollcall record`: saves a USB scanner's raw reports. */

import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { devicesAsync } from 'node-hid';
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
  if (!config === !device)
    throw new UserError('Give either --config, or --device with a path from "rollcall scanners".');
  const devices = await devicesAsync();
  if (config) {
    const { scanner } = loadSettings(config);
    if (scanner.type === 'hid') return chooseScanner(devices, scanner, descriptorOf);
    throw new UserError(
      `Only a USB HID scanner can be recorded. What a ${scanner.type} reader sent is in a roll's CSV report.`,
    );
  }
  // Also one in a mode that Rollcall cannot read, which is what a bug report may be about.
  const named = interfacesOf(
    devices.filter(({ path }) => path === device),
    {},
    descriptorOf,
  );
  if (named.length === 0)
    throw new UserError(`There is no HID device at ${device}. "rollcall scanners" lists them.`);
  return named;
}

/** The line can run meanwhile: the kernel gives each reader its own copy of the reports. */
export async function record(options: Options): Promise<void> {
  const interfaces = await choose(options);
  const ends: Promise<unknown>[] = [
    once(process, 'SIGINT'),
    once(process, 'SIGTERM'),
    sleep(options.seconds * 1000),
  ];
  const print = (one: Interface): void =>
    console.log(headerLines(one.device, descriptorOf(one.path)).join('\n'));
  let first: { from: Interface; at: number } | undefined;
  let reports = 0;
  for (const one of interfaces) {
    const hid = await openDevice(one.path);
    const note = (report: Buffer): void => {
      // A recording holds one interface, so it is the one that speaks first.
      if (first === undefined) print(one);
      first ??= { from: one, at: performance.now() };
      if (first.from !== one) return;
      reports++;
      console.log(reportLine(performance.now() - first.at, report));
    };
    aheadOfTheLine(() => hid.on('data', note));
    ends.push(
      once(hid, 'error').then(([error]) => console.error(`The scanner is gone: ${messageOf(error)}`)),
    );
  }
  console.error(`Recording for ${plural(options.seconds, 'second')}, or until Ctrl+C. Scan some stickers.`);
  await Promise.race(ends);
  if (first === undefined && interfaces[0]) print(interfaces[0]);
  console.error(`Recorded ${plural(reports, 'report')}.`);
  process.stdout.write('', () => process.exit(0));
}
