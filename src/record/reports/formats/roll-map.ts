/** Lays out the roll map of a report, as shapes that both SVG and PDF can draw. */
import type { Words } from '../../../locales/words.ts';
import type { Stretch } from '../findings.ts';
import type { Part } from './layout.ts';
import { MISSING_COLOUR, type SymbolKind, symbolKinds } from './map-symbols.ts';

export const ROLL_MAP = { width: 700, height: 104 };
const [LEFT, WIDTH, TOP, THICKNESS] = [10, 680, 24, 18];

export type Shape =
  | { path: string; x: number; y: number; fill: string; stroke: string }
  | { text: string; x: number; y: number; textAnchor: 'start' | 'middle' | 'end' };

function glyph(kind: SymbolKind, x: number, y: number): Shape {
  const { path, colour, isHollow } = symbolKinds[kind];
  return { path, x, y, fill: isHollow ? '#ffffff' : colour, stroke: colour };
}

export function rollMapShapes(
  t: Words,
  { count, seen, missing, symbols }: Extract<Part, { type: 'map' }>,
): Shape[] {
  const xOf = (position: number): number => LEFT + Math.round((position / count) * WIDTH);
  const bar = (x: number, width: number, colour: string): Shape => ({
    path: `M0 0h${width}v${THICKNESS}H0Z`,
    x,
    y: TOP,
    fill: colour,
    stroke: colour,
  });
  const stretch = ([from, to]: Stretch, colour: string): Shape =>
    bar(xOf(from - 1), xOf(to) - xOf(from - 1), colour);
  const distinct = new Map(
    symbols.map(({ kind, position }) => [`${kind} ${xOf(position)}`, { kind, x: xOf(position) }]),
  );
  const ticks = [
    ...new Set([0, 1, 2, 3, 4].map((quarter) => Math.max(1, Math.round((count * quarter) / 4)))),
  ];
  const keyAt = (index: number): number => LEFT + 8 + index * (missing.length > 0 ? 130 : 170);
  const missingKey: Shape[] = [
    { path: 'M-8 -4H8V4H-8Z', x: keyAt(4), y: 94, fill: MISSING_COLOUR, stroke: MISSING_COLOUR },
    { text: t('missingOrRemoved'), x: keyAt(4) + 14, y: 98, textAnchor: 'start' },
  ];
  return [
    bar(LEFT, WIDTH, '#e4e7ec'),
    stretch(seen, '#a6dfbd'),
    ...missing.map((ends) => stretch(ends, MISSING_COLOUR)),
    ...[...distinct.values()]
      .sort((a, b) => Number(a.kind === 'open') - Number(b.kind === 'open'))
      .flatMap(({ kind, x }) => [
        bar(x, 0.5, symbolKinds[kind].colour),
        // A splice usually lies where a defect was, so defects are drawn above the bar and the other symbols below it.
        glyph(kind, x, kind === 'open' || kind === 'resolved' ? TOP - 11 : TOP + THICKNESS + 11),
      ]),
    ...ticks.map(
      (tick, index): Shape => ({
        text: t.number(tick),
        x: index === 0 ? LEFT : xOf(tick),
        y: 76,
        textAnchor: index === 0 ? 'start' : tick === count ? 'end' : 'middle',
      }),
    ),
    ...(['open', 'resolved', 'splice', 'block'] as const).flatMap((kind, index): Shape[] => [
      glyph(kind, keyAt(index), 94),
      { text: t(`symbol.${kind}`), x: keyAt(index) + 14, y: 98, textAnchor: 'start' },
    ]),
    ...(missing.length > 0 ? missingKey : []),
  ];
}
