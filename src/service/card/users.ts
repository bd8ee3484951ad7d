/** Takes users from the settings file into the users' file, for a Pi on which nobody has a shell. */
import { randomUUID } from 'node:crypto';
import { isScalar, parseDocument } from 'yaml';
import { PIN, PIN_TAKEN, type SystemSettings } from '../../settings/system-schema.ts';
import { findUser, hashPin, readUsers, writeUsers } from '../../settings/users.ts';

/** Stores the listed users with hashed PINs, and returns the text of the settings with those PINs wiped out. */
export async function takeUsers(
  dataDir: string,
  listed: NonNullable<SystemSettings['users']>,
  text: string,
): Promise<string> {
  const document = parseDocument(text);
  const before = await readUsers(dataDir);
  let users = before;
  let wiped = text;
  // The list is worked through backwards, so that wiping one PIN does not shift the positions of those still to be
  // wiped.
  for (const [index, { name, role }] of [...listed.entries()].reverse()) {
    const node = document.getIn(['system', 'users', index, 'pin'], true);
    // The PIN is read as it is written, because YAML would turn 01234 into the number 1234.
    const { source = '', range } = isScalar(node) ? node : {};
    const known = findUser(users, name);
    const secret = PIN.test(source) ? { pin: await hashPin(source), slate: randomUUID() } : known;
    const user = role !== 'removed' && secret ? [{ ...secret, name, role }] : [];
    users = known ? users.flatMap((other) => (other === known ? user : [other])) : [...user, ...users];
    if (range && PIN.test(source)) wiped = wiped.slice(0, range[0]) + PIN_TAKEN + wiped.slice(range[1]);
  }
  if (JSON.stringify(users) !== JSON.stringify(before)) await writeUsers(dataDir, users);
  return wiped;
}
