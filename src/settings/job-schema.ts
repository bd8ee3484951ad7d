import * as z from 'zod';
import { counterValue, DECIMAL } from '../../machines/job/codes.ts';
import { floorOf } from '../../machines/job/grades.ts';
import { inAnyCase, type Job } from '../../machines/job/job.ts';
import { MAX_LANES } from '../../machines/job/lanes.ts';
import { type Reason, reasons, reasonsWhere } from '../../machines/job/reasons.ts';
import { compileRules } from '../../machines/job/site-rules.ts';
import { MAX_MARKED } from '../../machines/roll/marking.ts';
import { parseGrade } from '../codes/grade.ts';
import { saying } from './complaints.ts';
import { type Complain, checkJob, WHOLE_LIST } from './job-checks.ts';
import { rulesSchema, withoutBands } from './rules-schema.ts';

export const MAX_COUNT = 10_000_000;
export const MAX_TOTAL = 1_000_000_000;
const MAX_OFFSET = 10 ** 14;
const field = z.int().min(1).max(100);
/** The name of the job in the line's own settings. */
export const LINE_JOB = 'default';

const alphabets: Record<string, string> = {
  decimal: DECIMAL,
  hex: `${DECIMAL}ABCDEF`,
  base36: `${DECIMAL}ABCDEFGHIJKLMNOPQRSTUVWXYZ`,
};

const fixedText = z.string().regex(/^[!-\\^-~]{0,64}$/, saying('value.notFixedText'));

const ALPHABET_RULE =
  'must be decimal, hex or base36, or the digits and letters of the counter, each once and the lowest first.';
const hasEachOnce = (text: string): boolean => new Set(text).size === text.length;

const outcome = z.enum(['stop', 'warn', 'mark']).optional();
const withoutSticker = z
  .enum(['stop', 'warn'], 'must be stop or warn, since it has no sticker to mark.')
  .optional();
const alwaysStops = z
  .literal('stop', 'always stops the line, since no sticker can be vouched for. Remove it.')
  .optional();

/** The faults that a job may turn into warnings. */
export const warnable = reasonsWhere(({ mayRunOn }) => mayRunOn);
const faults: Record<string, z.ZodType<Job['faults'][Reason]>> = Object.fromEntries([
  ...warnable.map((reason) => [reason, reasons[reason].mayRunOn === 'mark' ? outcome : withoutSticker]),
  ...reasonsWhere(({ kind }) => kind === 'condition').map((reason) => [reason, alwaysStops]),
]);

const listSchema = z.strictObject({
  file: z
    .string()
    .min(1)
    .max(1024)
    .describe(
      'Text, CSV or .xlsx: up to 1,000,000 codes of 100 ASCII characters, in 256 MiB. With gs1, serial numbers or whole codes.',
    ),
  column: z.coerce
    .string()
    .min(1)
    .max(100)
    .optional()
    .describe("The heading or number of the codes' column, where that is not plain."),
  skip: z
    .int()
    .min(0)
    .max(100)
    .optional()
    .describe('The lines before the first code, where that is not plain.'),
  sheet: z.coerce
    .string()
    .min(1)
    .max(100)
    .optional()
    .describe('The name or number of the sheet, in a workbook that has several.'),
  width: z
    .int()
    .min(0)
    .max(100)
    .optional()
    .describe('Puts back leading zeros up to this width; 0 takes numbers as they are.'),
});

export type ListSettings = z.output<typeof listSchema>;

/**
 * A job whose list, if it has one, is still to be read. `first` is then 0 for "the last row", and with `isCaseOpen`
 * the job is `exact` only if the list turns out to mix cases.
 */
export type JobSettings = Job & { list?: ListSettings; isCaseOpen?: true };

