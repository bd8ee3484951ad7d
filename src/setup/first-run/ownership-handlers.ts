/**
 * The calls by which somebody takes ownership of a line and becomes its first supervisor. They must first prove that
 * they are at the line, by typing the set-up code or by scanning a barcode off their screen.
 */

import { randomUUID, timingSafeEqual } from 'node:crypto';
import * as z from 'zod';
import { saying } from '../../../machines/job/schema-messages.ts';
import { message } from '../../../machines/message.ts';
import { PIN, USER_NAME } from '../../settings/system-schema.ts';
import { hashPin, readUsers, writeUsers } from '../../settings/users.ts';
import { RateLimit } from '../../ui/server/rate-limit.ts';
import { type OwnershipCalls, SETUP_CODE_DIGITS } from '../../ui/setup/calls/first-run.ts';
import type { Handlers } from '../calls.ts';
import { noteOwned } from './setup-code.ts';

/** The limit is counted for each network address, so that a stranger's guesses never lock out the owner. */
const GUESSES_PER_MINUTE = 10;

interface Ownership {
  /** The set-up code, or null if nobody may take ownership. */
  code(): string | null;
  /** The proof by a scan. It is offered only while no line is using the scanner. */
  scans?: { barcodeOf(ticket: string): string; hasRead(barcode: string): boolean; listen(): void };
  onOwned(): void | Promise<void>;
}

export function ownershipHandlers(
  dataDir: string,
  { code, scans, onOwned }: Ownership,
): Handlers<OwnershipCalls> {
  const guesses = new RateLimit(GUESSES_PER_MINUTE, 60_000);
  const proofs = new Map<string, 'code' | 'scan'>();
  const ticket = z.string().regex(/^[\da-f]{32}$/);
  return {
    'claim.watch': {
      input: z.object({ ticket }),
      async answer({ ticket }) {
        if (code() === null) {
          const users = await readUsers(dataDir);
          return { isOpen: false, hasSupervisor: users.some(({ role }) => role === 'supervisor') };
        }
        const barcode = scans?.barcodeOf(ticket) ?? null;
        if (barcode !== null && scans?.hasRead(barcode)) proofs.set(ticket, 'scan');
        if (!proofs.has(ticket)) scans?.listen();
        return { isOpen: true, barcode, isProven: proofs.has(ticket) };
      },
    },
    'claim.code': {
      input: z.object({ ticket, code: z.string().length(SETUP_CODE_DIGITS).regex(/^\d+$/) }),
      answer({ ticket, code: guess }, { sender, refuse }) {
        const right = code() ?? refuse(message('setup.ownership.taken'));
        if (!guesses.take(sender)) refuse(message('signIn.tooManyTries'));
        if (!timingSafeEqual(Buffer.from(guess), Buffer.from(right)))
          refuse(message('setup.ownership.wrongCode'));
        proofs.set(ticket, 'code');
        return null;
      },
    },
    'claim.supervisor': {
      input: z.object({
        ticket,
        name: z.string().trim().max(64),
        pin: z.string().regex(PIN, saying('setup.input.notAPin')),
      }),
      writes: true,
      async answer({ ticket, name, pin }, { sender, refuse, change }) {
        if (code() === null) refuse(message('setup.ownership.taken'));
        const proof = proofs.get(ticket) ?? refuse(message('setup.ownership.unproven'));
        if (!USER_NAME.test(name)) refuse(message('setup.ownership.badName'));
        const user = { name, role: 'supervisor', pin: await hashPin(pin), slate: randomUUID() } as const;
        // The user is written first. In the other order, a power cut could leave a line that has an owner but nobody
        // who can sign in.
        await change('claim', { name, proof, from: sender }, () => writeUsers(dataDir, [user]));
        await noteOwned(dataDir);
        await onOwned();
        return null;
      },
    },
  };
}
