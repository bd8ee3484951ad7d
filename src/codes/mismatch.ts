/** Says why a scan is none of a job's codes. A setting is named only if the scan would be right with it. */
import { checkDigitOf, DECIMAL, formatCode } from '../../machines/job/codes.ts';
import { inAnyCase, indexInRoll, type Job, stepsTo } from '../../machines/job/job.ts';
import { counterEnd, gs1Of, markersOf, matchCode, matchScan, NO_SERIAL, normalise } from './formats.ts';
import { GS } from './gs1/elements.ts';

/** The search for a lost GS holds up the scans that follow. */
const LONGEST_SEARCHED = 100;
const SEND_GS = 'Check that the scanner sends the GS between fields.';

/** The code from which a scan differs only in letter case, if there is one. */
function rightCaseOf(text: string, job: Job): string | null {
  if (job.case === 'any') return null;
  const match = matchScan(text, inAnyCase(job));
  return match && formatCode(job, match.kind, match.number);
}

function serialLacksGs(text: string, job: Job): boolean {
  if (text.length > LONGEST_SEARCHED || text.includes(GS, 1) || text.includes('://')) return false;
  for (let at = text.indexOf('21') + 3; at > 2 && at < text.length - 2; at++)
    if (matchScan(text.slice(0, at) + GS + text.slice(at), job)) return true;
  return false;
}

function paddingHint(code: string, job: Job): string | undefined {
  const match = matchCode(code, { ...job, padded: !job.padded });
  if (!match) return undefined;
  const steps = stepsTo(job, match.number);
  const isOfJob = job.continues ? Number.isInteger(steps) && steps >= 0 : indexInRoll(job, match.number) >= 0;
  if (!isOfJob) return undefined;
  return job.padded
    ? `The number must have exactly ${job.digits} digits. If the codes are printed without leading zeros, set padded: false.`
    : 'The number has leading zeros. If the codes are printed with them, set padded: true.';
}

function counterMismatch(code: string, job: Job): string {
  const { prefixes, digits, padded, checkDigit, suffix, alphabet } = job;
  if (!code.startsWith(prefixes.enumerated)) {
    const markers =
      job.markers === 'none' ? [prefixes.enumerated, prefixes.quality] : Object.values(prefixes);
    return `A code begins with one of ${markers.join(', ')}.`;
  }
  const start = prefixes.enumerated.length;
  const end = counterEnd(code, job);
  if (!padded && end - start > 1 && code.charAt(start) === alphabet.charAt(0))
    return "The job's numbers have no leading zeros.";
  if (checkDigit !== 'none' && end >= 0) {
    const due = checkDigitOf(code.slice(0, end), job);
    if (due !== '' && code.charAt(end) !== due)
      return due === ' ' ? 'Its check character should be a space.' : `Its check digit should be ${due}.`;
  }
  if (checkDigit === 'mod43' && matchCode(`${code} `, job))
    return 'Its check character, a space, is missing. Check that the scanner sends spaces at the end of a code.';
  const parts = [
    `${padded ? 'exactly' : 'at most'} ${digits} ${alphabet === DECIMAL ? 'digits' : `of the characters ${alphabet}`}`,
    ...(checkDigit === 'none' ? [] : ['a check digit']),
    ...(suffix ? [suffix] : []),
  ];
  return `${prefixes.enumerated ? `${prefixes.enumerated} must be followed by` : 'A code must be'} ${parts.join(', then ')}.`;
}

function codeMismatch(code: string, job: Job): string {
  const padding = job.codes ? undefined : paddingHint(code, job);
  if (padding) return padding;
  const marker = markersOf(job)
    .map((kind) => job.prefixes[kind])
    .find((prefix) => prefix !== '' && code.startsWith(prefix));
  if (marker !== undefined) return `${marker} must be followed by exactly ${job.markerDigits} digits.`;
  if (!job.codes) return counterMismatch(code, job);
  const lacksZeros = /^0+\d+$/.test(code) && job.codes.rowOf(code.replace(/^0+/, '')) > 0;
  return lacksZeros
    ? `The job's list has it without its leading zeros: set list.width to ${code.length}.`
    : "It is not on the job's list.";
}

export function mismatchOf(text: string, job: Job): string {
  const right = rightCaseOf(text, job);
  if (right !== null)
    return `It differs from ${right} only in letter case. The scanner may be changing the case: check its settings.`;
  const code = normalise(text, job);
  if (!job.gs1) return codeMismatch(code, job);
  if (serialLacksGs(text, job)) return `The GS1 serial number (21) runs into another element. ${SEND_GS}`;
  const { serial, fault } = gs1Of(text, job);
  if (serial !== undefined) return codeMismatch(serial, job);
  // Past the GTIN, a 21 may be the serial number's identifier, which the element before it has swallowed.
  return (
    fault ?? (/^01\d{14}.{3,}21/.test(code) && !code.includes(GS) ? `${NO_SERIAL} ${SEND_GS}` : NO_SERIAL)
  );
}
