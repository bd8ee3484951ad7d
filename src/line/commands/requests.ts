/** What a command says, whichever way it comes. */

import * as z from 'zod';
import { MAX_LANES } from '../../../machines/job/lanes.ts';
import { clip, printable } from '../../base/text.ts';
import { check } from '../../settings/complaints.ts';
import { MAX_COUNT, MAX_TOTAL } from '../../settings/job-schema.ts';
import { type CommandName, commandNames } from '../../settings/roles.ts';

const number = z.int().min(1).optional();
const defect = number.describe(
  'By default the first open defect of this stop, or else the latest. With recheck required, one that the action fits comes first.',
);
const lane = z
  .int()
  .min(1)
  .max(MAX_LANES)
  .optional()
  .describe('Where the job has lanes, and no defect or roll says which.');
const code = z.string().trim().min(1).max(200);
const name = z.preprocess(
  (value) => (Number.isSafeInteger(value) ? String(value) : value),
  z.string().trim().min(1).max(100),
);
const reason = z.string().trim().min(1).max(500).describe('Why, for the record.');

const common = {
  reason: reason.optional(),
  user: z
    .string()
    .trim()
    .min(1)
    .max(64)
    .optional()
    .describe('Recorded as given; over MQTT it is not checked.'),
};

/** What each command takes besides `action`. */
export const requestFields = {
  stop: common,
  resume: {
    ...common,
    stop: z
      .union([z.string().max(64), z.number()], 'must be the id of a stop.')
      .optional()
      .describe('The stop.id that the person saw. The resume is refused for any other.'),
  },
  replace: { ...common, defect, lane },
  remove: {
    ...common,
    defect,
    roll: number,
    lane,
    from: code.optional().describe('The first sticker that is cut out. A cut goes through every lane.'),
    to: code.optional().describe('The last one.'),
  },
  accept: {
    ...common,
    reason,
    defect,
    roll: number,
    lane,
    all: z.boolean().optional().describe('Every open defect of the roll.'),
  },
  'wound-to': { ...common, code: code.describe('The sticker that is now at the scanner.') },
  'start-roll': { ...common, lane, marker: code.optional().describe('The code of the lost marker.') },
  'close-roll': { ...common, lane },
  'scrap-roll': { ...common, lane, roll: number },
  'quality-result': {
    ...common,
    result: z.enum(['pass', 'fail']).describe("A fail stops the line, and fails the block's roll."),
    block: number.describe('By default the latest.'),
    lane,
  },
  'select-job': { ...common, job: z.string().min(1).max(64).describe("The job's name.") },
  'start-order': {
    ...common,
    order: name.describe("The order's name or number."),
    first: z
      .union([z.int().min(0), code], 'must be a whole number, or the first code as it is printed.')
      .describe('The first number, or its code.'),
    total: z.int().min(1).max(MAX_TOTAL).describe('Numbers in the whole order.'),
    job: z
      .string()
      .min(1)
      .max(64)
      .optional()
      .describe('By default the present one. Another needs a held line.'),
    count: z.int().min(1).max(MAX_COUNT).optional().describe("Numbers in a roll; by default the job's."),
    customer: name.optional(),
    overlap: z
      .boolean()
      .optional()
      .describe('Starts it although some of its numbers are on record, which are then due again.'),
  },
  acknowledge: { ...common, lane, roll: number.describe('By default the oldest.') },
} satisfies Record<CommandName, z.ZodRawShape>;

type Fields<Name extends CommandName> = z.output<z.ZodObject<(typeof requestFields)[Name]>>;
export type Request<Name extends CommandName = CommandName> = {
  [N in Name]: { action: N } & Fields<N>;
}[Name];

const schemas = new Map<CommandName, z.ZodType<object>>();

/** A misspelt "from" would splice out something else. A stop, though, is taken however it is put. */
function schemaOf(name: CommandName): z.ZodType<object> {
  const schema =
    schemas.get(name) ??
    (name === 'stop' || name === 'resume' ? z.object : z.strictObject)(requestFields[name]);
  schemas.set(name, schema);
  return schema;
}

/** Gives the request, or what is wrong with it. */
export function parseRequest({ action, ...fields }: Record<string, unknown>): Request | string {
  const name = commandNames.find((known) => known === action);
  if (name === undefined) return `The action must be one of: ${commandNames.join(', ')}.`;
  const result = check<object>(schemaOf(name), fields);
  if ('data' in result) return { action: name, ...result.data } as Request;
  if (name === 'stop') return { action: name };
  return result.complaints
    .slice(0, 5)
    .map(({ path, message }) => `${printable(clip(path.join('.'), 40))}: ${message}`)
    .join(' ');
}
