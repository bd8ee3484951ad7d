/** `rollcall scanners`: lists the scanners that are plugged in, each with the line for the settings file. */

import { printable } from '../../base/text.ts';
import { type Interface, settingsOf } from '../../devices/scanner/hid/choose.ts';
import { hidDevices, modesOf, serialPorts } from '../../devices/scanner/plugged-in.ts';
import { english } from '../../locales/english.ts';

function describe(interfaces: Interface[]): string[] {
  const [first] = interfaces;
  if (first === undefined) return [];
  const modes = modesOf(interfaces);
  const { manufacturer, product } = first.device;
  const title = `# ${[manufacturer, product].filter(Boolean).join(' ') || 'A device'} (${interfaces.map(({ path }) => path).join(', ')})`;
  if (modes.length === 0) return [title, `# ${first.refusal && english.say(first.refusal)}`];
  const doubt = modes.join() === 'keyboard' ? ': a scanner, or a real keyboard' : '';
  return [
    `${title}, in ${modes.join(' and ')} mode${doubt}`,
    `scanner: { type: hid, ${settingsOf(first.device)} }`,
  ];
}

export async function scanners(): Promise<void> {
  const entries = [
    ...(await hidDevices()).map(describe),
    ...serialPorts().map((path) => [
      '# A serial port. If the reader is not at 9600 8N1, add baudRate, dataBits, parity and stopBits.',
      `scanner: { type: serial, path: ${JSON.stringify(path)} }`,
    ]),
  ];
  if (entries.length > 0) console.log(entries.map((lines) => lines.map(printable).join('\n')).join('\n\n'));
  else
    console.error(
      'No USB HID device or serial port is plugged in. A reader on the network is not looked for.',
    );
}
