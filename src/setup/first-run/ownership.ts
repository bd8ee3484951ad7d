/**
 * Lets somebody take ownership of a new line. No line is running yet, so the USB scanners are free, and a scan can
 * serve as proof.
 */
import { createHmac, randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { type Clock, systemClock } from '../../base/clock.ts';
import type { Log } from '../../base/log.ts';
import { leaveNote } from '../../base/service-notes.ts';
import type { Places } from '../../ui/setup/api.ts';
import type { OwnershipCalls } from '../../ui/setup/calls/first-run.ts';
import type { Handlers } from '../calls.ts';
import { systemUsb, type Usb } from '../usb.ts';
import { AnyScanner } from './any-scanner.ts';
import { ownershipHandlers } from './ownership-handlers.ts';
import { isNew, noteUsed, setupCode, spaced } from './setup-code.ts';

const BARCODE_DIGITS = 16;
const SCANS_KEPT = 64;
const SCAN_CHARACTERS_KEPT = 64;

function announce(code: string | null, log: Log): void {
  const text =
    code === null
      ? 'The line has no settings, and is held. A supervisor can sign in on its page and set it up.'
      : `Rollcall is new here. Open its page, and enter the set-up code ${spaced(code)}.`;
  log.info(text);
  leaveNote('status', text);
}

export async function openOwnership(
  places: Places,
  log: Log,
  usb: () => Promise<Usb> = systemUsb,
  clock: Clock = systemClock,
): Promise<{ handlers: Handlers<OwnershipCalls>; close(): Promise<void> }> {
  const { dataDir } = places;
  const isFirstRun = places.noLine === 'first-run';
  const code = isFirstRun && isNew(places) ? await setupCode(dataDir) : null;
  if (code === null && existsSync(dataDir)) await noteUsed(dataDir).catch(() => {});
  if (isFirstRun) announce(code, log);

  let scans: string[] = [];
  const scanner = new AnyScanner(usb, clock, (text) => {
    scans = [text.slice(0, SCAN_CHARACTERS_KEPT), ...scans].slice(0, SCANS_KEPT);
  });
  // Each browser's barcode is computed from its ticket and a secret key. Nothing is stored, so a flood of tickets
  // cannot push out the owner's. And nobody can choose a ticket whose barcode matches a sticker that is about to be
  // scanned.
  const key = randomBytes(32);
  const barcodeOf = (ticket: string): string =>
    String(createHmac('sha256', key).update(ticket).digest().readBigUInt64BE())
      .padStart(BARCODE_DIGITS, '0')
      .slice(-BARCODE_DIGITS);

  const handlers = ownershipHandlers(dataDir, {
    code: () => (isNew(places) ? code : null),
    scans: {
      barcodeOf,
      // The scanner may add a prefix or a suffix.
      hasRead: (barcode) => scans.some((text) => text.includes(barcode)),
      listen: () => void scanner.listen(),
    },
    async onOwned() {
      await scanner.release();
      announce(null, log);
    },
  });
  return { handlers, close: () => scanner.release() };
}
