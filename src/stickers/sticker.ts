import type { Job, MarkedKind } from '../../machines/job.ts';
import type { Sticker } from '../../machines/sticker.ts';
import { layoutNames, retype } from '../scanner/hid/layouts.ts';
import type { Scan } from '../scanner/scan.ts';
import { clip } from '../text.ts';

/** How much of a bad code goes into messages. The journal keeps the whole text. */
const SHOWN_LENGTH = 80;

/** The commonest kind comes first. */
const KINDS: MarkedKind[] = ['enumerated', 'quality', 'newRoll', 'endRoll'];
const AIM_IDENTIFIER = /^\][A-Za-z][0-9A-Za-z]/;
const DIGITS = /^[0-9]+$/;
const ASCII = /^[ -~]*$/;
const NO_READ = /^(nr|no[ _-]?read)$/i;

function normalise(text: string): string {
  // Outside ASCII, capitals can turn one character into another: "ſ" into "S".
  return ASCII.test(text) ? text.replace(AIM_IDENTIFIER, '').toUpperCase() : '';
}

function kindOf(code: string, job: Job): MarkedKind | undefined {
  return KINDS.find((kind) => {
    const prefix = job.prefixes[kind];
    return (
      code.length === prefix.length + job.digits &&
      code.startsWith(prefix) &&
      DIGITS.test(code.slice(prefix.length))
    );
  });
}

function diagnose({ text, layout }: Scan, job: Job): string {
  if (layout && text.length <= SHOWN_LENGTH) {
    const better = layoutNames.find((other) => kindOf(normalise(retype(text, layout, other)), job));
    if (better)
      return `With the ${better} keyboard layout it reads ${retype(text, layout, better)}: set scanner.layout to ${better}.`;
  }
  if (NO_READ.test(text)) return 'The scanner saw a sticker that it could not read.';
  const code = normalise(text);
  const prefix = Object.values(job.prefixes).find((known) => code.startsWith(known));
  if (prefix !== undefined) return `${prefix} must be followed by exactly ${job.digits} digits.`;
  return `A code begins with one of ${Object.values(job.prefixes).join(', ')}.`;
}

/** Says what a scan is, by the formats of a job. */
export function toSticker(read: Scan, job: Job, scan: number, time: number): Sticker {
  const { text } = read;
  const code = normalise(text);
  const kind = read.problem === undefined ? kindOf(code, job) : undefined;
  const sticker: Sticker = kind
    ? { kind, scan, text, code, number: Number(code.slice(-job.digits)), time }
    : badSticker(text, scan, time, { reason: 'bad-code', detail: read.problem ?? diagnose(read, job) });
  if (read.quality !== undefined) sticker.quality = read.quality;
  return sticker;
}

export function badSticker(
  text: string,
  scan: number,
  time: number,
  flaw: NonNullable<Sticker['flaw']>,
): Sticker {
  return { kind: 'bad', scan, text, code: clip(text, SHOWN_LENGTH), number: -1, time, flaw };
}
