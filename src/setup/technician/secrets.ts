/**
 * Keeps the secrets in a settings file away from the browser. Each is replaced by `hidden-1`, `hidden-2` and so on, and
 * put back when the text is saved. This also works in comments, and in a file that is not valid YAML.
 */

import { isScalar, parseDocument, visit } from 'yaml';
import { type Message, verbatim } from '../../../machines/message.ts';
import { type Range, replaceRanges, secretRangesIn, withoutSecrets } from '../../base/secrets.ts';
import { english } from '../../locales/english.ts';
import { PIN_TAKEN } from '../../settings/system-schema.ts';

const PLACEHOLDER = /hidden-(\d+)/g;

/**
 * Finds the users' PINs through the YAML parser, which also catches those that the patterns miss, such as one behind an
 * alias.
 */
function pinsIn(text: string): Range[] {
  const ranges: Range[] = [];
  const document = parseDocument(text);
  visit(document, {
    Pair(_, { key, value }, path) {
      const isOfUser = path.some((above) => String(Reflect.get(above, 'key')) === 'users');
      if (!isOfUser || String(key) !== 'pin' || !value) return;
      const node: unknown =
        Reflect.get(value, 'resolve') && !isScalar(value)
          ? (value as { resolve(within: unknown): unknown }).resolve(document)
          : value;
      if (!isScalar(node) || !node.range) return;
      const digits = /\d[\d ]*\d|\d/.exec(text.slice(node.range[0], node.range[1]));
      if (digits && !text.startsWith('hidden-', node.range[0] + digits.index - 'hidden-'.length))
        ranges.push([node.range[0] + digits.index, node.range[0] + digits.index + digits[0].length]);
    },
  });
  return ranges;
}

export function hideSecrets(text: string): { text: string; secrets: string[] } {
  let pins: Range[] = [];
  try {
    pins = pinsIn(text);
  } catch {
    // The text is nested too deeply to be parsed. What the patterns find is still hidden.
  }
  const ranges = secretRangesIn(text, pins);
  return {
    text: replaceRanges(text, ranges, (_, index) => `hidden-${index + 1}`),
    secrets: ranges.map((range) => text.slice(...range)),
  };
}

export const withSecrets = (text: string, secrets: string[]): string =>
  text.replace(PLACEHOLDER, (placeholder, number) => secrets[number - 1] ?? placeholder);

/**
 * Replaces each placeholder with a harmless value that the schema accepts. No complaint about this text can quote a
 * secret.
 */
export const withStandIns = (text: string): string => text.replace(PLACEHOLDER, PIN_TAKEN);

/**
 * A message that quotes no secret stays as it is. One that does is replaced by its English sentence with the secrets
 * hidden, because a secret may show only in the finished sentence, where "pin:" comes to stand before its digits.
 */
export function messageWithoutSecrets<Given extends Message>(
  given: Given,
  secrets: string[],
): Given | Message {
  const sentence = english.say(given);
  // The page is sent all the values, including any that the English sentence leaves out.
  const isHarmless = [sentence, JSON.stringify(given)].every(
    (text) => withoutSecrets(text, secrets) === text,
  );
  return isHarmless ? given : verbatim(withoutSecrets(sentence, secrets));
}
