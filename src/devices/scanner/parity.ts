/**
 * Recognises a reader that sends 7 data bits to a port that is set to 8. Its parity bit then arrives as the top bit of
 * each byte.
 */

import { isUtf8 } from 'node:buffer';
import { message } from '../../../machines/message.ts';
import type { Scan } from '../../codes/scan.ts';

/**
 * Fewer bytes than this too often have the same parity by chance. A shorter scan is judged only if it has a garbled
 * suffix.
 */
const LEAST_BYTES = 5;
/** STX, ETX, Tab, LF and CR. */
const FRAMING = [0x02, 0x03, 0x09, 0x0a, 0x0d];
/** EOT, GS and RS. */
const INNER_CONTROLS = [0x04, 0x1d, 0x1e];

function onesIn(byte: number): number {
  return byte === 0 ? 0 : (byte & 1) + onesIn(byte >> 1);
}

export function isText(byte: number): boolean {
  return (byte >= 0x20 && byte < 0x7f) || FRAMING.includes(byte) || INNER_CONTROLS.includes(byte);
}

/** The parity with which a reader seems to have sent this text in 7 bits, or null if nothing points to that. */
export function parityOf(text: string): 'even' | 'odd' | 'none' | null {
  if (!/[\x80-\uffff]/.test(text)) return null;
  const bytes = Buffer.from(text, 'latin1');
  if (isUtf8(bytes) || !bytes.every((byte) => isText(byte & 0x7f))) return null;
  const hasFraming = bytes.some((byte) => FRAMING.includes(byte - 0x80));
  if (bytes.length < LEAST_BYTES && !hasFraming) return null;
  if (bytes.every((byte) => onesIn(byte) % 2 === 0)) return 'even';
  if (bytes.every((byte) => onesIn(byte) % 2 === 1)) return 'odd';
  // A reader that sends no parity has its stop bit, which is always 1, taken for the eighth data bit.
  return hasFraming && bytes.every((byte) => byte >= 0x80) ? 'none' : null;
}

/** Gives a scan that was garbled in this way a problem that names the settings to change. */
export function onSerialPort(scan: Scan): Scan {
  const parity = parityOf(scan.text);
  return parity ? { text: scan.text, problem: message('scanner.sevenBits', { parity }) } : scan;
}

/** The same over TCP. There the serial port belongs to a device server, and must be set on that. */
export function behindDeviceServer(scan: Scan): Scan {
  const parity = parityOf(scan.text);
  return parity ? { text: scan.text, problem: message('scanner.sevenBitsAtServer', { parity }) } : scan;
}
