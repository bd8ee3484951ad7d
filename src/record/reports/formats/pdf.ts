/** Draws a report's layout as a PDF on A4 pages. */
import type { Words } from '../../../locales/words.ts';
import { type Column, type Part, type ReportLayout, WARNING } from './layout.ts';
import { ROLL_MAP, rollMapShapes } from './roll-map.ts';
import { type Typesetter, typesetterFor } from './typesetter.ts';

/** In points, on A4. */
const [MARGIN, WIDTH, BOTTOM, PAD] = [44, 507, 772, 4];
const [INK, GREY, RULE, TINT] = ['#101828', '#475467', '#e4e7ec', '#f2f4f7'];
/** A table with more columns than this gets smaller type. */
const MAX_ROOMY_COLUMNS = 7;
/** A word is not set smaller than this share of its size. */
const MIN_SHRINK = 0.75;

interface Style {
  size: number;
  colour?: string;
  isBold?: boolean;
  align?: 'left' | 'right' | 'center';
}

/** Draws a report from the top down, and begins a new page where a part does not fit. */
class PdfWriter {
  readonly doc: PDFKit.PDFDocument;
  readonly #t: Words;
  readonly #set: Typesetter['set'];
  #y = MARGIN;

  constructor(t: Words, title: string) {
    const { doc, set } = typesetterFor(t.language, title, { size: 'A4', bufferPages: true });
    this.doc = doc;
    this.#set = set;
    this.#t = t;
  }

