/** The keys of a job that are each right, and make no sense together. */

import { CODE_39, counterText, DECIMAL } from '../../machines/job/codes.ts';
import { highestOf, inCaseOf, type Job, roomFrom } from '../../machines/job/job.ts';
import { laneJobsOf, rowsApart, totalProblem } from '../../machines/job/lanes.ts';
import { message } from '../../machines/message.ts';
import { faultOf } from '../codes/gs1/identifiers.ts';

/** The count of a job with a list that has none of its own. */
export const WHOLE_LIST = 10_000_000;

export type Complain = (path: string, text: string) => void;

function checkWrap(job: Job, wrapTo: number, key: string, count: number, complain: Complain): void {
  // An order that filled the counter's whole round would end where it begins.
  const room = roomFrom(job, job.first) - (key === 'total' ? 1 : 0);
  if (wrapTo >= highestOf(job))
    complain('wrapTo', `must be below ${highestOf(job)}, the largest number that fits. Lower it.`);
  else if (job.step < 0 && job.first < wrapTo)
    complain('wrapTo', 'lies above first, so a run that counts down never comes to it. Lower it.');
  else if (room < count)
    complain(key, `is more than the ${room} numbers after which the counter repeats itself. Lower it.`);
}

function checkCounter(job: Job, complain: Complain): void {
  const { first, step, digits, total, wrapTo } = job;
  const [key, count] = total === undefined ? ['count', job.count] : ['total', total];
  const last = first + (count - 1) * step;
  const shown = (value: number): string =>
    job.alphabet === DECIMAL ? String(value) : counterText(value, job);
  if (job.alphabet.length ** digits > Number.MAX_SAFE_INTEGER)
    complain('digits', 'is too many for this alphabet. Move the part that never changes into the prefix.');
  else if (roomFrom(job, first) === 0)
    complain('first', `${shown(first)} does not fit in ${digits} digits. Lower it, or raise digits.`);
  else if (wrapTo !== undefined) checkWrap(job, wrapTo, key, count, complain);
  else if (last < 0)
    complain(
      key,
      `${count} stickers counting down from ${shown(first)} end below 0. Raise first, or lower ${key}.`,
    );
  else if (roomFrom(job, first) < count)
    complain(
      key,
      `${count} stickers end at ${shown(last)}, which does not fit in ${digits} digits. Lower ${key}, or raise digits.`,
    );
  if (job.checkDigit !== 'none' && job.checkDigit !== 'mod43' && job.alphabet !== DECIMAL)
    complain('checkDigit', 'needs a decimal counter. Remove it, or the alphabet.');
}

function checkMarkers(job: Job, complain: Complain): void {
  if (job.quality.size >= 10 ** job.markerDigits)
    complain(
      'quality.size',
      `${job.quality.size} does not fit in ${job.markerDigits} digits. Lower it, or raise digits.`,
    );
  const owners = new Map<string, string>();
  for (const [kind, text] of Object.entries(job.prefixes)) {
    if (job.markers === 'none' && (kind === 'newRoll' || kind === 'endRoll')) continue;
    const owner = owners.get(text);
    if (owner)
      complain(`prefixes.${kind}`, `"${text}" is already the ${owner} prefix. Give each kind its own.`);
    owners.set(text, kind);
  }
}