const shape = z.strictObject({
  case: z
    .enum(['exact', 'any'])
    .optional()
    .describe(
      'Whether letter case matters. By default exact with gs1 or a list that mixes cases, and otherwise any.',
    ),
  prefixes: z
    .strictObject({
      newRoll: fixedText.default('XX').describe('The marker that opens a roll.'),
      enumerated: fixedText
        .default('NN')
        .describe('A numbered sticker, which is prefix, counter, check digit and suffix.'),
      quality: fixedText.default('QC').describe('A sticker of a QC block.'),
      endRoll: fixedText.default('EE').describe('The marker that ends a roll.'),
    })
    .prefault({})
    .describe('What each kind of code begins with: up to 64 ASCII characters, or none.'),
  digits: z.int().min(1).max(15).default(4).describe('The width of the counter.'),
  markerDigits: z
    .int()
    .min(1)
    .max(15)
    .optional()
    .describe('The width of the decimal number on markers and QC stickers. By default digits.'),
  alphabet: z
    .string()
    .transform((name) => (Object.hasOwn(alphabets, name) ? (alphabets[name] ?? '') : name))
    .refine((text) => /^[0-9A-Za-z]{2,62}$/.test(text) && hasEachOnce(text), ALPHABET_RULE)
    .default(DECIMAL)
    .describe("decimal (the default), hex, base36, or the counter's characters from the lowest."),
  suffix: fixedText.default('').describe('Fixed text after the counter.'),
  checkDigit: z
    .enum(['none', 'gs1', 'luhn', 'mod43'])
    .default('none')
    .describe(
      "gs1 (as in EAN and SSCC) and luhn are over the digits directly before it; Code 39's mod43 is over all before it.",
    ),
  padded: z
    .boolean()
    .default(true)
    .describe('With false the counter has no leading zeros, as in TK9 and TK10, and digits is the most.'),
  gs1: z
    .strictObject({
      gtin: z
        .string()
        .regex(/^(\d{8}|\d{12,14})$/, saying('value.notGtin'))
        .transform((gtin) => gtin.padStart(14, '0'))
        .optional()
        .describe('In quotes. A code with another GTIN is bad.'),
    })
    .optional()
    .describe(
      'Even as {}, takes the serial number (AI 21) of a GS1 code for the code. The scanner must send GS, or brackets.',
    ),
  list: listSchema.optional().describe('The run is the codes of a file, in their order.'),
  first: z
    .union(
      [z.int().min(0), z.string().max(15)],
      'must be a whole number from 0, or the counter in quotes, such as "00A0".',
    )
    .optional()
    .describe('The first number, by default 1; with a list, a row. Put one that is not decimal in quotes.'),
  count: z
    .int()
    .min(1)
    .max(MAX_COUNT)
    .optional()
    .describe('Numbers in a roll. By default 9999, or the whole list.'),
  step: z
    .int()
    .refine((step) => step !== 0, 'cannot be 0. Use 1 to count up, or -1 to count down.')
    .default(1)
    .describe('A negative one counts down from first.'),
  wrapTo: z
    .int()
    .min(0)
    .optional()
    .describe(
      'The number that follows the largest one that digits can hold. Counting down, the largest follows it.',
    ),
  copies: z
    .int()
    .min(1)
    .max(100)
    .default(1)
    .describe('Each number comes so many times in a row. One too few is a gap, one too many a duplicate.'),
  total: z
    .int()
    .min(1)
    .max(MAX_TOTAL)
    .optional()
    .describe(
      'Numbers in the whole order. The last roll may be shorter, and its end stops the line with order-complete.',
    ),
  record: z
    .strictObject({
      separator: z
        .string()
        .regex(/^[ -~]{1,8}$/, 'must be 1 to 8 ASCII characters, and no Tab, which ends a code.')
        .describe('Between the fields.'),
      code: field.describe('The field that holds the code, from 1.'),
      grade: field.optional().describe('The field that holds the grade.'),
    })
    .optional()
    .describe('For a reader that sends each scan as fields.'),
  lanes: z
    .strictObject({
      count: z.int().min(1).max(MAX_LANES).describe('Lanes across the web. Each is a roll of its own.'),
      offset: z
        .int()
        .min(-MAX_OFFSET)
        .max(MAX_OFFSET)
        .default(1)
        .describe("How far a lane's numbers lie beyond those of the lane before. step is from row to row."),
      separator: z
        .string()
        .regex(/^[ -~]{1,8}$/, 'must be 1 to 8 ASCII characters, and no Tab, which ends a code.')
        .default(',')
        .describe('Between the codes of a row.'),
    })
    .optional()
    .describe('For a reader that sends a whole row in one scan, with its codes in any order.'),
  continues: z
    .boolean()
    .optional()
    .describe(
      'Each roll begins where the one before ended. By default with a list, a total, or markers: none.',
    ),
  markers: z
    .enum(['forward', 'reversed', 'none'])
    .default('forward')
    .describe(
      'With reversed, the end marker opens the roll, the new-roll marker ends it, and QC blocks count down. With none, the first number opens a roll, and after count the next one opens.',
    ),
  endMarker: z
    .enum(['optional', 'required'])
    .default('optional')
    .describe('With required, the verdict waits for it, and a roll without one is no-end-marker.'),
  recheck: z
    .enum(['optional', 'required'])
    .default('optional')
    .describe(
      'With required, a mend counts only once a forward pass has run over it. With optional, a replacement shown to the scanner counts.',
    ),
  stopAtEnd: z.boolean().default(false).describe('Stops with end-of-roll when the verdict is given.'),
  leadIn: z
    .int()
    .min(0)
    .max(10_000)
    .default(0)
    .describe(
      'Stickers of waste to pass over before a marker. After a roll with no end marker, only bad codes are waste.',
    ),
  noRead: z
    .preprocess(
      (texts) => [texts].flat(),
      z
        .array(
          z
            .string()
            .regex(/^[ -~]{1,64}$/, 'must be 1 to 64 ASCII characters.')
            .toUpperCase(),
        )
        .max(10),
    )
    .default([])
    .describe("The scanner's text for a failed read, in any case, or a list of them. It makes a no-read."),
  grade: z
    .strictObject({
      scale: z.enum(['A-F', '0-4', '0-100']).describe('On A-F, A is stored as 4, and E and F as 0.'),
      separator: z
        .string()
        .regex(/^[ -~]{0,8}$/, 'must be at most 8 ASCII characters, and no Tab, which ends a code.')
        .default(',')
        .describe('Between code and grade. With letters it may be empty.'),
      min: z.coerce
        .string()
        .optional()
        .describe('A lower grade, or none, is low-quality. On the scale 0-4 it may be a letter.'),
    })
    .optional()
    .describe('For a reader that appends a grade.'),
  quality: z
    .strictObject({
      size: z.int().min(1).max(1000).default(10).describe('Stickers in a block.'),
      stopAt: z
        .enum(['first', 'last'])
        .default('first')
        .describe('The sticker of the block that stops the line.'),
      inRun: z
        .boolean()
        .default(true)
        .describe('With false, a block inside the run is misplaced-quality-block.'),
    })
    .prefault({})
    .describe('The QC block.'),
  faults: z
    .strictObject(faults)
    .prefault({})
    .describe(
      'Sets a reason to stop, the default, warn or mark. With warn the line runs on, and a defect still fails the roll. With mark, gpio.mark pulses as well.',
    ),
  maxMarked: z
    .int()
    .min(1)
    .max(100)
    .optional()
    .describe(
      `So many stickers in a row are marked, and the next defect stops the line. By default ${MAX_MARKED}.`,
    ),
  rules: rulesSchema
    .prefault([])
    .describe("The plant's own conditions. The site's, the line's and the job's add up, in that order."),
});

