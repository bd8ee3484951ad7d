/** Jobs that between them use every feature of the engine, as they would be written in a job file. */
import { formatCode } from '../../machines/job/codes.ts';
import { highestOf, numberAt } from '../../machines/job/job.ts';
import { laneJobsOf } from '../../machines/job/lanes.ts';

const rule = (when, outcome = 'stop') => ({ code: `R-${outcome}`, when, outcome, reason: 'Look.' });
const grade = { scale: 'A-F', separator: ';' };
const gradeRules = [
  rule({ atLeast: 2, ofLast: 30, where: { field: 'quality', operator: 'below', value: 'C' } }),
  rule({ field: 'code', operator: 'endsWith', value: '7' }, 'warn'),
];
const GTIN = '04012345678901';

export const jobKinds = [
  {},
  { continues: true },
  { recheck: 'required' },
  { markers: 'none' },
  { markers: 'none', continues: true, count: 12, stopAtEnd: true },
  { markers: 'reversed', stopAtEnd: true },
  { count: 12, continues: true, total: 40 },
  { count: 4, continues: true, total: 4 },
  { count: 9, stopAtEnd: true, leadIn: 2 },
  { first: 9985, wrapTo: 1, continues: true },
  { copies: 2 },
  { copies: 3, count: 8, markers: 'none', continues: true, stopAtEnd: true, grade: { ...grade, min: 'C' } },
  { first: 90, step: -3, endMarker: 'required', stopAtEnd: true },
  { checkDigit: 'mod43', padded: false },
  { quality: { size: 3, stopAt: 'last' } },
  { quality: { size: 3, inRun: false } },
  { noRead: ['NR'], faults: { gap: 'warn', 'no-read': 'warn' } },
  { faults: { duplicate: 'warn', 'bad-code': 'warn', 'out-of-order': 'warn' }, noRead: ['NR'] },
  { faults: { 'bad-code': 'mark', gap: 'mark' }, maxMarked: 1 },
  { gs1: { gtin: GTIN } },
  { grade: { ...grade, min: 'C' } },
  { grade: { ...grade, min: 'C' }, copies: 2 },
  { rules: [rule({ field: 'good', operator: 'above', value: 20 })] },
  { grade, rules: gradeRules },
  { grade, rules: gradeRules, copies: 2 },
  { lanes: { count: 4, offset: 100 } },
  { lanes: { count: 2, offset: 1 }, step: 2, count: 12, continues: true, stopAtEnd: true },
  { lanes: { count: 2, offset: 1 }, step: 2, count: 12, continues: true, markers: 'none' },
  { lanes: { count: 3, offset: 100 }, copies: 2, quality: { size: 3 } },
  { lanes: { count: 2, offset: 100 }, grade: { ...grade, min: 'C' }, rules: gradeRules },
].map((written) => ({ count: 30, ...written }));

/** The codes that lie side by side on a faultless web, `position` stickers after the job's first. */
export function codesAt(job, position) {
  return laneJobsOf(job).map((lane) => {
    const number = Math.abs(numberAt(lane, Math.floor(position / job.copies)));
    const code = formatCode(lane, 'enumerated', Math.min(number, highestOf(lane)));
    return job.gs1 ? `01${GTIN}21${code}` : code;
  });
}

/** What the scanner sends for a row of codes. A single code stands for the same code in every lane. */
export function scanOf(job, codes, isPoor = false) {
  const row = typeof codes === 'string' ? laneJobsOf(job).map(() => codes) : codes;
  const graded = (code, lane) => (job.grade ? `${code};${isPoor && lane === 0 ? 'D' : 'B'}` : code);
  return row.map(graded).join(',');
}
