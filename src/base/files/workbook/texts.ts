/** The texts of a workbook's cells. */
import { message } from '../../../../machines/message.ts';
import { ExplainedError } from '../../errors.ts';
import type { Archive } from './archive.ts';
import { MAX_TEXTS_BYTES } from './limits.ts';

/** Gathers the text of a cell, which comes in several pieces if it uses several fonts. */
export class CellText {
  #text = '';
  #isInside = false;
  /** The parser is inside a guide to pronunciation, which is not part of the cell's text. */
  #isPhonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.#isPhonetic = true;
    this.#isInside = name === 'v' || (name === 't' && !this.#isPhonetic);
  }

  close(name: string): void {
    if (name === 'rPh') this.#isPhonetic = false;
    this.#isInside = false;
  }

  add(text: string): void {
    if (this.#isInside) this.#text += text;
  }

  /**
   * Returns the text and starts anew. XML cannot hold control characters, so a workbook writes GS as _x001D_, which is
   * decoded here.
   */
  take(): string {
    const text = this.#text;
    this.#text = '';
    return text.includes('_x')
      ? text.replace(/_x([0-9A-Fa-f]{4})_/g, (_, hex: string) =>
          String.fromCharCode(Number.parseInt(hex, 16)),
        )
      : text;
  }
}

/**
 * Reads the table of texts that cells refer to by number. They are kept in one buffer, because a million strings would
 * take several times the memory.
 */
export async function readSharedTexts(
  archive: Archive,
  path: string | undefined,
): Promise<(index: number) => string> {
  let bytes = Buffer.alloc(65_536);
  const ends = [0];
  const cell = new CellText();
  if (path !== undefined) {
    await archive.read(path, MAX_TEXTS_BYTES, 'workbook.textsTooLarge', {
      open: (name) => cell.open(name),
      text: (text) => cell.add(text),
      close(name) {
        cell.close(name);
        if (name !== 'si') return;
        const [text, start] = [cell.take(), ends.at(-1) ?? 0];
        const needed = start + text.length * 3;
        if (needed > bytes.length) bytes = Buffer.concat([bytes], Math.ceil(needed * 1.5));
        ends.push(start + bytes.write(text, start));
      },
    });
  }
  return (index) => {
    const [start, end] = [ends[index], ends[index + 1]];
    if (start === undefined || end === undefined) throw new ExplainedError(message('workbook.textMissing'));
    return bytes.toString('utf8', start, end);
  };
}
