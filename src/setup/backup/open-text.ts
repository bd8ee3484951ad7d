/** The text of a settings file as a backup has it. A backup is not encrypted, so this holds no secret. */
import { isSeq, parseDocument } from 'yaml';
import { withoutUrlSecrets } from '../../base/broker-url.ts';
import { withoutSecrets } from '../../base/secrets.ts';
import { PIN_TAKEN } from '../../settings/system-schema.ts';
import { edited } from '../settings-file.ts';

/** The users' PINs can still be in the file, because only the image removes them, and only when it next boots. */
function withoutPins(text: string): string {
  const document = parseDocument(text);
  const users = document.getIn(['system', 'users']);
  const keys = (isSeq(users) ? users.items : [])
    .map((_, index) => ['system', 'users', String(index), 'pin'])
    .filter((key) => (document.getIn(key) ?? PIN_TAKEN) !== PIN_TAKEN);
  return keys.length === 0
    ? text
    : edited(
        text,
        keys.map((key) => [key, PIN_TAKEN]),
      );
}

/** Only comments are searched for passwords. A value that looks like one, such as a job's prefix, must stay as it is. */
export function openTextOf(text: string): string {
  return withoutUrlSecrets(withoutPins(text)).replace(/^\s*#.*/gm, (comment) => withoutSecrets(comment));
}
