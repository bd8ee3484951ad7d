import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { pdfText } from '../../support/pdf.ts';
import { reportOf } from '../../support/report.ts';
import { scratch, scratchFile } from '../../support/scratch.ts';
import { lineWithOrder } from './orders.ts';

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
      expect(await pdfText(pdf)).toContain(uid);
    }
  },
);
