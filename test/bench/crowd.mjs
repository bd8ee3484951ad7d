// Acts as one open page. With the argument "crowd" it acts as 50 pages, one more page that has stalled, a stalled
// download, and a client that fetches one report after another. The crowd stays until standard input ends.
import { once } from 'node:events';
import { get } from 'node:http';
import { WebSocket } from 'ws';

/** Makes the same requests as an open page: the live feed, and the roll's map whenever the record has grown. */
async function openPage(url) {
  const socket = new WebSocket(`${url}page/live`).on('error', () => {});
  let asked = '';
  socket.on('message', (beat) => {
    const { view } = JSON.parse(beat);
    const path = view?.state.roll && `page/rolls/${view.state.roll.id}?event=${view.recorded}`;
    if (path && path !== asked) get(url + path, (response) => response.resume()).on('error', () => {});
    asked = path ?? asked;
  });
  await once(socket, 'open');
  return socket;
}

const [url, isCrowd] = process.argv.slice(2);
const pages = await Promise.all(Array.from({ length: isCrowd ? 51 : 1 }, () => openPage(url)));
console.log('The pages are open.');

if (isCrowd) {
  pages.pop().pause();
  get(`${url}reports/roll/1.csv`, (response) => response.pause().on('error', () => {})).on('error', () => {});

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
}