type Shape = z.output<typeof shape>;

function firstOf({ first, alphabet, list, step }: Shape, complain: Complain): number {
  if (first === undefined) return list && step < 0 ? 0 : 1;
  if (typeof first === 'number') {
    if (!list && alphabet !== DECIMAL && first > 9)
      complain('first', 'is a number, and the counter is not decimal. Put it in quotes, as it is printed.');
    return first;
  }
  const characters = list ? DECIMAL : alphabet;
  const value = hasEachOnce(characters.toUpperCase())
    ? counterValue(first.toUpperCase(), characters.toUpperCase())
    : counterValue(first, characters);
  if (value < 0)
    complain(
      'first',
      `must be made of the characters ${characters}. Give the counter alone, without the text around it.`,
    );
  return Math.max(value, 0);
}

function gradeOf({ grade }: Shape, complain: Complain): Pick<Job, 'grade'> {
  if (!grade) return {};
  const { scale, separator } = grade;
  const least = (text: string): number | undefined =>
    parseGrade(text, scale) ?? (scale === '0-4' ? floorOf(text) : undefined);
  const min = grade.min === undefined ? undefined : least(grade.min);
  if (grade.min !== undefined && min === undefined)
    complain('grade.min', `is no grade on the scale ${scale}. Use one that is.`);
  if (separator === '' && scale !== 'A-F')
    complain(
      'grade.separator',
      'is empty, so a number would run into the code. Set one in the scanner, and here.',
    );
  return { grade: { scale, separator, ...(min !== undefined && { min }) } };
}

function rulesOf({ rules, grade }: Shape): Job['rules'] {
  const result =
    grade?.scale === '0-4' ? rules : rules.map((rule) => ({ ...rule, when: withoutBands(rule.when) }));
  compileRules(result);
  return result;
}

export const jobSchema = shape.transform((input, context): JobSettings => {
  const complain: Complain = (path, message) =>
    context.addIssue({ code: 'custom', path: path.split('.'), message });
  const { list, gs1, case: asked = gs1 && 'exact', grade: _, lanes, ...rest } = input;
  const written: JobSettings = {
    name: LINE_JOB,
    case: 'exact',
    ...rest,
    rules: rulesOf(input),
    markerDigits: input.markerDigits ?? input.digits,
    first: firstOf(input, complain),
    count: input.count ?? (list ? WHOLE_LIST : 9999),
    continues:
      input.continues ?? (list !== undefined || input.total !== undefined || input.markers === 'none'),
    ...gradeOf(input, complain),
    ...(gs1 && { gs1: gs1.gtin ? { gtin: gs1.gtin } : {} }),
    ...(lanes && lanes.count > 1 && { lanes }),
    ...(list && { list }),
  };
  const job = asked === 'exact' ? written : inAnyCase(written);
  if (hasEachOnce(written.alphabet) && !hasEachOnce(job.alphabet))
    complain('alphabet', 'has a letter in both cases. Remove one, or set case to exact.');
  checkJob(job, list !== undefined, complain);
  return list && asked === undefined ? { ...written, isCaseOpen: true } : job;
});
