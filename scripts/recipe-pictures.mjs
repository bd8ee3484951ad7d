// Draws the stickers of each recipe from its log, so that a picture cannot disagree with its example.
import { code128 } from '../src/base/barcode.ts';
import { examplesOf } from './manual.mjs';

const WIDTH = 820;
const HEIGHT = 124;
const GAP = 12;

function sticker(code, left, width) {
  const symbol = code128(code);
  const bars = symbol.bars.map(([start, thickness]) => `M${start} 0h${thickness}v1h-${thickness}z`).join('');
  const module = ((width - 20) / symbol.width).toFixed(3);
  // A monospaced letter is 0.6 times as wide as the font is high.
  const fontSize = Math.min(16, Math.floor((width - 12) / code.length / 0.6));
  return `<g transform="translate(${left} 14)">
<rect width="${width}" height="96" rx="8" fill="#fff" stroke="#8a94a0"/>
<path transform="translate(10 12) scale(${module} 50)" d="${bars}"/>
<text x="${width / 2}" y="83" font-size="${fontSize}">${code}</text>
</g>`;
}

function web(codes) {
  const pitch = Math.floor((WIDTH - GAP) / codes.length);
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" font-family="monospace" text-anchor="middle">
<title>${codes.join(', ')}</title>
<rect width="${WIDTH}" height="${HEIGHT}" fill="#f3e9c6"/>
${codes.map((code, index) => sticker(code, GAP + index * pitch, pitch - GAP)).join('\n')}
</svg>
`;
}

export const recipePictures = Object.fromEntries(
  examplesOf('docs/recipes.md')
    .filter(({ file }) => file?.endsWith('.log'))
    .map(({ file, text }) => [
      `docs/images/recipe-${file.replace('.log', '.svg')}`,
      web(text.trim().split('\n')),
    ]),
);
