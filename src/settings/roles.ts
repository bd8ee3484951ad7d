/** Which role may give which command. The defaults come from the table of actions. */
import * as z from 'zod';
import {
  assignableCommands,
  type CommandName,
  commandNames,
  commands,
} from '../../machines/actions/table.ts';
import { type Message, message } from '../../machines/message.ts';

export const roles = ['operator', 'quality', 'supervisor'] as const;
export type Role = (typeof roles)[number];

const commandsFrom = (lowestRole: Role): CommandName[] =>
  commandNames.filter((name) => commands[name].role === lowestRole);

const commandList = (defaults: readonly CommandName[]) =>
  z
    .array(z.enum(commandNames))
    .max(50)
    .default([...defaults]);

export const rolesSchema = z.strictObject({
  operator: commandList(commandsFrom('operator')).describe('What operators may do.'),
  quality: commandList([...commandsFrom('operator'), ...commandsFrom('quality')]).describe(
    'What quality control may do.',
  ),
  supervisor: commandList(assignableCommands).describe('What supervisors may do.'),
});

export type RoleTable = z.output<typeof rolesSchema>;

/** Why a role may not give a command, or null if it may. Every command is checked here, whichever way it comes. */
export function denial(table: RoleTable, role: Role | undefined, action: CommandName): Message | null {
  const { role: needed, comesWith } = commands[action];
  const isListed = (list: readonly CommandName[]): boolean =>
    list.includes(action) || comesWith?.every((other) => list.includes(other)) === true;
  const entitled = roles.filter((other) => needed === 'anyRole' || isListed(table[other]));
  if (needed === 'anyone' || (role && entitled.includes(role))) return null;
  if (entitled.length === 0) return message('refusal.noRoleMay', { action });
  return message('refusal.needsRole', { action, roles: entitled.join(', ') });
}