function checkCombinations(job: Job, hasList: boolean, complain: Complain): void {
  const isMod43 = job.checkDigit === 'mod43';
  const ofCounter = { wrapTo: job.wrapTo !== undefined, padded: !job.padded, checkDigit: isMod43 };
  for (const [key, isSet] of Object.entries(ofCounter))
    if (isSet && hasList)
      complain(key, 'is about a counter, and with a list the codes are taken as they are. Remove it.');
  const outside = [...job.prefixes.enumerated, ...job.alphabet].find(
    (character) => !CODE_39.includes(character),
  );
  if (isMod43 && outside)
    complain(
      'checkDigit',
      `mod43 is for Code 39, which has no "${outside}". Change the prefix or the alphabet.`,
    );
  if (isMod43 && job.gs1)
    complain('checkDigit', 'mod43 is for Code 39, and a GS1 code never is that. Remove it, or gs1.');
  const gtin = job.gs1?.gtin;
  const wrongGtin = gtin && faultOf('01', gtin);
  if (wrongGtin) complain('gs1.gtin', wrongGtin);
  if (job.markers === 'none' && job.endMarker === 'required')
    complain('endMarker', 'cannot be required with markers: none. Remove one of them.');
  if (job.total !== undefined && !job.continues)
    complain(
      'continues',
      'cannot be false with a total, since the rolls of an order follow each other. Remove it.',
    );
  if (job.record?.grade !== undefined && !job.grade)
    complain('record.grade', 'needs to know its scale. Add grade.scale.');
  if (job.record && job.record.grade === job.record.code)
    complain('record.grade', 'is the field of the code. Give the field of the grade.');
  if (job.record && job.record.grade === undefined && job.grade?.min !== undefined)
    complain(
      'record.grade',
      'is missing, so grade.min would fail every sticker. Give the field of the grade.',
    );
}

function checkLaneSeparator(job: Job, separator: string, complain: Complain): void {
  const fields = {
    record: job.record?.separator,
    grade: job.record?.grade ? undefined : job.grade?.separator,
  };
  for (const [key, other] of Object.entries(fields))
    if (other && (other.includes(separator) || separator.includes(other)))
      complain(
        'lanes.separator',
        `is also ${key}.separator, so a row cannot be parted. Set another in the reader, and here.`,
      );
  const counter = job.alphabet + (job.checkDigit === 'mod43' ? CODE_39 : DECIMAL);
  const texts = [...Object.values(job.prefixes), job.suffix, ...job.noRead];
  const inCase = inCaseOf(job, separator);
  if (texts.some((text) => text.includes(inCase)) || [...inCase].every((one) => counter.includes(one)))
    complain(
      'lanes.separator',
      "can be part of the job's codes, and would cut them in two. Set another in the reader, and here.",
    );
}

function checkLanes(job: Job, lanes: NonNullable<Job['lanes']>, hasList: boolean, complain: Complain): void {
  checkLaneSeparator(job, lanes.separator, complain);
  const apart = rowsApart(job);
  // A list without a count is as long as its lanes allow.
  const rows = job.total !== undefined ? 1 : hasList && job.count === WHOLE_LIST ? 2 : job.count;
  const last = laneJobsOf(job).at(-1) ?? job;
  if (job.wrapTo !== undefined)
    complain(
      'wrapTo',
      'cannot be used with lanes, which would come round to the numbers of the others. Remove it.',
    );
  else if (apart < rows)
    complain(
      'lanes.offset',
      `gives two lanes the same numbers. Down the web, set it to at least ${rows * Math.abs(job.step)}; across the web, to 1 with step: ${lanes.count}.`,
    );
  else if (hasList) return;
  else if (roomFrom(job, job.first) > 0 && roomFrom(last, last.first) === 0)
    complain(
      'lanes.offset',
      `begins lane ${lanes.count} at ${last.first}, which does not fit in ${job.digits} digits. Change it, or first or digits.`,
    );
  else if (job.total === undefined) checkCounter(lanes.offset * job.step > 0 ? last : job, complain);
  else {
    checkCounter({ ...job, total: 1 }, complain);
    const problem = totalProblem(job);
    if (problem !== null) complain('total', problem);
  }
}

export function checkJob(job: Job, hasList: boolean, complain: Complain): void {
  if (job.lanes) checkLanes(job, job.lanes, hasList, complain);
  else if (!hasList) checkCounter(job, complain);
  checkMarkers(job, complain);
  checkCombinations(job, hasList, complain);
}

export const CUT_BY_SCANNER = message('job.cutByScanner', {
  problem: message('settings.separatorCutsFields'),
});

export const CUTS_FIELDS =
  "also parts the fields of the job's grade or record, or its lanes, and would cut a scan in two. Choose another.";

export function cutsFields({ separator }: { separator?: string | undefined }, job: Job): boolean {
  return (
    !!separator && [job.grade, job.record, job.lanes].some((fields) => fields?.separator.includes(separator))
  );
}
