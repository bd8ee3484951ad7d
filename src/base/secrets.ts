/** Finds PINs, passwords, tokens and keys in a text, such as a settings file or a line of the log. */
import { HIDDEN, secretRangesOfUrls } from './broker-url.ts';

export type Range = [from: number, to: number];

/**
 * Whatever one of these matches is a secret. A "pin" with four or more digits is a PIN, since no GPIO has such a
 * number.
 */
const PATTERNS = [
  /(?<=\bpin["']?[ \t\xa0]{0,20}[:=]?[ \t\xa0]{0,20}["']?)\d{4,}/gi,
  /(?<=(?:password|passwd|passphrase|passwort|contraseña|secret|token|api_?key)["']?[ \t]{0,20}[:=][ \t]{0,20})\S.*/gi,
  /(?<=:\/\/)\S{1,1024}(?=@)/g,
  /-----BEGIN [A-Z ]*PRIVATE KEY-----[\s\S]*?(?:-----END [A-Z ]*PRIVATE KEY-----|$)/g,
];

/** Where the secrets lie, in their order. `known` are further ones. Those that overlap are joined. */
export function secretRangesIn(text: string, known: Range[] = []): Range[] {
  const ofUrls = secretRangesOfUrls(text);
  const matched = PATTERNS.flatMap((pattern) =>
    [...text.matchAll(pattern)].map(({ index, 0: found }): Range => [index, index + found.length]),
  );
  // A "token=" in a URL ends with that URL, and not with the line.
  const isInUrl = ([start]: Range): boolean => ofUrls.some(([from, to]) => start > from && start < to);
  const ranges = [...known, ...ofUrls, ...matched.filter((range) => !isInUrl(range))];
  const joined: Range[] = [];
  for (const [from, to] of ranges.sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && from < last[1]) last[1] = Math.max(last[1], to);
    else joined.push([from, to]);
  }
  return joined;
}

/** `standIn` is given each secret and its index, and returns what takes its place. */
export function replaceRanges(
  text: string,
  ranges: Range[],
  standIn: (secret: string, index: number) => string,
): string {
  const pieces = ranges.map(
    ([from, to], index) => text.slice(ranges[index - 1]?.[1], from) + standIn(text.slice(from, to), index),
  );
  return pieces.join('') + text.slice(ranges.at(-1)?.[1]);
}

/**
 * Replaces each secret with "hidden". `secrets` are texts that are known to be secret, which an error or a log line may
 * quote. The placeholders of the settings' editor, such as `hidden-1`, stay.
 */
export function withoutSecrets(text: string, secrets: string[] = []): string {
  const rest = secrets
    .map((secret) => secret.replace(/^["']|["']$/g, ''))
    .filter(({ length }) => length >= 4)
    .reduce((left, secret) => left.replaceAll(secret, HIDDEN), text);
  return replaceRanges(rest, secretRangesIn(rest), (secret) =>
    /^hidden-\d+$/.test(secret) ? secret : HIDDEN,
  );
}
