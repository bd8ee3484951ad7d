/** Encodes a text as a Code 128 barcode, for whatever draws it. */
import JsBarcode from 'jsbarcode';

/** Both numbers are in modules. A module is the width of the narrowest bar. */
export interface Bars {
  /** It leaves out the blank margin, of which a scanner needs ten modules on each side. */
  width: number;
  bars: [start: number, width: number][];
}

/** The text must be ASCII. */
export function code128(text: string): Bars {
  const symbol: { encodings?: { data: string }[] } = {};
  JsBarcode(symbol, text, { format: 'CODE128' });
  const modules = symbol.encodings?.[0]?.data ?? '';
  return {
    width: modules.length,
    bars: [...modules.matchAll(/1+/g)].map(({ index, 0: bar }) => [index, bar.length]),
  };
}
