import JsBarcode from 'jsbarcode';
import type { JSX } from 'preact';

/**
 * The width of the blank margin, in units of the narrowest bar. Code 128 asks for ten. It has more because the page
 * around it is dark.
 */
const QUIET = 16;

/** Draws an even number of digits as a Code 128 barcode. */
export function Barcode({ digits, label }: { digits: string; label: string }): JSX.Element {
  const symbol: { encodings?: { data: string }[] } = {};
  JsBarcode(symbol, digits, { format: 'CODE128C' });
  const modules = symbol.encodings?.[0]?.data ?? '';
  const bars = [...modules.matchAll(/1+/g)].map(
    ({ index, 0: bar }) => `M${index} 0h${bar.length}v1H${index}z`,
  );
  return (
    <svg
      class="barcode"
      role="img"
      aria-label={label}
      viewBox={`${-QUIET} -0.1 ${modules.length + 2 * QUIET} 1.2`}
      preserveAspectRatio="none"
    >
      <path d={bars.join('')} />
    </svg>
  );
}
