/** What a good roll looks like. */
export interface Job {
  prefixes: { newRoll: string; enumerated: string; quality: string; endRoll: string };
  digits: number;
  first: number;
  count: number;
  step: number;
  quality: { size: number; stopAt: 'first' | 'last' };
}

export type MarkedKind = keyof Job['prefixes'];

export function formatCode(job: Job, kind: MarkedKind, number: number): string {
  return job.prefixes[kind] + String(number).padStart(job.digits, '0');
}

/** The code that belongs at a place in the run. Places count from 0, whichever way the numbers go. */
export function codeAt(job: Job, place: number): string {
  return formatCode(job, 'enumerated', job.first + place * job.step);
}

/** Where a number belongs in the run, or -1 for one that is not the job's. */
export function placeOf(job: Job, number: number): number {
  const place = (number - job.first) / job.step;
  // Adding 0 turns the -0 of a run that counts down into 0.
  return Number.isInteger(place) && place >= 0 && place < job.count ? place + 0 : -1;
}
