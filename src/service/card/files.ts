/** Writes the text of the operating system's configuration files from the line's settings, for `rollcall prepare`. */
import type { PinSettings } from '../../settings/gpio-schema.ts';
import type { ScannerSettings } from '../../settings/schema.ts';
import type { SystemSettings } from '../../settings/system-schema.ts';

const text = (...lines: unknown[]): string =>
  `${lines.filter((line) => typeof line === 'string').join('\n')}\n`;

/**
 * A udev rule that keeps the scanner from typing its scans into the console. The kernel ignores the keys of an
 * inhibited input device, while Rollcall still gets its raw reports. Other keyboards are not affected.
 */
export function scannerRule(scanner: ScannerSettings): string {
  if (scanner.type !== 'hid' || scanner.vendorId === undefined) return '';
  const hex = (id = 0): string => id.toString(16).padStart(4, '0');
  // A quote or a "*" in the serial number would break the rule. Each is replaced by "?", which matches any one
  // character.
  const serial = scanner.serialNumber
    ? `, ATTR{uniq}=="${scanner.serialNumber.replace(/[^\w.:-]/g, '?')}"`
    : '';
  const device = `ATTR{id/vendor}=="${hex(scanner.vendorId)}", ATTR{id/product}=="${hex(scanner.productId)}"${serial}`;
  return text(`ACTION!="remove", SUBSYSTEM=="input", KERNEL=="input*", ${device}, ATTR{inhibited}="1"`);
}

export function wiredNetwork({ address, gateway, dns = [], timeServer }: SystemSettings): string {
  return text(
    '[Match]\nType=ether\n\n[Network]\nMulticastDNS=yes',
    address ? `Address=${address}` : 'DHCP=yes',
    gateway && `Gateway=${gateway}`,
    ...dns.map((server) => `DNS=${server}`),
    '\n[DHCPv4]\nClientIdentifier=mac\nUseHostname=no',
    timeServer && 'UseNTP=no',
  );
}

export function timeConfig({ timeServer = '' }: SystemSettings): string {
  return text('[Time]', `NTP=${timeServer}`);
}

/**
 * Edits the firmware's `config.txt` so that the run pin is at "stop" from the moment that the Pi boots. The first
 * `gpio` line is Rollcall's, and any further ones are left alone.
 */
export function withRunPin(config: string, { pin, activeLow }: PinSettings): string {
  const line = `gpio=${pin}=op,${activeLow ? 'dh' : 'dl'}`;
  const firstGpioLine = /^gpio=\d+=op,d[hl](?=\r?$)/m;
  return firstGpioLine.test(config) ? config.replace(firstGpioLine, line) : `${config.trimEnd()}\n${line}\n`;
}
