/** Turns a scan into a sticker: its kind, its number and its grade. */

import type { Job } from '../../machines/job/job.ts';
import type { Sticker } from '../../machines/job/sticker.ts';
import { type Message, message } from '../../machines/message.ts';
import { clip } from '../base/text.ts';
import { type Fields, fieldsOf, isNoRead } from './fields.ts';
import { matchCode, matchScan, normalise } from './formats.ts';
import { layoutHint } from './keyboard-layouts.ts';
import { mismatchOf } from './mismatch.ts';
import type { Scan } from './scan.ts';

/** How much of a bad code goes into messages. The journal keeps the whole text. */
const SHOWN_LENGTH = 80;

const USUAL_NO_READ = /^(nr|no[ _-]?read)$/i;

type Flaw = NonNullable<Sticker['flaw']>;

/** Says why a scan is a bad code. */
function detailOf({ code, missingField }: Fields, { text, layout }: Scan, job: Job): Message {
  // The whole scan is retyped and not only its code, because a wrong layout also changes the separator of the fields.
  const fits = (retyped: string): boolean => matchScan(fieldsOf({ text: retyped }, job).code, job) !== null;
  const hint = layout && text.length <= SHOWN_LENGTH ? layoutHint(text, layout, fits) : null;
  const unread = USUAL_NO_READ.test(code) ? message('code.unreadable') : null;
  return hint ?? unread ?? missingField ?? mismatchOf(code, job);
}

function flawOf(fields: Fields, read: Scan, job: Job): Flaw {
  if (fields.code === '' || isNoRead(fields.code, job)) return { reason: 'no-read' };
  return {
    reason: 'bad-code',
    // Working out the detail takes longer than deciding to stop. As a getter, it runs only after the run output has
    // dropped.
    get detail() {
      return detailOf(fields, read, job);
    },
  };
}

/** Says what a scan is, by the formats of a job. */
export function toSticker(read: Scan, job: Job, scan: number, time: number): Sticker {
  const { text, problem } = read;
  const fields = fieldsOf(read, job);
  const { code, quality, missingField } = fields;
  const match = (problem ?? missingField) === undefined ? matchScan(code, job) : null;
  const sticker: Sticker = match
    ? { kind: match.kind, scan, text, code: match.code, number: match.number, time }
    : badSticker(
        text,
        scan,
        time,
        problem ? { reason: 'bad-code', detail: problem } : flawOf(fields, read, job),
      );
  if (quality !== undefined) sticker.quality = quality;
  return sticker;
}

/**
 * The sticker that a person means by a typed code. They may type it as the scanner sends it, or as the messages spell
 * it.
 */
export function namedSticker(text: string, job: Job): Sticker {
  const code = normalise(text, job);
  const match =
    matchCode(code, job) ??
    matchScan(text, job) ??
    // A check character that is a space cannot be seen, so people leave it out.
    (job.checkDigit === 'mod43' ? matchCode(`${code} `, job) : null) ??
    matchScan(fieldsOf({ text }, job).code, job);
  return match ? { ...match, scan: 0, text, time: 0 } : badSticker(text, 0, 0, { reason: 'bad-code' });
}

export function badSticker(text: string, scan: number, time: number, flaw: Flaw): Sticker {
  return { kind: 'bad', scan, text, code: clip(text, SHOWN_LENGTH), number: -1, time, flaw };
}
