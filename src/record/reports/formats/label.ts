/** Draws roll labels of 100 by 50 mm as a PDF, one on each page. They use only black, as a label printer does. */

import { EXPIRY, LOT } from '../../../../machines/job/elements.ts';
import { mayShip } from '../../../../machines/ledger/verdict.ts';
import type { LabelId } from '../../../../machines/message.ts';
import { code128 } from '../../../base/barcode.ts';
import { printable } from '../../../base/text.ts';
import { offsetAt } from '../../../base/time-zone.ts';
import type { Words } from '../../../locales/words.ts';
import type { RollLabel } from '../roll.ts';
import { headlineOf } from './headline.ts';
import { elementPairs } from './label-facts.ts';
import { rollNameOf } from './layout.ts';
import { type Typesetter, typesetterFor } from './typesetter.ts';

const MM = 72 / 25.4;
/** In points. */
const [MARGIN, GAP] = [3 * MM, 6];
const WIDTH = 100 * MM - 2 * MARGIN;
/** The smallest type that is still legible on a printer with 203 dots to the inch. */
const MIN_SIZE = 6;
/** More ranges of missing codes than this would never fit on a label. */
const MAX_RANGES = 40;
/** One dot of such a printer. Bars that are a whole number of dots wide all come out alike. */
const DOT = 72 / 203;
/** In dots. A driver may blacken every dot that a bar touches, so each edge keeps clear of the next dot. */
const INSET = 0.1;
const [BAR_HEIGHT, UID_WIDTH] = [22, 90];
/** A scanner needs this many blank modules on each side of a barcode. */
const QUIET = 10;

interface Box {
  x: number;
  y: number;
  width: number;
}

/**
 * Writes one line, in smaller type if it would not fit otherwise. If it is still too long, its middle is left out,
 * because codes differ at their ends. `align` is 0 for left, 0.5 for centred and 1 for right.
 */
function line(
  { doc, set }: Typesetter,
  text: string,
  box: Box,
  size: number,
  isBold = true,
  align = 0,
): void {
  const whole = set(printable(text), { size, isBold });
  const fitting = Math.max(MIN_SIZE, Math.min(size, (0.99 * size * box.width) / doc.widthOfString(whole)));
  doc.fontSize(fitting);
  const characters = [...whole];
  let shown = whole;
  for (let kept = characters.length >> 1; doc.widthOfString(shown) > box.width && kept > 0; kept--)
    shown = `${characters.slice(0, kept).join('')}…${characters.slice(-kept).join('')}`;
  const x = box.x + align * (box.width - doc.widthOfString(shown));
  doc.text(shown, x, box.y + (size - fitting) / 2, { lineBreak: false });
}

function fields(pdf: Typesetter, t: Words, y: number, values: Partial<Record<LabelId, string>>): void {
  const entries = Object.entries(values);
  const step = (WIDTH + GAP) / entries.length;
  for (const [index, [key, value]] of entries.entries()) {
    const box = { x: MARGIN + index * step, y, width: step - GAP };
    line(pdf, t(key as LabelId), box, 6.5, false);
    line(pdf, value, { ...box, y: y + 7 }, 11);
  }
}

/**
 * Writes as many ranges of missing and removed codes as fit on `lines` lines, then how many more there are, and how many numbers
 * are unknown.
 */
function gaps(
  { doc, set }: Typesetter,
  t: Words,
  [y, lines]: [y: number, lines: number],
  { missing, removed, unknownCount }: RollLabel,
): void {
  const ranges = [...missing, ...removed];
  const spelled = ranges.slice(0, MAX_RANGES).map((range) => printable(t.range(range)));
  const doubt = unknownCount ? [t('mayBeOnRoll', { count: t.number(unknownCount) })] : [];
  for (let count = spelled.length; ranges.length + doubt.length > 0 && count >= 0; count--) {
    const rest = count < ranges.length ? [t('moreGaps', { count: t.number(ranges.length - count) })] : [];
    const text = set([...spelled.slice(0, count), ...rest, ...doubt].join(', '), { size: 7 });
    if (doc.heightOfString(text, { width: WIDTH }) > (lines + 0.5) * doc.currentLineHeight()) continue;
    doc.text(text, MARGIN, y, { width: WIDTH });
    return;
  }
}

function barcode({ doc }: Typesetter, y: number, text: string): void {
  const { width, bars } = code128(text);
  const dots = Math.min(3, Math.floor(WIDTH / DOT / (width + 2 * QUIET)));
  const left = Math.round((MARGIN + (WIDTH - width * dots * DOT) / 2) / DOT);
  for (const [start, size] of bars)
    doc.rect((left + start * dots + INSET) * DOT, y, (size * dots - 2 * INSET) * DOT, BAR_HEIGHT);
  doc.fill('black');
}

function draw(pdf: Typesetter, t: Words, roll: RollLabel): void {
  const { doc } = pdf;
  const name = rollNameOf(t, roll);
  const badge = { x: MARGIN + WIDTH - 100, y: MARGIN, width: 100 };
  const head = { x: MARGIN, y: MARGIN - 1, width: WIDTH - badge.width - GAP };
  // The verdict of a roll that must not ship is white on black, so that it stands out from across the room.
  const isFit = mayShip(roll);
  doc
    .rect(badge.x, badge.y, badge.width, 26)
    .lineWidth(1.5)
    .fillAndStroke(isFit ? 'white' : 'black', 'black');
  doc.fillColor(isFit ? 'black' : 'white');
  const verdict = headlineOf(t, roll).text.toUpperCase();
  line(pdf, verdict, { x: badge.x + 4, y: badge.y + 6, width: badge.width - 8 }, 12, true, 0.5);
  doc.fillColor('black');
  line(pdf, roll.order ? `${t('orderName')} ${roll.order}` : name, head, 14);
  line(pdf, roll.customer ?? '', { ...head, y: head.y + 17 }, 10, false);

  fields(pdf, t, 37, { firstCode: roll.firstCode ?? '–', lastCode: roll.lastCode ?? '–' });
  fields(pdf, t, 59, {
    quantity: t.number(roll.good) + (roll.copies > 1 ? ` × ${roll.copies}` : ''),
    missing: t.number(roll.missingCount + roll.removedCount),
    splices: t.number(roll.splices),
    ...(roll.unread > 0 && { unread: t.number(roll.unread) }),
  });
  const batch = elementPairs(t, roll.elements, [LOT, EXPIRY]).map((pair) => pair.join(' '));
  if (batch.length > 0) line(pdf, batch.join(' · '), { x: MARGIN, y: 80, width: WIDTH }, 9);
  gaps(pdf, t, batch.length > 0 ? [91, 1] : [81, 2], roll);
  barcode(pdf, 101, roll.uid);
  line(pdf, roll.uid, { x: MARGIN, y: 125, width: UID_WIDTH }, 8);
  const closed = roll.closedAt && `${t.time(roll.closedAt).slice(0, -3)} ${offsetAt(roll.closedAt)}`;
  const foot = [name, roll.marker, roll.line, closed].filter(Boolean).join(' · ');
  line(pdf, foot, { x: MARGIN + UID_WIDTH + GAP, y: 125, width: WIDTH - UID_WIDTH - GAP }, 8, false, 1);
}

export function labelsOf(t: Words, rolls: RollLabel[]): AsyncIterable<string | Buffer> {
  const pdf = typesetterFor(t.language, t('rollLabel'), { size: [100 * MM, 50 * MM], autoFirstPage: false });
  for (const roll of rolls) {
    pdf.doc.addPage();
    draw(pdf, t, roll);
  }
  pdf.doc.end();
  return pdf.doc;
}
