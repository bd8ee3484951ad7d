/** The system's own configuration files, from the line's settings. */
import type { PinSettings } from '../../settings/gpio-schema.ts';
import type { ScannerSettings } from '../../settings/schema.ts';
import type { SystemSettings } from '../../settings/system-schema.ts';

const text = (...lines: unknown[]): string =>
  `${lines.filter((line) => typeof line === 'string').join('\n')}\n`;

/** An inhibited input device types nothing, and its hidraw reports still arrive. Any other keyboard is left alone. */
export function scannerRule(scanner: ScannerSettings): string {
  if (scanner.type !== 'hid' || scanner.vendorId === undefined) return '';
  const hex = (id = 0): string => id.toString(16).padStart(4, '0');
  // In a rule "?" stands for any character, so nothing in a serial number can end the pattern or widen it further.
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

/** The firmware's settings, with the run pin at "stop". Only the first `gpio` line is Rollcall's. */
export function withRunPin(config: string, { pin, activeLow }: PinSettings): string {
  const line = `gpio=${pin}=op,${activeLow ? 'dh' : 'dl'}`;
  const own = /^gpio=\d+=op,d[hl](?=\r?$)/m;
  return own.test(config) ? config.replace(own, line) : `${config.trimEnd()}\n${line}\n`;
}
