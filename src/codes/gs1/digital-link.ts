/**
 * Finds the elements in a GS1 Digital Link, such as https://id.example/01/04006381333931/21/A7. Compressed links are
 * not read.
 */

/** `problemId` is set if the way in which the element is written in the link is wrong. */
export type Element = [identifier: string, value: string, problemId?: 'gs1.misplaced' | 'gs1.brokenEscape'];

export const WEB_ADDRESS = /^https?:\/\/[^/?#]+([^?#]*)(?:\?([^#]*))?/i;

const IDENTIFIER = /^\d{2,4}$/;
/** The GS1 keys that can have a serial number: the GTIN, and the ITIP for one piece of a trade item. */
const KEYS = ['01', '8006'];
/** The elements that may follow such a key in the path, in this order: variant, batch and serial number. */
const QUALIFIERS = ['22', '10', '21'];

function decoded(identifier: string, value: string): Element {
  try {
    return [identifier, value.includes('%') ? decodeURIComponent(value) : value];
  } catch {
    return [identifier, value, 'gs1.brokenEscape'];
  }
}

/** The path is read from its end, because the owner of the address may put any segments before the key. */
function inPath(path: string): Element[] {
  const segments = path.replace(/\/$/, '').split('/');
  const elements: Element[] = [];
  let followingRank = QUALIFIERS.length;
  for (let index = segments.length - 2; index > 0; index -= 2) {
    const [identifier = '', value = ''] = [segments[index], segments[index + 1]];
    if (!IDENTIFIER.test(identifier)) break;
    if (KEYS.includes(identifier)) {
      // Earlier versions of the standard allow a GTIN of 8, 12 or 13 digits that is not padded to 14.
      const isShort = identifier === '01' && /^(\d{8}|\d{12,13})$/.test(value);
      return [decoded(identifier, isShort ? value.padStart(14, '0') : value), ...elements];
    }
    const rank = QUALIFIERS.indexOf(identifier);
    elements.unshift(
      rank >= 0 && rank < followingRank ? decoded(identifier, value) : [identifier, value, 'gs1.misplaced'],
    );
    if (rank >= 0) followingRank = rank;
  }
  return [];
}

export function linkElements(path: string, query = ''): Element[] {
  const elements = inPath(path);
  if (elements.length === 0) return elements;
  for (const parameter of query.split(/[&;]/)) {
    const [, identifier, value = ''] = /^(\d+)=(.*)$/s.exec(parameter) ?? [];
    if (identifier === '21') elements.push([identifier, value, 'gs1.misplaced']);
    else if (identifier) elements.push(decoded(identifier.slice(0, 8), value));
  }
  return elements;
}
