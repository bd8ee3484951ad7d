/** The symbols that show defects, splices and QC blocks on the roll map, both on the page and in the reports. */
import type { Found } from '../findings.ts';

/**
 * Each path is an SVG outline within a box from -8 to 8. The shapes differ, so that they can be told apart in a grey
 * print. The most serious kind comes first.
 */
export const symbolKinds = {
  open: { path: 'M-8 -7H8L0 8Z', colour: '#d92d20', isHollow: false },
  splice: { path: 'M0 -8L8 0L0 8L-8 0Z', colour: '#2e7cd6', isHollow: false },
  resolved: { path: 'M-7 -6H7L0 7Z', colour: '#d92d20', isHollow: true },
  block: { path: 'M-6 -6H6V6H-6Z', colour: '#d98e00', isHollow: false },
} as const;

/** The colour of a stretch of missing stickers. It is dark, so that it shows in a grey print. */
export const MISSING_COLOUR = '#912018';

export type SymbolKind = keyof typeof symbolKinds;

export interface MapSymbol {
  kind: SymbolKind;
  position: number;
  /** Its index in the report's list of faults, cuts or blocks. */
  index: number;
}

export function symbolsOf({ faults, cuts, blocks }: Omit<Found, 'unlisted'>): MapSymbol[] {
  return [
    ...faults.map(
      ({ position, resolution }, index): MapSymbol => ({
        kind: resolution ? 'resolved' : 'open',
        position,
        index,
      }),
    ),
    ...cuts.map(({ position }, index): MapSymbol => ({ kind: 'splice', position, index })),
    ...blocks.map(({ position }, index): MapSymbol => ({ kind: 'block', position, index })),
  ].sort((a, b) => a.position - b.position);
}
