import type { JSX } from 'preact';
import { code128 } from '../../../../base/barcode.ts';

/**
 * The width of the blank margin, in units of the narrowest bar. Code 128 asks for ten. It has more because the page
 * around it is dark.
 */
const QUIET = 16;

/** Draws digits as a Code 128 barcode. */
export function Barcode({ digits, label }: { digits: string; label: string }): JSX.Element {
  const { width, bars } = code128(digits);
  return (
    <svg
      class="barcode"
      role="img"
      aria-label={label}
      viewBox={`${-QUIET} -0.1 ${width + 2 * QUIET} 1.2`}
      preserveAspectRatio="none"
    >
      <path d={bars.map(([start, size]) => `M${start} 0h${size}v1H${start}z`).join('')} />
    </svg>
  );
}
