/**
 * The payloads of a line's topics. The monitor checks what it receives against these schemas, and the AsyncAPI document
 * is made from them. The compiler checks that they match the types that the controller writes.
 */

import * as z from 'zod';
import { actionNames, commandNames, stockFindings } from '../../../machines/actions/table.ts';
import { reasonNames, reelDoubts, unmarkedReasons } from '../../../machines/job/reasons.ts';
import { holdNames } from '../../../machines/ledger/verdict.ts';
import { requestSchema } from '../../line/commands/requests.ts';
import type { EventBody } from '../../line/events.ts';
import type { PublishedState } from '../../line/published.ts';
import type { HealthMessage } from './broker-link.ts';
import { MAX_ID_LENGTH } from './command.ts';
import { refusalReasons } from './refusals.ts';

const count = z.int().min(0);
const text = z.string();
const reason = z.enum(reasonNames);
const range = z.tuple([text, text]).describe('The first and the last code, in running order.');
const status = z.enum(['pass', 'fail', 'open', 'reworked', 'scrapped']).describe('The verdict so far.');
const optional = <Shape extends z.ZodRawShape>(shape: Shape) => z.object(shape).partial().shape;

const shortened = optional({
  omitted: z
    .record(text, count)
    .describe(
      'Only if it was shortened to fit the broker: the entries left out of each list, and the characters of texts.',
    ),
});

const ofLane = optional({ lane: z.int().min(1).describe('From 1. Only where the job has lanes.') });

const cause = z.object({
  ...ofLane,
  reason: reason.describe('Why. Go by this, since the wording of the texts may change.'),
  message: text.describe('What happened.'),
  remedy: text.describe('What to do.'),
  ...optional({
    scan: count.describe('The scan that showed it, from 1.'),
    code: text.describe('What was read.'),
    expected: text.describe('What was due.'),
    range,
    roll: count.describe('The roll that it counts against.'),
    defect: count.describe('The number by which an action names it.'),
    block: count.describe('The QC block.'),
    rule: text.describe('The code of a site rule.'),
    warned: z.boolean().describe('The line runs on.'),
    marked: z.boolean().describe('It is to get a mark on the web.'),
    inRow: count.describe(
      'Stickers in a row that were to be marked. If marked is absent, that is too many and the line stops.',
    ),
    unmarked: z.enum(unmarkedReasons).describe('On a warning: why a defect has got no mark after all.'),
    reel: z
      .enum(reelDoubts)
      .describe(
        'The cause is about the whole reel. duplicate: its codes are on another roll. early: rolls before it have not been run. uncertain: it may be a finished roll that was wound far back.',
      ),
    answer: z
      .enum(['wound-to', 'take-off'])
      .describe('The action with which a person has dealt with that reel.'),
    between: z
      .enum(['start', 'end'])
      .describe(
        'On a web without markers, the sticker lies at this end of its roll, and fails the neighbouring roll too.',
      ),
    onRoll: z
      .object({ roll: count.nullable(), uid: text, status })
      .describe('The roll that has the code already. roll is null if its record was lost in a restore.'),
    detail: text.describe('For the technician, in English.'),
  }),
});
const location = optional({
  passed: count.describe('Stickers that have passed since.'),
  windBack: count.describe('Stickers to wind back, so that a forward pass covers an open defect.'),
  mend: z
    .enum(['replace', 'remove', 'found'])
    .describe('The repair that has been claimed, and that a forward pass has yet to prove.'),
  distance: z.int().describe('Stickers to wind back; negative beyond it.'),
  toTable: z
    .int()
    .describe('Stickers to wind forward to bring the defect onto the splice table; negative is back.'),
});
const positionInRoll = optional({
  position: count.describe('In stickers of the run, from 1.'),
  until: count.describe('Where a cut ends.'),
});
const author = {
  source: text.describe('The way by which the command came.'),
  ...optional({ role: text, user: text, why: text.describe('The reason that was given.') }),
};

