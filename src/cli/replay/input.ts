/** Parses one line of input to `rollcall replay`. */

import * as z from 'zod';
import { type Message, message } from '../../../machines/message.ts';
import { isGroup } from '../../base/json.ts';
import { clip, printable } from '../../base/text.ts';
import type { Request } from '../../line/commands/requests.ts';
import { parseCommand } from '../../links/mqtt/command.ts';
import { beginning, carriedEntry, carriedJob, listPart, startFacts } from '../../record/incident/forms.ts';
import { check } from '../../settings/complaints.ts';

const MAX_COMPLAINTS = 5;

const yes = z.literal(true, 'must be true.');

/** A line's kind is the first of these keys that it has. A line with an `action` is a command instead. */
const kinds = {
  scan: z.strictObject({ scan: z.string(), problem: z.string().min(1).max(200).optional() }),
  standstill: z.strictObject({ standstill: yes }),
  reset: z.strictObject({ reset: yes }),
  restart: z.strictObject({ restart: yes, ...startFacts }),
  list: z.strictObject({ list: listPart }),
  job: z.strictObject({ job: carriedJob }),
  entry: z.strictObject({ entry: carriedEntry }),
  begin: z.strictObject({ begin: beginning }),
};

type Kind = keyof typeof kinds;
const kindNames = Object.keys(kinds) as Kind[];

export type Input = z.output<(typeof kinds)[Kind]> | { request: Request; id?: string | number };

/** A line that cannot be taken, and what is wrong with it. */
type Refusal = { error: Message };

/** A command is parsed as one from MQTT, but need not have an id. */
function commandOf(fields: Record<string, unknown>): Input | Refusal {
  const command = parseCommand(
    Buffer.from(JSON.stringify({ ...fields, id: fields.id === undefined ? 0 : fields.id })),
  );
  if ('error' in command) return { error: command.error };
  return fields.id === undefined ? { request: command.request } : command;
}

/** Gives the input, or what is wrong with it. */
export function parseInput(fields: unknown): Input | Refusal {
  if (!isGroup(fields)) return { error: message('replay.notAnObject', { example: '{"scan":"NN0004"}' }) };
  if ('action' in fields) return commandOf(fields);
  const kind = kindNames.find((name) => name in fields);
  if (kind === undefined) {
    const [key] = Object.keys(fields);
    const keys = ['action', ...kindNames].join(', ');
    if (key === undefined) return { error: message('replay.noKey', { keys }) };
    return { error: message('replay.unknownKey', { key: printable(clip(key, 40)), keys }) };
  }
  const result = check<Input>(kinds[kind], fields);
  if ('data' in result) return result.data;
  const sentences = result.complaints
    .slice(0, MAX_COMPLAINTS)
    .map(({ path, message: problem }) =>
      message('replay.wrongField', { field: printable(clip(path.join('.'), 40)), problem }),
    );
  return { error: message('sentences', { sentences }) };
}
