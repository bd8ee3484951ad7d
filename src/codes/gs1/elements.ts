/**
 * Splits a GS1 code into its elements and checks them. The code may be as a scanner sends it, have brackets, or be a
 * Digital Link.
 */

import { PREDEFINED } from '../../../machines/job/gs1-keys.ts';
import { type Message, message } from '../../../machines/message.ts';
import { type Element, linkElements, WEB_ADDRESS } from './digital-link.ts';
import { elementName, elementProblem, identifierAt } from './identifiers.ts';

/** The group separator, which ends an element that has no fixed length. */
export const GS = '\x1d';

export interface Gs1Code {
  gtin?: string | undefined;
  serial?: string | undefined;
  /** What is wrong with the first wrong element. If this is set, `gtin` and `serial` are not. */
  problem?: Message;
}

function bracketed(code: string): Element[] {
  const [before, ...pieces] = code.split(/\((\d{2,4})\)/);
  const elements: Element[] = [];
  for (let index = 0; before === '' && index < pieces.length; index += 2)
    elements.push([pieces[index] ?? '', pieces[index + 1] ?? '']);
  return elements;
}

function scanned(code: string): Element[] {
  const elements: Element[] = [];
  for (let start = 0; start < code.length; ) {
    if (code.charAt(start) === GS) {
      start++;
      continue;
    }
    const identifier = identifierAt(code, start);
    // Text that does not even begin with an element is some other kind of code, so no element is blamed for it.
    if (identifier === undefined)
      return elements.length > 0 ? [...elements, [code.slice(start, start + 4), '']] : [];
    const separator = code.indexOf(GS, start);
    const length = PREDEFINED[identifier.slice(0, 2)] ?? code.length;
    const end = Math.min(start + length, separator < 0 ? code.length : separator);
    elements.push([identifier, code.slice(start + identifier.length, end)]);
    start = end;
  }
  return elements;
}

function elementsOf(code: string): Element[] {
  if (code.startsWith('(')) return bracketed(code);
  const link = WEB_ADDRESS.exec(code);
  return link ? linkElements(link[1] ?? '', link[2]) : scanned(code);
}

/**
 * GS1 also says which elements must appear together. That is not checked, because an item may spread them over several
 * barcodes.
 */
export function parseGs1(code: string): Gs1Code {
  const values = new Map<string, string>();
  for (const [identifier, value, linkProblemId] of elementsOf(code)) {
    const differs = (values.get(identifier) ?? value) !== value;
    const problemId = linkProblemId ?? (differs ? 'gs1.twice' : undefined);
    const problem = problemId
      ? message(problemId, { element: elementName(identifier) })
      : elementProblem(identifier, value);
    if (problem) return { problem };
    values.set(identifier, value);
  }
  return { gtin: values.get('01'), serial: values.get('21') };
}