const awaitingQuality = z.boolean().describe('A QC block of the roll has no result yet.');
const ofOrder = optional({
  order: text.describe("The order's name, where one has been started."),
  customer: text,
});
const uid = text.describe('Identifies the roll in the plant, and is never reused.');
const holds = z
  .array(z.enum(holdNames))
  .readonly()
  .describe('Why the roll may not ship, whatever its status. duplicate: another roll has one of its codes.');
const identity = optional({ uid, holds });
const takenOff = optional({
  isTakenOff: z
    .literal(true)
    .describe('The reel was taken off unfinished. Its status is scrapped, but its codes are due again.'),
});
const stockRoll = z.object({
  roll: count.nullable().describe('Null if its record was lost in a restore.'),
  uid,
  ...ofLane,
  ...optional({ order: text }),
  status,
});
const rollState = z.object({
  ...identity,
  ...takenOff,
  ...ofOrder,
  ...ofLane,
  id: count,
  marker: text.nullable(),
  status,
  awaitingQuality,
  count,
});
const verdict = rollState.extend({ good: count });

const undone = z.enum(['replace', 'remove']);

const replacing = z
  .object({ defect: count, range })
  .nullable()
  .describe('A new sticker waits to be scanned.');

const stopSchema = z.object({
  ...ofLane,
  id: text.describe('Changes whenever a cause joins the stop, and is never reused.'),
  isRoutine: z.boolean().describe('The light is amber, and not red.'),
  reason: reason.describe(
    'The headline: the reason of the first cause. It is startup only if there is no other.',
  ),
  causes: z.array(reason).describe('Each reason once, the headline first.'),
  message: text,
  remedy: text,
  ...location,
  details: z
    .array(cause.extend(location))
    .describe('The first 50 causes, then the first of each further reason.'),
  windBack: count.describe(
    'Stickers to wind back, so that a forward pass covers this stop and every repair.',
  ),
  shortBy: count.describe('Stickers that must still be wound back before a resume is taken, or 0.'),
  unlisted: count.describe('How many causes are left out of details.'),
});

export const stateSchema = z.object({
  phase: z
    .enum(['awaitingNewRoll', 'enumeratedRun', 'qcBlock', 'halted'])
    .describe('It is halted while the line is stopped.'),
  expected: text.nullable().describe('The next code; null when a marker is due.'),
  good: count.describe('Good stickers on the roll.'),
  stop: stopSchema.nullable().describe('Null while the line runs.'),
  last: text.nullable().describe('The last good code.'),
  scans: count.describe('All scans on record.'),
  roll: rollState.nullable().describe('The roll at hand.'),
  verdict: verdict.nullable().describe('The latest roll that has closed.'),
  unacknowledged: z.array(verdict).describe('Failed rolls that nobody has acknowledged, oldest first.'),
  job: text.describe("The job's name."),
  order: z
    .object({
      name: text.nullable().describe('Null for a job with a total and no order.'),
      customer: text.nullable(),
      first: text,
      last: text,
      total: count,
      done: count.describe('How many of its numbers have been run, apart from those on scrapped rolls.'),
      isComplete: z.boolean(),
      next: text.nullable().describe('The code after its last.'),
    })
    .nullable()
    .describe('The order and its progress; null unless the job has a total.'),
  recheck: z.enum(['optional', 'required']).describe('Whether a repair counts only after a forward pass.'),
  web: z
    .enum(['advancing', 'braking', 'standing', 'reverifying'])
    .describe(
      'While the line is stopped, braking or standing (at rest). During a forward pass, reverifying.',
    ),
  defects: z.array(cause.extend(location)).describe('The latest 50 open defects.'),
  replacing,
  samples: z
    .array(z.object({ block: count, roll: count.nullable() }))
    .describe('The QC blocks that await their result.'),
  warning: cause.nullable().describe("The roll's latest warning."),
  ...optional({
    onHold: z
      .array(stockRoll.extend({ holds, sharesWith: z.array(stockRoll) }))
      .describe(
        'The latest 20 finished rolls that are on hold, each with the rolls that have one of its codes. Absent if there are none.',
      ),
    toCheck: z
      .array(
        stockRoll.extend({
          first: text,
          last: text,
          count,
          isLost: z.literal(true).optional().describe('The record of those codes was lost in a restore.'),
        }),
      )
      .describe('The latest 20 rolls with unknown codes, which settle decides. Absent if there are none.'),
    isRestored: z
      .literal(true)
      .describe(
        'A backup has been restored, and no sticker has yet shown how far the line had come after it.',
      ),
    overrun: z
      .object({ count, cutAfter: text })
      .describe(
        "So many stickers have run past the order's last code. They belong to the next order, if that begins with them.",
      ),
    undoable: z
      .object({ action: undone, ...optional({ roll: count, defect: count, range }) })
      .describe('The action that undo would take back. Absent if there is none.'),
  }),
  table: z
    .object({
      distance: count,
      brakes: count,
      isBringing: z.boolean().describe('The machine runs on, to bring a defect to the splice table.'),
      braked: z
        .array(count)
        .readonly()
        .describe('Stickers that the latest 10 stops at the table took, oldest first.'),
    })
    .optional()
    .describe('Only on a line with a splice table.'),
  lanes: z
    .array(
      z.object({
        lane: z.int().min(1),
        roll: rollState.nullable(),
        expected: text.nullable(),
        good: count,
        verdict: verdict.nullable(),
        replacing,
      }),
    )
    .optional()
    .describe(
      'Only where the job has lanes. Then roll, expected and good above are those of the lane that the line has stopped for, or else the first, and verdict is the worst.',
    ),
  ...shortened,
}) satisfies z.ZodType<PublishedState>;

