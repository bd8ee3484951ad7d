/** A PDF document with the fonts that come with the program. */
import { readFileSync } from 'node:fs';
import { create as openFont } from 'fontkit';
import PdfDocument from 'pdfkit';
import { builtFile } from '../../../base/built.ts';
import type { Language } from '../../../locales/words.ts';

export interface Typesetter {
  doc: PDFKit.PDFDocument;
  /** Selects the font, and returns the text in a form that the font can show. */
  set(text: string, font: { size: number; isBold?: boolean }): string;
}

export function typesetterFor(
  language: Language,
  title: string,
  options: PDFKit.PDFDocumentOptions,
): Typesetter {
  const [regular, bold] = ['', '-Bold'].map((weight) =>
    readFileSync(builtFile(`fonts/DejaVuSansCondensed${weight}.ttf`)),
  ) as [Buffer, Buffer];
  const fonts = [regular, bold].map((file) => openFont(file));
  const hasGlyph = (point: number): boolean =>
    fonts.every((font) => 'hasGlyphForCodePoint' in font && font.hasGlyphForCodePoint(point));
  const doc = new PdfDocument({
    margin: 0,
    lang: language,
    displayTitle: true,
    info: { Title: title, Creator: 'Rollcall' },
    ...options,
  });
  doc.registerFont('regular', regular).registerFont('bold', bold);
  return {
    doc,
    set(text, { size, isBold }) {
      doc.font(isBold ? 'bold' : 'regular').fontSize(size);
      // A character that the font lacks is written as its code point, because an empty box would not say which it was.
      return text.replace(/[^ -~]/gu, (character) => {
        const point = character.codePointAt(0) ?? 0;
        return hasGlyph(point) ? character : `\\u{${point.toString(16)}}`;
      });
    },
  };
}
