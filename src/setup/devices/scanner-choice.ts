/** Turns what the Scanner screen has chosen into the whole settings of a scanner. */
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { message } from '../../../machines/message.ts';
import { scannerSchema } from '../../settings/scanner-schema.ts';
import {
  addressKeys,
  type CarriedKey,
  type ChosenScanner,
  carriedKeys,
  type ScannerChoice,
} from '../../ui/setup/calls/devices.ts';
import type { Context } from '../calls.ts';
import { isSerialPort } from '../guarded-keys.ts';
import { complaintsOf } from '../problems.ts';

const DEFAULTS: Record<string, unknown> = scannerSchema.parse({ type: 'hid' });

/** The scanner is checked by `completed`. Parsing it here would add defaults that do not belong in the file. */
export const chosenScanner = z.object({
  scanner: z.custom<ScannerChoice>((value) => typeof value === 'object' && value !== null),
  isFresh: z.boolean().optional(),
});

/** The settings of `present` that still apply when its address is replaced by that of `chosen`. */
function keptOf(present: ScannerChoice, chosen: ScannerChoice): Record<string, unknown> {
  const isSameType = present.type === chosen.type;
  // With `listen`, `host` is the controller's own address, for which the screen has no field.
  const keepsHost = 'listen' in present && 'listen' in chosen;
  const applies = (key: string): boolean =>
    isSameType
      ? !addressKeys.includes(key) || (key === 'host' && keepsHost)
      : key === 'suffix' || carriedKeys.some((carried) => carried === key);
  return Object.fromEntries(
    Object.entries(present).filter(
      ([key, value]) => applies(key) && !isDeepStrictEqual(value, DEFAULTS[key]),
    ),
  );
}

/** Refuses a scanner whose settings are wrong, or whose path is no serial port. */
export function completed(
  { scanner: chosen, isFresh }: ChosenScanner,
  { settings, refuse }: Context,
): { scanner: ScannerChoice; carried: CarriedKey[] } {
  const present = settings.load().scanner;
  const kept = isFresh ? {} : keptOf(present, chosen);
  const scanner = { ...kept, ...chosen };
  const { error } = scannerSchema.safeParse(scanner);
  if (error) refuse(message('lines', { lines: complaintsOf(error, ['scanner']) }));
  const isPresentPath =
    present.type === 'serial' && scanner.type === 'serial' && scanner.path === present.path;
  if (scanner.type === 'serial' && !isPresentPath && !isSerialPort(scanner.path))
    refuse(message('setup.scanner.notASerialPort'));
  return { scanner, carried: carriedKeys.filter((key) => key in kept) };
}