const event = <const Types extends readonly string[], Shape extends z.ZodRawShape>(
  types: Types,
  shape: Shape,
) =>
  z.object({
    seq: count.describe('Rises by one, jumps at a restore, and is never reused. It needs 64 bits.'),
    time: z.iso.datetime().describe("A Pi's clock can jump, so order by seq."),
    type: z.literal(types),
    ...ofLane,
    ...shape,
    ...shortened,
  });

export const eventSchema = z.discriminatedUnion('type', [
  event(['fault', 'stop', 'hold', 'warning'], { ...cause.shape, ...positionInRoll }).describe(
    'fault: a defect is found, whether or not it stops the line. stop: a stop gets its headline. hold: a cause that is no defect joins a stop. warning: something that is no defect, and does not stop the line.',
  ),
  event(['cleared'], { reason }).describe('The scanner or the disk is back.'),
  event(['resume'], {}).describe('The machine may run.'),
  event(['marked'], {
    ...optional({ roll: count, defect: count }),
    scan: count.describe('The scan that showed the defect.'),
    late: count.describe('Stickers by which the pulse came late.'),
  }).describe('The marking device has pulsed for a defect.'),
  event(['roll-opened'], {
    ...identity,
    ...ofOrder,
    roll: count,
    marker: text.nullable(),
    code: text.optional(),
    count,
    job: text,
  }).describe('A roll begins.'),
  event(['block-opened'], { block: count, roll: count.nullable(), ...positionInRoll }).describe(
    'A QC block begins.',
  ),
  event(['action'], {
    action: z.enum(actionNames),
    ...author,
    ...optional({
      roll: count,
      defect: count,
      cut: count.describe('The number of a cut that repairs no defect, by which its proof names it.'),
      code: text,
      range,
      block: count,
      result: z.enum(['pass', 'fail']),
      job: text,
      total: count,
      elements: z.record(z.string(), text).describe('The GS1 elements that the order gives.'),
      present: z.boolean(),
      undone: undone.describe(
        "For undo: the action that it has taken back. The roll, defect and range are that action's.",
      ),
      reopened: z
        .array(count)
        .describe('For undo: the defects that this action had closed, and that are open again.'),
      uid: text,
      found: z.enum(stockFindings),
      label: text,
    }),
    ...ofOrder,
    ...positionInRoll,
  }).describe('A person has acted.'),
  event(['resolved'], {
    how: z.enum(['replace', 'remove', 'accept', 'start-roll', 'found', 'superseded']),
    proved: z.boolean().optional().describe('A forward pass has shown that the repair is right.'),
    roll: count,
    defects: z.array(count),
    ...optional(author),
  }).describe('Defects are closed.'),
  event(['proved'], { roll: count, defects: z.array(count) }).describe(
    'A forward pass has proved repairs whose defects were already closed.',
  ),
  event(['roll-closed', 'roll-amended'], {
    ...identity,
    ...takenOff,
    ...ofOrder,
    roll: count,
    marker: text.nullable(),
    job: text,
    status,
    awaitingQuality: awaitingQuality.optional(),
    count: count.describe('good + missingCount + removedCount + unread.'),
    good: count.describe(
      "The job's numbers that were read and are still on the roll, each once, strays aside.",
    ),
    firstCode: text.nullable(),
    lastCode: text.nullable(),
    unread: count.describe(
      'The rest of a running roll, or what lies outside the numbers read on a roll with no marker.',
    ),
    defects: count,
    openDefects: count,
    ...optional({
      sharedDefects: count.describe(
        "Those of the open defects that lie between this roll and its neighbour, and are on the neighbour's record.",
      ),
    }),
    missingCount: count.describe('A number whose absence was accepted stays missing.'),
    missing: z.array(range),
    removedCount: count.describe('Numbers that were cut out, or whose place a removed sticker had taken.'),
    removed: z.array(range),
    ...optional({
      unknownCount: count.describe(
        'Missing or unread numbers that may well be on the roll, because they passed unread or their record was lost. Absent if there are none.',
      ),
      unknown: z.array(range),
    }),
    replaced: count,
    splices: count,
    duplicates: z.array(text),
    strayCount: count,
    strays: z.array(text).describe('Stickers that were out of place.'),
  }).describe('The verdict is given, or changes. Lists are cut at 100.'),
  event(['journal-replaced'], { message: text }).describe('After reset-journal or a restore; seq jumps.'),
]) satisfies z.ZodType<EventBody>;

