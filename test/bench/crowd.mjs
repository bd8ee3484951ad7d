// Until its standard input ends: 50 open pages, a page and a download that have stalled, and one report after another.
import { once } from 'node:events';
import { get } from 'node:http';
import { openPage } from './page.mjs';

const url = process.argv[2];
const pages = await Promise.all(Array.from({ length: 51 }, () => openPage(url)));
pages.pop().pause();
get(`${url}reports/roll/1.csv`, (response) => response.pause().on('error', () => {})).on('error', () => {});
console.log('The crowd is there.');

const made = { csv: 0, pdf: 0 };
process.stdin.resume().on('end', () => {
  const open = pages.filter((page) => page.readyState === page.OPEN).length;
  console.log(
    `${open} pages stayed open. Reports on a million stickers: ${made.csv} as CSV, ${made.pdf} as PDF.`,
  );
  process.exit(0);
});
for (;;) {
  for (const format of Object.keys(made)) {
    const [response] = await once(get(`${url}reports/roll/1.${format}`), 'response');
    await once(response.resume(), 'end');
    if (response.statusCode === 200) made[format]++;
  }
}
