/** The roll map on paper, as shapes that SVG and PDF can both draw. */
import type { Words } from '../../../locales/words.ts';
import type { Stretch } from '../findings.ts';
import type { Part } from './layout.ts';
import { type MarkKind, MISSING_COLOUR, markKinds } from './marks.ts';

export const ROLL_MAP = { width: 700, height: 104 };
const [LEFT, WIDTH, TOP, THICKNESS] = [10, 680, 24, 18];

export type Shape =
  | { path: string; x: number; y: number; fill: string; stroke: string }
  | { text: string; x: number; y: number; anchor: 'start' | 'middle' | 'end' };

function glyph(kind: MarkKind, x: number, y: number): Shape {
  const { path, colour, isHollow } = markKinds[kind];
  return { path, x, y, fill: isHollow ? '#ffffff' : colour, stroke: colour };
}

export function rollMapShapes(
  t: Words,
  { count, seen, missing, marks }: Extract<Part, { type: 'map' }>,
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
    marks.map(({ kind, position }) => [`${kind} ${xOf(position)}`, { kind, x: xOf(position) }]),
  );
  const ticks = [
    ...new Set([0, 1, 2, 3, 4].map((quarter) => Math.max(1, Math.round((count * quarter) / 4)))),
  ];
  const keyAt = (index: number): number => LEFT + 8 + index * (missing.length > 0 ? 130 : 170);
  const missingKey: Shape[] = [
    { path: 'M-8 -4H8V4H-8Z', x: keyAt(4), y: 94, fill: MISSING_COLOUR, stroke: MISSING_COLOUR },
    { text: t('missingOrRemoved'), x: keyAt(4) + 14, y: 98, anchor: 'start' },
  ];
  return [
    bar(LEFT, WIDTH, '#e4e7ec'),
    stretch(seen, '#a6dfbd'),
    ...missing.map((one) => stretch(one, MISSING_COLOUR)),
    ...[...distinct.values()]
      .sort((one, other) => Number(one.kind === 'open') - Number(other.kind === 'open'))
      .flatMap(({ kind, x }) => [
        bar(x, 0.5, markKinds[kind].colour),
        // A splice is mostly where a defect was, so the two go on opposite sides.
        glyph(kind, x, kind === 'open' || kind === 'resolved' ? TOP - 11 : TOP + THICKNESS + 11),
      ]),
    ...ticks.map(
      (tick, index): Shape => ({
        text: t.number(tick),
        x: index === 0 ? LEFT : xOf(tick),
        y: 76,
        anchor: index === 0 ? 'start' : tick === count ? 'end' : 'middle',
      }),
    ),
    ...(['open', 'resolved', 'splice', 'block'] as const).flatMap((kind, index): Shape[] => [
      glyph(kind, keyAt(index), 94),
      { text: t(`mark.${kind}`), x: keyAt(index) + 14, y: 98, anchor: 'start' },
    ]),
    ...(missing.length > 0 ? missingKey : []),
  ];
}