export const healthSchema = z.object({
  version: text,
  page: text.nullable().describe("The address of the line's page."),
  uptimeMs: count,
  scans: count.describe('All on record. The other counters begin at start-up.'),
  faults: z.partialRecord(reason, count).describe('Defects, by reason.'),
  stops: z.partialRecord(reason, count).describe('Stops, by their headline.'),
  lanes: z
    .array(z.object({ lane: z.int().min(1), faults: z.partialRecord(reason, count), stops: count }))
    .optional()
    .describe(
      "Each lane's defects, and the stops whose headline was about it. Only while the job has lanes.",
    ),
  haltedMs: count.describe('All the time for which the line has been stopped.'),
  heldMs: count.nullable().describe('How long this stop has lasted.'),
  decisions: z
    .object({ counts: z.array(count), sumMs: z.number() })
    .describe('Times from scan to pin. Each count is for one bucket of the histogram alone.'),
  journalLagMs: count.describe('The age of the oldest row that is not on disk.'),
  outbox: count.nullable().describe('Events that the broker does not have.'),
  isScannerUp: z.boolean(),
  isJournalUp: z.boolean(),
  isBrokerUp: z.boolean().nullable(),
  freeMb: count.nullable().describe('Free space in dataDir.'),
  twin: text.nullable().describe("The host of another controller with this line's name."),
  refused: z
    .array(
      z.object({
        topic: text,
        reason: z.enum(refusalReasons),
        message: text.describe("With what to ask the broker's owner for."),
      }),
    )
    .describe('What the broker refuses, or cannot promise.'),
  instance: text.describe("A hash of the machine's identity and dataDir."),
  host: text,
  isStandingBack: z
    .boolean()
    .describe('This is the second controller of its name, and the message is not retained.'),
  ...shortened,
}) satisfies z.ZodType<HealthMessage>;

const id = z
  .union([z.int(), z.string().min(1).max(MAX_ID_LENGTH)])
  .describe(
    'A repeated id acts once, and gets the same response. The last 10,000 are remembered, across restarts too.',
  );

export const payloads = {
  availability: z.enum(['online', 'offline']),
  state: stateSchema,
  event: eventSchema,
  health: healthSchema,
  response: z.object({ id: id.nullable(), ok: z.boolean(), error: text.optional(), ...shortened }),
  command: z.union(commandNames.map((action) => requestSchema(action, { id, action: z.literal(action) }))),
};
