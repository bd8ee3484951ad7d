const GS = '\x1d';

/** The elements that need no separator after them, by their first two digits: the length with the identifier. */
// biome-ignore format: a table
const PREDEFINED: Record<string, number> = {
  '00': 20, '01': 16, '02': 16, '03': 16, '04': 18, 11: 8, 12: 8, 13: 8, 14: 8, 15: 8, 16: 8, 17: 8, 18: 8, 19: 8,
  20: 4, 31: 10, 32: 10, 33: 10, 34: 10, 35: 10, 36: 10, 41: 16,
};

function elementsOf(code: string): string[] {
  if (code.startsWith('(')) return code.split(/\((?=\d{2,4}\))/).map((element) => element.replace(')', ''));
  const elements: string[] = [];
  for (let rest of code.split(GS)) {
    while (rest !== '') {
      const length = PREDEFINED[rest.slice(0, 2)] ?? rest.length;
      elements.push(rest.slice(0, length));
      rest = rest.slice(length);
    }
  }
  return elements;
}

/** The trade item (AI 01) and serial number (AI 21) of an element string, as a scanner sends it or with brackets. */
export function parseGs1(code: string): { gtin: string | undefined; serial: string | undefined } {
  const elements = elementsOf(code);
  const field = (identifier: string): string | undefined =>
    elements.find((element) => element.startsWith(identifier))?.slice(2);
  return { gtin: field('01'), serial: field('21') };
}
