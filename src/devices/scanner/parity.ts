/** Recognises a reader that sends 7 data bits to a port that takes 8, so that its parity bit becomes bit 7. */

import { isUtf8 } from 'node:buffer';
import type { Scan } from '../../codes/scan.ts';

/** Fewer bytes agree in their parity by chance too often, unless one of them is a suffix. */
const LEAST_BYTES = 5;
/** STX, ETX, Tab, LF and CR. */
const FRAMING = [0x02, 0x03, 0x09, 0x0a, 0x0d];
/** EOT, GS and RS. */
const INNER_CONTROLS = [0x04, 0x1d, 0x1e];

function onesIn(byte: number): number {
  return byte === 0 ? 0 : (byte & 1) + onesIn(byte >> 1);
}

function hasHighBit(text: string): boolean {
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) >= 0x80) return true;
  return false;
}

export function isText(byte: number): boolean {
  return (byte >= 0x20 && byte < 0x7f) || FRAMING.includes(byte) || INNER_CONTROLS.includes(byte);
}

export function parityOf(text: string): 'even' | 'odd' | 'none' | null {
  if (!hasHighBit(text)) return null;
  const bytes = Buffer.from(text, 'latin1');
  if (isUtf8(bytes) || !bytes.every((byte) => isText(byte & 0x7f))) return null;
  const hasFraming = bytes.some((byte) => FRAMING.includes(byte - 0x80));
  if (bytes.length < LEAST_BYTES && !hasFraming) return null;
  if (bytes.every((byte) => onesIn(byte) % 2 === 0)) return 'even';
  if (bytes.every((byte) => onesIn(byte) % 2 === 1)) return 'odd';
  // With no parity, the eighth bit is the stop bit.
  return hasFraming && bytes.every((byte) => byte >= 0x80) ? 'none' : null;
}

export function onSerialPort(scan: Scan): Scan {
  const parity = parityOf(scan.text);
  if (parity === null) return scan;
  return {
    text: scan.text,
    problem: `The reader seems to send 7 data bits: set scanner.dataBits to 7 and scanner.parity to ${parity}.`,
  };
}

/** Over TCP the port is that of a serial device server, which no setting of Rollcall reaches. */
export function behindDeviceServer(scan: Scan): Scan {
  const parity = parityOf(scan.text);
  if (parity === null) return scan;
  return {
    text: scan.text,
    problem: `The reader seems to send 7 data bits: set its serial device server to 7 data bits and parity ${parity}.`,
  };
}
