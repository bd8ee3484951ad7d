/** The letter grades of ISO/IEC 15416. Each letter stands for a band of the scale 0-4: a C is from 1.5 up to 2.5. */

/** The standard has no E, but some readers send it for a grade below D. */
const LETTERS: Record<string, number> = { A: 4, B: 3, C: 2, D: 1, E: 0, F: 0 };

/** The number that a letter stands for, in the middle of its band. */
export function letterGrade(text: string): number | undefined {
  return text.length === 1 ? LETTERS[text.toUpperCase()] : undefined;
}

/** The number of the letter that a grade earns. A grade of 1.7 earns a C, so this returns 2. */
export function bandOf(grade: number): number {
  return Math.round(grade);
}

/** The lowest grade that earns a letter. */
export function floorOf(letter: string): number | undefined {
  const grade = letterGrade(letter);
  return grade === undefined ? undefined : Math.max(grade - 0.5, 0);
}
