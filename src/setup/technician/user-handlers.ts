/** The calls that list, add, change and remove users. */

import { isSeq, parseDocument } from 'yaml';
import * as z from 'zod';
import { message } from '../../../machines/message.ts';
import { FREE_GUESSES, readWrongPins } from '../../line/commands/sign-in.ts';
import { type Role, roles } from '../../settings/roles.ts';
import { applyChange, type UserChange, UserRefusal } from '../../settings/user-changes.ts';
import { MAX_USERS, readUsers, writeUsers } from '../../settings/users.ts';
import type { TechnicianCalls } from '../../ui/setup/calls/technician.ts';
import type { Context, Handlers } from '../calls.ts';
import type { Edit } from '../settings-file.ts';

const [name, pin, role] = [z.string().max(200), z.string().max(200), z.enum(roles)];

/**
 * The edits that make `system.users` in the settings agree with a change. The image applies that list at each boot,
 * which would otherwise undo the change.
 */
function editsToList({ settings }: Context, who: string, to: Role | 'removed'): Edit[] {
  try {
    if (!isSeq(parseDocument(settings.text()).getIn(['system', 'users']))) return [];
    return (settings.load().system?.users ?? []).flatMap((listed, index): Edit[] =>
      listed.name.toLowerCase() === who.trim().toLowerCase() && listed.role !== to
        ? [[['system', 'users', String(index), 'role'], to]]
        : [],
    );
  } catch {
    // Broken settings must not prevent a change of users.
    return [];
  }
}

const roleIn = (change: UserChange): Role | undefined => ('role' in change ? change.role : undefined);

/** Saves once, and gives each change an entry of its own in the record. */
function recordEach(
  [change, ...rest]: UserChange[],
  context: Context,
  save: () => Promise<void>,
): Promise<void> {
  if (change === undefined) return save();
  const details = { name: change.name, role: roleIn(change) };
  return context.change(`user-${change.is}`, details, () => recordEach(rest, context, save));
}

/** Makes changes to one user. If one of them is refused, none is made. */
async function changeUser(changes: UserChange[], context: Context): Promise<null> {
  const { dataDir } = context.places;
  let users = await readUsers(dataDir);
  const edits: Edit[] = [];
  // A new PIN is applied before a new role, because a supervisor counts as one only with a PIN.
  for (const change of changes.toReversed()) {
    const { is, name } = change;
    users = await applyChange(users, change, { keepsSupervisor: true }).catch((error: unknown) => {
      if (error instanceof UserRefusal)
        context.refuse(message(`setup.users.${error.why}`, { name, max: MAX_USERS }));
      throw error;
    });
    const listed = is === 'remove' ? 'removed' : roleIn(change);
    if (listed) edits.push(...editsToList(context, name, listed));
  }
  await recordEach(changes, context, async () => {
    if (edits.length > 0) await context.settings.edit(edits, ['system.users']);
    await writeUsers(dataDir, users);
  });
  return null;
}

export const userHandlers: Handlers<Pick<TechnicianCalls, keyof TechnicianCalls & `users.${string}`>> = {
  'users.list': {
    input: z.object({}),
    async answer(_, { places: { dataDir } }) {
      const [users, wrong] = await Promise.all([readUsers(dataDir), readWrongPins(dataDir)]);
      return users.map(({ name, role, slate, lacksPin = false }) => ({
        name,
        role,
        lacksPin,
        isLockedOut: (wrong[slate] ?? 0) >= FREE_GUESSES,
      }));
    },
  },
  'users.add': {
    input: z.object({ name, role, pin }),
    writes: true,
    answer: (input, context) => changeUser([{ is: 'add', ...input }], context),
  },
  'users.change': {
    input: z.object({ name, role: role.optional(), pin: pin.optional() }),
    writes: true,
    answer({ name, role, pin }, context) {
      const changes: UserChange[] = [];
      if (role !== undefined) changes.push({ is: 'role', name, role });
      if (pin !== undefined) changes.push({ is: 'pin', name, pin });
      return changeUser(changes, context);
    },
  },
  'users.unlock': {
    input: z.object({ name }),
    writes: true,
    answer: (input, context) => changeUser([{ is: 'unlock', ...input }], context),
  },
  'users.remove': {
    input: z.object({ name }),
    writes: true,
    answer: (input, context) => changeUser([{ is: 'remove', ...input }], context),
  },
};
