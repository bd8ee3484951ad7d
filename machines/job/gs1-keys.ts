/** The lengths of GS1 elements, from the GS1 General Specifications. */

/**
 * Elements of a fixed length need no separator after them. This gives that length, including the application
 * identifier, by the first two digits of the identifier.
 */
// biome-ignore format: a table
export const PREDEFINED: Record<string, number> = {
  '00': 20, '01': 16, '02': 16, '03': 16, '04': 18, 11: 8, 12: 8, 13: 8, 14: 8, 15: 8, 16: 8, 17: 8, 18: 8, 19: 8,
  20: 4, 31: 10, 32: 10, 33: 10, 34: 10, 35: 10, 36: 10, 41: 16,
};

/**
 * Matches an application identifier followed by a key that lacks only its check digit, such as 01 and the first 13
 * digits of a GTIN. No key without an identifier has one of these lengths, so the two cannot be confused. 8003, 8006
 * and 8026 are left out, because together with their key they look just like an SSCC.
 */
const IDENTIFIED_KEY = /^(?:0[1-3](\d{13})|(?:41[0-7]|25[35])(\d{12})|402(\d{16})|(?:00|801[78])(\d{17}))$/;
const SHORTEST = 15;

/** The key that an element string ends in, without its identifier. Any other text is returned unchanged. */
export function keyIn(text: string): string {
  for (
    let offset = 0;
    text.length - offset >= SHORTEST;
    offset += PREDEFINED[text.slice(offset, offset + 2)] ?? text.length
  ) {
    const key = IDENTIFIED_KEY.exec(text.slice(offset));
    if (key) return key[1] ?? key[2] ?? key[3] ?? key[4] ?? text;
  }
  return text;
}
