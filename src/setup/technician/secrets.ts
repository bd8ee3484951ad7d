/**
 * Keeps the secrets in a settings file away from the browser. Each is replaced by `hidden-1`, `hidden-2` and so on, and
 * put back when the text is saved. This also works in comments, and in a file that is not valid YAML.
 */

import { isScalar, parseDocument, visit } from 'yaml';
import { type Message, verbatim } from '../../../machines/message.ts';
import { english } from '../../locales/english.ts';
import { PIN_TAKEN } from '../../settings/system-schema.ts';

const PLACEHOLDER = /hidden-(\d+)/g;

/**
 * Whatever one of these matches is a secret. A "pin" with four or more digits is a PIN, since no GPIO has such a
 * number.
 */
const PATTERNS = [
  /(?<=\bpin["']?[ \t\xa0]{0,20}[:=]?[ \t\xa0]{0,20}["']?)\d{4,}/gi,
  /(?<=(?:password|passwd|passphrase|passwort|contraseña|secret|token|api_?key)["']?[ \t]{0,20}[:=][ \t]{0,20})\S.*/gi,
  /(?<=:\/\/)\S{1,1024}(?=@)/g,
  /(?<=(?:mqtts?|wss?):\/\/[^\s?]{1,1024}\?)[^\s"',}]+/g,
  /-----BEGIN [A-Z ]*PRIVATE KEY-----[\s\S]*?(?:-----END [A-Z ]*PRIVATE KEY-----|$)/g,
];

type Range = [from: number, to: number];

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
  const ranges = PATTERNS.flatMap((pattern) =>
    [...text.matchAll(pattern)].map(({ index, 0: found }): Range => [index, index + found.length]),
  );
  try {
    ranges.push(...pinsIn(text));
  } catch {
    // The text is nested too deeply to be parsed. What the patterns have found is still hidden.
  }
  const merged: Range[] = [];
  for (const [from, to] of ranges.sort((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && from < last[1]) last[1] = Math.max(last[1], to);
    else merged.push([from, to]);
  }
  const shown = merged.map(
    ([from], index) => `${text.slice(merged[index - 1]?.[1], from)}hidden-${index + 1}`,
  );
  return {
    text: shown.join('') + text.slice(merged.at(-1)?.[1]),
    secrets: merged.map((range) => text.slice(...range)),
  };
}

export const withSecrets = (text: string, secrets: string[]): string =>
  text.replace(PLACEHOLDER, (placeholder, number) => secrets[number - 1] ?? placeholder);

/**
 * Replaces each placeholder with a harmless value that the schema accepts. No complaint about this text can quote a
 * secret.
 */
export const withStandIns = (text: string): string => text.replace(PLACEHOLDER, PIN_TAKEN);

/** Replaces each secret in a text with "hidden". An error or a log line may quote the settings that it is about. */
export function withoutSecrets(text: string, secrets: string[]): string {
  const known = secrets
    .map((secret) => secret.replace(/^["']|["']$/g, ''))
    .filter(({ length }) => length >= 4);
  return [...known, ...PATTERNS].reduce<string>((rest, secret) => rest.replaceAll(secret, 'hidden'), text);
}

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
