/** The settings of the Pi itself, which only the SD card image applies. */

import * as z from 'zod';
import { saying } from '../../machines/job/schema-messages.ts';
import { roles } from './roles.ts';

export const USER_NAME = /^[\p{L}\p{N}][\p{L}\p{N} ._-]{0,63}$/u;
export const PIN = /^\d{4,12}$/;
/** Once the Pi has stored a PIN, it writes this word into the settings file in its place. */
export const PIN_TAKEN = 'taken';

export const hostName = z.string().regex(/^[\w.:-]{1,253}$/, saying('value.notHostOrAddress'));
const address = z.ipv4(saying('value.notAddress'));

function isTimeZone(timeZone: string): boolean {
  if (timeZone === 'UTC') return true;
  // Intl also accepts "+01:00" and "europe/berlin", but the operating system understands neither.
  if (!/^[A-Z][A-Za-z_]+(\/[A-Z][\w+-]+)+$/.test(timeZone)) return false;
  try {
    return new Intl.DateTimeFormat('en', { timeZone }) !== null;
  } catch {
    return false;
  }
}

const user = z
  .strictObject({
    name: z
      .string()
      .regex(USER_NAME, saying('settings.notUserName'))
      .describe('1 to 64 letters, digits, spaces, "-", "_" or ".".'),
    role: z.enum([...roles, 'removed']).describe('With removed, the user is deleted.'),
    pin: z
      .unknown()
      .refine((pin) => pin === PIN_TAKEN || PIN.test(String(pin)), saying('settings.notPin'))
      .optional()
      .describe(
        '4 to 12 digits, in quotes. The Pi stores it and writes "taken" here. A new one replaces the old.',
      ),
  })
  // The PIN is dropped here, because the loaded settings are printed and written to the journal.
  .transform(({ name, role }) => ({ name, role }));

export const systemShape = {
  hostname: z
    .string()
    .regex(/^[a-z\d]([a-z\d-]{0,61}[a-z\d])?$/i, saying('value.notHostname'))
    .default('rollcall')
    .describe('The Pi also answers as NAME.local.'),
  address: z
    .cidrv4(saying('value.notAddressWithPrefix'))
    .optional()
    .describe('For the wired network, in IPv4, such as 192.0.2.10/24. By default from DHCP.'),
  gateway: address.optional().describe('The router, with a fixed address.'),
  dns: z.array(address).max(4).optional().describe('The name servers.'),
  timeServer: hostName.optional().describe("By default from DHCP, or Debian's."),
  timeZone: z
    .string()
    .refine(isTimeZone, saying('settings.notTimeZone'))
    .default('UTC')
    .describe('For reports and shifts, such as Europe/Berlin.'),
  users: z.array(user).max(500).optional().describe('Who can sign in.'),
  sshKeys: z
    .array(
      z
        .string()
        .regex(/^(ssh|ecdsa|sk)-[\w@.-]+ AAAA[\w+/]{40,}=*( [^\p{Cc}]*)?$/u, saying('settings.notSshKey')),
    )
    .max(10)
    .optional()
    .describe(
      'Public keys for root. There is no password, and without a key SSH is off. Each Pi makes its own host key.',
    ),
};

export const systemSchema = z.strictObject(systemShape);
export type SystemSettings = z.output<typeof systemSchema>;
