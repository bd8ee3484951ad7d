/** Users from the settings, for a Pi on which nobody has a shell. */
import { randomUUID } from 'node:crypto';
import { isScalar, parseDocument } from 'yaml';
import { PIN, PIN_TAKEN, type SystemSettings } from '../../settings/system-schema.ts';
import { findUser, hashPin, readUsers, writeUsers } from '../../settings/users.ts';

/** Gives the text of the settings without the PINs that it has stored. */
export async function takeUsers(
  dataDir: string,
  listed: NonNullable<SystemSettings['users']>,
  text: string,
): Promise<string> {
  const document = parseDocument(text);
  const before = await readUsers(dataDir);
  let users = before;
  let wiped = text;
  // From the last, so that wiping one PIN does not move those still to come.
  for (const [index, { name, role }] of [...listed.entries()].reverse()) {
    const node = document.getIn(['system', 'users', index, 'pin'], true);
    // As it is written: YAML would take 01234 for the number 1234.
    const { source = '', range } = isScalar(node) ? node : {};
    const known = findUser(users, name);
    const secret = PIN.test(source) ? { pin: await hashPin(source), slate: randomUUID() } : known;
    const user = role !== 'removed' && secret ? [{ ...secret, name, role }] : [];
    users = known ? users.flatMap((one) => (one === known ? user : [one])) : [...user, ...users];
    if (range && PIN.test(source)) wiped = wiped.slice(0, range[0]) + PIN_TAKEN + wiped.slice(range[1]);
  }
  if (JSON.stringify(users) !== JSON.stringify(before)) await writeUsers(dataDir, users);
  return wiped;
}