  header({ title, subtitle, verdict }: ReportLayout): void {
    this.#write(title, MARGIN, this.#y, WIDTH - 150, { size: 21, isBold: true });
    const height = this.#write(subtitle, MARGIN, this.#y + 28, WIDTH - 150, { size: 11, colour: GREY });
    if (verdict) {
      this.doc.roundedRect(MARGIN + WIDTH - 140, this.#y + 5, 140, 32, 4).fill(verdict.colour);
      this.#write(verdict.text.toUpperCase(), MARGIN + WIDTH - 140, this.#y + 14, 140, {
        size: 12,
        colour: '#ffffff',
        isBold: true,
        align: 'center',
      });
    }
    this.#y += 38 + height;
    this.#rule(INK, 1.5);
    this.#y += 12;
  }

  part(part: Part): void {
    switch (part.type) {
      case 'heading':
        // Leave room for the start of what follows, so that a heading is never the last thing on a page.
        this.#makeRoom(90);
        this.#y += 16 + this.#write(part.text, MARGIN, this.#y + 11, WIDTH, { size: 12, isBold: true });
        break;
      case 'note': {
        const style = { size: 9, colour: GREY };
        this.#makeRoom(this.#measure(part.text, WIDTH, style));
        this.#y += 5 + this.#write(part.text, MARGIN, this.#y, WIDTH, style);
        break;
      }
      case 'warning':
        this.#warning(part.text);
        break;
      case 'facts': {
        const inRow = part.pairs.length <= 5 ? 5 : 4;
        for (let index = 0; index < part.pairs.length; index += inRow)
          this.#pairs(part.pairs.slice(index, index + inRow), 9.5, 0);
        break;
      }
      case 'figures':
        this.#pairs(part.pairs, 16, 8);
        break;
      case 'table':
        this.#table(part);
        break;
      case 'map':
        this.#map(part);
    }
  }

  footers(lines: string[]): void {
    const { count: pages } = this.doc.bufferedPageRange();
    for (let page = 1; page <= pages; page++) {
      this.doc.switchToPage(page - 1);
      this.#y = BOTTOM + 10;
      this.#rule(RULE, 0.5);
      const style = { size: 7, colour: GREY };
      for (const [index, line] of lines.entries())
        this.#write(line, MARGIN, this.#y + 5 + index * 10, WIDTH, style);
      this.#write(this.#t('page', { page, pages }), MARGIN, this.#y + 5, WIDTH, { ...style, align: 'right' });
    }
  }

  #warning(text: string): void {
    const [width, style] = [WIDTH - 4 * PAD, { size: 9, colour: WARNING.colour, isBold: true }];
    const height = this.#measure(text, width, style) + 4 * PAD;
    this.#makeRoom(height);
    this.doc.roundedRect(MARGIN, this.#y, WIDTH, height, 4).fill(WARNING.tint);
    this.#write(text, MARGIN + 2 * PAD, this.#y + 2 * PAD, width, style);
    this.#y += height + 8;
  }

  #pairs(pairs: [string, string][], size: number, pad: number): void {
    const step = (WIDTH + 6) / pairs.length;
    const [width, style] = [step - 6 - 2 * pad, { size, isBold: true }];
    const height = 2 * pad + 11 + Math.max(...pairs.map(([, value]) => this.#measure(value, width, style)));
    this.#makeRoom(height);
    for (const [index, [label, value]] of pairs.entries()) {
      const x = MARGIN + index * step;
      if (pad > 0) this.doc.roundedRect(x, this.#y, step - 6, height, 4).fill(TINT);
      this.#write(label, x + pad, this.#y + pad, width, { size: 8, colour: GREY });
      this.#write(value, x + pad, this.#y + pad + 11, width, style);
    }
    this.#y += height + 8;
  }

  #table({ columns, rows, sums }: Extract<Part, { type: 'table' }>): void {
    const titles = columns.map(({ title }) => title);
    const head = this.#row(columns, titles, { size: 7.5, colour: GREY, isBold: true }, TINT);
    const size = columns.length > MAX_ROOMY_COLUMNS ? 7.5 : 8.5;
    const sumRows = sums.map((cells, index) => {
      const joined = columns.length - cells.length + 1;
      const width = columns.slice(0, joined).reduce((sum, column) => sum + column.width, 0);
      const style = { size, isBold: index === sums.length - 1 };
      return this.#row([{ width, isNumber: false }, ...columns.slice(joined)], cells, style, TINT);
    });
    for (const [index, row] of [
      ...rows.map((cells) => this.#row(columns, cells, { size })),
      ...sumRows,
    ].entries()) {
      if (this.#makeRoom(row.height + (index === 0 ? head.height : 0)) || index === 0) head.draw();
      row.draw();
    }
    this.#y += 5;
  }

  /** Measures a row of a table, which can then be drawn wherever the page has got to. */
  #row(
    columns: Omit<Column, 'title'>[],
    cells: string[],
    style: Style,
    tint?: string,
  ): { height: number; draw(): void } {
    const fitted = columns.map(({ width: share, isNumber }, index) => {
      const [text, width] = [this.#set(cells[index] ?? '', style), share * WIDTH - 2 * PAD];
      return { text, width, isNumber, spare: width - this.doc.widthOfString(text) };
    });
    // Breaking text into lines takes most of the time of a long table, so it is skipped where one line is enough.
    const wraps = ({ text, width, isNumber, spare }: (typeof fitted)[number]): boolean =>
      spare < 0 && (text.includes(' ') || (!isNumber && width / (width - spare) < MIN_SHRINK));
    const heights = fitted.filter(wraps).map(({ text, width }) => this.doc.heightOfString(text, { width }));
    const height = 2 * PAD + Math.max(this.doc.currentLineHeight(true), ...heights);
    const draw = (): void => {
      if (tint) this.doc.rect(MARGIN, this.#y, WIDTH, height).fill(tint);
      this.doc.fillColor(style.colour ?? INK);
      let x = MARGIN + PAD;
      for (const cell of fitted) {
        const { text, width, isNumber, spare } = cell;
        const isShrunk = spare < 0 && !wraps(cell);
        // A number or a word that is a little too wide gets smaller type, so that it is not broken in the middle.
        this.#set('', isShrunk ? { ...style, size: (style.size * width) / (width - spare) } : style);
        if (wraps(cell)) this.doc.text(text, x, this.#y + PAD, { width, align: isNumber ? 'right' : 'left' });
        else this.doc.text(text, isNumber ? x + Math.max(0, spare) : x, this.#y + PAD, { lineBreak: false });
        x += width + 2 * PAD;
      }
      this.#y += height;
      this.#rule(RULE, 0.5);
    };
    return { height, draw };
  }

  #map(part: Extract<Part, { type: 'map' }>): void {
    const scale = WIDTH / ROLL_MAP.width;
    this.#makeRoom(ROLL_MAP.height * scale);
    this.doc.save().translate(MARGIN, this.#y).scale(scale);
    for (const shape of rollMapShapes(this.#t, part)) {
      if ('path' in shape) {
        this.doc
          .save()
          .translate(shape.x, shape.y)
          .path(shape.path)
          .lineWidth(1.5)
          .fillAndStroke(shape.fill, shape.stroke)
          .restore();
        continue;
      }
      const [align, shift] = ({ start: ['left', 0], middle: ['center', 75], end: ['right', 150] } as const)[
        shape.textAnchor
      ];
      this.#write(shape.text, shape.x - shift, shape.y - 10, 150, { size: 11, colour: GREY, align });
    }
    this.doc.restore();
    this.#y += ROLL_MAP.height * scale + PAD;
  }

  /** Begins a new page if this height does not fit on the current one, and returns whether it did. */
  #makeRoom(height: number): boolean {
    if (this.#y + height <= BOTTOM) return false;
    this.doc.addPage();
    this.#y = MARGIN;
    return true;
  }

  #rule(colour: string, thickness: number): void {
    this.doc
      .moveTo(MARGIN, this.#y)
      .lineTo(MARGIN + WIDTH, this.#y)
      .lineWidth(thickness)
      .stroke(colour);
  }

  #measure(text: string, width: number, style: Style): number {
    return this.doc.heightOfString(this.#set(text, style), { width });
  }

  /** Writes a text, and returns the height that it took. */
  #write(text: string, x: number, y: number, width: number, style: Style): number {
    this.doc
      .fillColor(style.colour ?? INK)
      .text(this.#set(text, style), x, y, { width, align: style.align ?? 'left' });
    return this.doc.y - y;
  }
}

export function pdfOf(t: Words, layout: ReportLayout): AsyncIterable<string | Buffer> {
  const writer = new PdfWriter(t, `${layout.title}: ${layout.subtitle}`);
  writer.header(layout);
  for (const part of layout.parts) writer.part(part);
  writer.footers(layout.footer);
  writer.doc.end();
  return writer.doc;
}
