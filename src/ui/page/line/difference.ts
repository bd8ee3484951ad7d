/** Shows where the code that was read differs from the one that was due. */

export type Piece = [text: string, differs: boolean];

/**
 * Splits a code into pieces that match the other code and pieces that differ from it. Codes of the same length are
 * compared character by character. Otherwise, everything between their common start and their common end differs.
 */
export function difference(code: string, other: string): Piece[] {
  const [characters, otherCharacters] = [[...code], [...other]];
  const shorter = Math.min(characters.length, otherCharacters.length);
  let [start, end] = [0, 0];
  while (start < shorter && characters[start] === otherCharacters[start]) start++;
  while (end < shorter - start && characters.at(-1 - end) === otherCharacters.at(-1 - end)) end++;
  const pieces: Piece[] = [];
  for (const [index, character] of characters.entries()) {
    const differs =
      characters.length === otherCharacters.length
        ? character !== otherCharacters[index]
        : index >= start && index < characters.length - end;
    const last = pieces.at(-1);
    if (last?.[1] === differs) last[0] += character;
    else pieces.push([character, differs]);
  }
  return pieces;
}
