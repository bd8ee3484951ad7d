/** When each shift begins and ends. */

import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { clip, printable } from '../../base/text.ts';

/**
 * The start and the end of the shift that contains a time. Shifts follow the local clock, so the one in which summer
 * time begins is an hour shorter.
 */
export function shiftAround(time: number, starts: string[]): [from: number, to: number] {
  const day = new Date(time);
  const all = [-1, 0, 1].flatMap((days) =>
    starts.map((start) => {
      const [hours, minutes] = start.split(':').map(Number);
      return new Date(day.getFullYear(), day.getMonth(), day.getDate() + days, hours, minutes).getTime();
    }),
  );
  return [
    Math.max(...all.filter((start) => start <= time)),
    Math.min(...all.filter((start) => start > time)),
  ];
}

/**
 * Gives a time within the shift that a person has named: `now`, `last`, or a date and time. That is local time unless
 * it has an offset.
 */
export function parseShift(text: string, starts: string[], now: number): number {
  if (text === 'now') return now;
  if (text === 'last') return shiftAround(now, starts)[0] - 1;
  const [, day] = /^(\d{4}-\d\d-\d\d)[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?$/.exec(text) ?? [];
  const time = Date.parse(text.replace(' ', 'T'));
  // Date would take the 30th of February for a day in March.
  if (day && !Number.isNaN(time) && new Date(day).toISOString().startsWith(day)) return time;
  throw new UserError(message('report.noSuchShift', { text: printable(clip(text, 40)) }));
}
