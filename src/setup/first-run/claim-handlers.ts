/** Gives a line its first supervisor, on proof of standing at it: the code from its card, or a scan. */

import { randomUUID, timingSafeEqual } from 'node:crypto';
import * as z from 'zod';
import { saying } from '../../../machines/job/schema-messages.ts';
import { message } from '../../../machines/message.ts';
import { PIN, USER_NAME } from '../../settings/system-schema.ts';
import { hashPin, readUsers, writeUsers } from '../../settings/users.ts';
import { RateLimit } from '../../ui/server/rate-limit.ts';
import { CLAIM_CODE_DIGITS, type ClaimCalls } from '../../ui/setup/calls/first-run.ts';
import type { Handlers } from '../calls.ts';
import { closeClaim } from './claim-code.ts';

/** For each address, so that a stranger's guesses never use up the owner's. */
const GUESSES_PER_MINUTE = 10;

interface Claim {
  /** Null while the line cannot be claimed. */
  code(): string | null;
  /** Only where no line has the scanner. */
  scans?: { barcodeOf(ticket: string): string; hasRead(barcode: string): boolean; listen(): void };
  onClaimed(): void | Promise<void>;
}

export function claimHandlers(dataDir: string, { code, scans, onClaimed }: Claim): Handlers<ClaimCalls> {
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
      input: z.object({ ticket, code: z.string().length(CLAIM_CODE_DIGITS).regex(/^\d+$/) }),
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
        // The user comes first: a power cut must not leave the line closed with nobody to sign in.
        await change('claim', { name, proof, from: sender }, () => writeUsers(dataDir, [user]));
        await closeClaim(dataDir);
        await onClaimed();
        return null;
      },
    },
  };
}
