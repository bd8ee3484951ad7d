/** What a line of replay input says. */
import * as z from 'zod';
import { isGroup } from '../../base/json.ts';
import { clip, printable } from '../../base/text.ts';
import type { Request } from '../../line/commands/requests.ts';
import { parseCommand } from '../../links/mqtt/command.ts';
import { beginning, carriedJob, listPart } from '../../record/incident/forms.ts';
import { check } from '../../settings/complaints.ts';

const yes = z.literal(true, 'must be true.');

/** Each kind of input is known by the key that names it. */
const kinds = {
  scan: z.strictObject({ scan: z.string(), problem: z.string().min(1).max(200).optional() }),
  standstill: z.strictObject({ standstill: yes }),
  reset: z.strictObject({ reset: yes }),
  restart: z.strictObject({ restart: yes }),
  list: z.strictObject({ list: listPart }),
  job: z.strictObject({ job: carriedJob }),
  begin: z.strictObject({ begin: beginning }),
};

type Kind = keyof typeof kinds;
const kindNames = Object.keys(kinds) as Kind[];

export type Input = z.output<(typeof kinds)[Kind]> | { request: Request; id?: string | number };

function commandOf(fields: Record<string, unknown>): Input | string {
  const command = parseCommand(
    Buffer.from(JSON.stringify({ ...fields, id: fields.id === undefined ? 0 : fields.id })),
  );
  if ('error' in command) return command.error;
  return fields.id === undefined ? { request: command.request } : command;
}

/** Gives the input, or what is wrong with it. */
export function parseInput(fields: unknown): Input | string {
  if (!isGroup(fields)) return 'The line is not a JSON object such as {"scan":"NN0004"}.';
  // Nearly every line is a plain scan, and the schema would add a tenth to its time.
  if (typeof fields.scan === 'string' && Object.keys(fields).length === 1) return { scan: fields.scan };
  if ('action' in fields) return commandOf(fields);
  const kind = kindNames.find((name) => name in fields);
  if (kind === undefined) {
    const [key] = Object.keys(fields);
    const unknown = key === undefined ? '' : `The key "${printable(clip(key, 40))}" is not known. `;
    return `${unknown}Give one of: action, ${kindNames.join(', ')}.`;
  }
  const result = check<Input>(kinds[kind], fields);
  if ('data' in result) return result.data;
  return result.complaints
    .slice(0, 5)
    .map(({ path, message }) => `${printable(clip(path.join('.'), 40))}: ${message}`)
    .join(' ');
}
