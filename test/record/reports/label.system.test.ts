import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { pdfText } from '../../support/pdf.ts';
import { reportOf } from '../../support/report.ts';
import { scratch, scratchFile } from '../../support/scratch.ts';
import { lineWithOrder } from './orders.ts';

/** The widths, in dots, of the bars and of the spaces between them. The barcode lies 40 mm below the top of the label. */
function widthsIn(file) {
  const image = readFileSync(file);
  const [header, width, height] = /^P4\s(\d+) (\d+)\s/.exec(image.toString('latin1'));
  const bytes = Math.ceil(width / 8);
  const start = header.length + bytes * Math.round(height * 0.8);
  const row = [...image.subarray(start, start + bytes)]
    .map((byte) => byte.toString(2).padStart(8, '0'))
    .join('');
  return row
    .slice(row.indexOf('1'), row.lastIndexOf('1') + 1)
    .match(/1+|0+/g)
    .map(({ length }) => length);
}

it.each([203, 300])(
  "has each roll's uid as a barcode that can be read when it is printed with %i dots to the inch",
  async (dots) => {
    const line = await lineWithOrder({ total: 200, count: 100 });
    await line.scan(`XX1 1-100 XX2 ${Array.from({ length: 50 }, (_, at) => 2 * at + 102).join(' ')}`);
    const [folder, pdf] = [scratch(), await reportOf(line, { order: 'A', format: 'label' })];
    execFileSync('pdftoppm', [
      '-mono',
      '-r',
      String(dots),
      scratchFile('labels.pdf', pdf, folder),
      join(folder, 'label'),
    ]);
    const { rolls } = await reportOf(line, { order: 'A' });
    expect(rolls).toHaveLength(2);
    for (const { id, uid } of rolls) {
      const read = execFileSync('zbarimg', ['--quiet', '--nodbus', join(folder, `label-${id}.pbm`)], {
        encoding: 'utf8',
      });
      expect(read).toBe(`CODE-128:${uid}\n`);
      if (dots === 203)
        expect(widthsIn(join(folder, `label-${id}.pbm`)).filter((width) => width % 3 > 0)).toEqual([]);
      expect(await pdfText(pdf)).toContain(uid);
    }
  },
);
