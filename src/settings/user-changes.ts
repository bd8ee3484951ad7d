/** The rules for adding, changing and removing a user, on the page and on the command line. */

import { randomUUID } from 'node:crypto';
import { message } from '../../machines/message.ts';
import { UserError } from '../base/errors.ts';
import { printable } from '../base/text.ts';
import type { Role } from './roles.ts';
import { PIN, USER_NAME } from './system-schema.ts';
import { findUser, hashPin, MAX_USERS, type User } from './users.ts';

export type UserChange = { name: string } & (
  | { is: 'add'; role: Role; pin: string }
  | { is: 'role'; role: Role }
  | { is: 'pin'; pin: string }
  | { is: 'unlock' | 'remove' }
);

type Why = 'badName' | 'badPin' | 'taken' | 'unknown' | 'full' | 'lastSupervisor';

/** Its message is worded for the command line. The Set-up tab goes by `why`, and has its own texts. */
export class UserRefusal extends UserError {
  readonly why: Why;

  constructor(why: Why, name: string) {
    super(message(`userFile.${why}`, { name: printable(name), most: MAX_USERS }));
    this.why = why;
  }
}

export function existingUser(users: User[], name: string): User {
  const user = findUser(users, name);
  if (user === undefined) throw new UserRefusal('unknown', name);
  return user;
}

export function checkNewName(users: User[], name: string): void {
  if (!USER_NAME.test(name)) throw new UserRefusal('badName', name);
  if (findUser(users, name.trim())) throw new UserRefusal('taken', name);
  if (users.length >= MAX_USERS) throw new UserRefusal('full', name);
}

export function checkPin(pin: string): void {
  if (!PIN.test(pin)) throw new UserRefusal('badPin', '');
}

async function secretOf(pin: string): Promise<Pick<User, 'pin' | 'slate' | 'lacksPin'>> {
  checkPin(pin);
  return { pin: await hashPin(pin), slate: randomUUID(), lacksPin: undefined };
}

/**
 * Returns the users after the change. The page sets `keepsSupervisor`, because without a supervisor nobody could open
 * the Set-up tab again. Somebody with a shell can always add one.
 */
export async function applyChange(
  users: User[],
  change: UserChange,
  { keepsSupervisor = false } = {},
): Promise<User[]> {
  if (change.is === 'add') {
    checkNewName(users, change.name);
    return [...users, { name: change.name.trim(), role: change.role, ...(await secretOf(change.pin)) }];
  }
  const user = existingUser(users, change.name);
  const changed: User = {
    ...user,
    ...(change.is === 'role' && { role: change.role }),
    ...(change.is === 'pin' && (await secretOf(change.pin))),
    ...(change.is === 'unlock' && { slate: randomUUID() }),
  };
  const next = users.flatMap((other) => (other !== user ? [other] : change.is === 'remove' ? [] : [changed]));
  if (keepsSupervisor && !next.some(({ role, lacksPin }) => role === 'supervisor' && !lacksPin))
    throw new UserRefusal('lastSupervisor', user.name);
  return next;
}
