/** `rollcall user`: adds, changes, removes and lists the people who may sign in. */

import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { loadSettings } from '../../settings/load.ts';
import type { Role } from '../../settings/roles.ts';
import {
  applyChange,
  checkNewName,
  checkPin,
  existingUser,
  type UserChange,
} from '../../settings/user-changes.ts';
import { readUsers, writeUsers } from '../../settings/users.ts';
import { ask } from '../../ui/ctl/client.ts';
import { readPin } from '../pin-prompt.ts';

const TELL_WITHIN_MS = 3000;

interface Options {
  config: string;
  role: Role;
}

async function newPin(name: string): Promise<string> {
  const pin = await readPin(`New PIN for ${name}: `);
  checkPin(pin);
  if (process.stdin.isTTY && (await readPin('Once more: ')) !== pin)
    throw new UserError(message('cli.pinsDiffer'));
  return pin;
}

/**
 * The users are read again here, so that a change that somebody else made during the prompt is not lost. A running
 * controller is told, so that it records the change at once. One that is not running finds the change when it starts.
 */
async function save(dataDir: string, change: UserChange, done: string): Promise<void> {
  await writeUsers(dataDir, await applyChange(await readUsers(dataDir), change));
  await ask(dataDir, { users: true }, TELL_WITHIN_MS).catch(() => {});
  console.log(`${change.name} ${done}.`);
}

async function change(
  given: string,
  config: string,
  changeOf: (name: string) => Promise<UserChange>,
  done: string,
): Promise<void> {
  const { dataDir } = loadSettings(config);
  await save(dataDir, await changeOf(existingUser(await readUsers(dataDir), given).name), done);
}

export const userCommands = {
  async add(name: string, { config, role }: Options): Promise<void> {
    const { dataDir } = loadSettings(config);
    checkNewName(await readUsers(dataDir), name);
    await save(dataDir, { is: 'add', name, role, pin: await newPin(name) }, `has been added, as ${role}`);
  },
  pin: (given: string, { config }: Options): Promise<void> =>
    change(given, config, async (name) => ({ is: 'pin', name, pin: await newPin(name) }), 'has a new PIN'),
  role: (given: string, { config, role }: Options): Promise<void> =>
    change(given, config, async (name) => ({ is: 'role', name, role }), `is now ${role}`),
  unlock: (given: string, { config }: Options): Promise<void> =>
    change(given, config, async (name) => ({ is: 'unlock', name }), 'can sign in again'),
  remove: (given: string, { config }: Options): Promise<void> =>
    change(given, config, async (name) => ({ is: 'remove', name }), 'has been removed'),
};

export async function listUsers({ config }: Options): Promise<void> {
  const users = await readUsers(loadSettings(config).dataDir);
  for (const { name, role } of users) console.log(`${name}\t${role}`);
  if (users.length === 0) console.error('There are no users yet. Add one with "rollcall user add".');
}
