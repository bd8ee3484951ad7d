// Measures many lines on one Mosquitto, with the plant page open in Chromium.
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import mqtt from 'mqtt';
import { freePort } from '../support/port.ts';
import { launchChromium } from '../support/system/chromium.ts';
import { judge, median, quantile, shown, sized } from './figures.mjs';
import { megabytes, SCRATCH, start, startMosquitto, until } from './rig.mjs';

const [LINES, SECONDS] = [sized('LINES', 500), sized('DURATION', 60)];
const TICKS_PER_SECOND = 100;

/** The seconds of processor time that a process has had. */
function cpuOf({ pid }) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) / TICKS_PER_SECOND;
}

/** Runs in the browser. It notes when each tile is drawn as stopped, which is one frame after its class changes. */
function watchTiles() {
  window.stops = [];
  new MutationObserver((changes) => {
    const stopped = changes.filter(
      ({ target, oldValue }) => oldValue === 'tile running' && /stopped|quality/.test(target.className),
    );
    const lines = stopped.map(({ target }) => target.dataset.line);
    requestAnimationFrame(() =>
      setTimeout(() => window.stops.push(...lines.map((line) => ({ line, at: Date.now() })))),
    );
  }).observe(document.body, { subtree: true, attributeFilter: ['class'], attributeOldValue: true });
}

export async function plant() {
  const folder = mkdtempSync(join(SCRATCH, 'run-'));
  const [port, pagePort] = [await freePort(), await freePort()];
  const url = `mqtt://127.0.0.1:${port}`;
  const brokerConfig = `persistence true\npersistence_location ${folder}/\nmax_queued_messages 100000\nsys_interval 1\nconnection_messages false`;
  let broker = await startMosquitto(folder, port, brokerConfig);

  const heard = new Map();
  const own = {};
  const subscriber = await mqtt.connectAsync(url, {
    clientId: 'archive',
    clean: false,
    resubscribe: false,
    reconnectPeriod: 5000,
  });
  subscriber.on('error', () => {});
  subscriber.on('message', (topic, payload) => {
    const [root, line] = topic.split('/');
    if (root === '$SYS') own[topic.slice('$SYS/broker/'.length)] = Number(payload);
    else heard.set(line, (heard.get(line) ?? new Set()).add(JSON.parse(payload).seq));
  });
  await subscriber.subscribeAsync(
    ['rollcall/+/event', '$SYS/broker/bytes/received', '$SYS/broker/messages/received'],
    { qos: 1 },
  );

  const monitor = start(process.execPath, ['dist/main.js', 'monitor', '--broker', url, '--port', pagePort]);
  const manyLines = start(process.execPath, ['--import', 'tsx', 'test/bench/many-lines.mjs', url, LINES], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const stops = [];
  const news = createInterface(manyLines.stdout).on('line', (text) =>
    text.includes('"events"') ? news.emit('counts', JSON.parse(text)) : stops.push(JSON.parse(text)),
  );
  const counts = async () => manyLines.stdin.write('\n') && (await once(news, 'counts'))[0];
  await counts();
  const browser = await launchChromium();
  const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
  await page.goto(`http://127.0.0.1:${pagePort}/`);
  const allOnline = () =>
    until(
      async () =>
        (await page.evaluate(() => document.querySelectorAll('.tile:not(.offline)').length)) === LINES,
      250,
    );
  await allOnline();
  await page.evaluate(watchTiles);
  await sleep(5000);

  const sample = async () => ({
    ...own,
    ...(await counts()),
    at: Date.now(),
    broker: cpuOf(broker),
    monitor: cpuOf(monitor),
  });
  const before = await sample();
  await sleep(SECONDS * 1000);
  const after = await sample();
  await sleep(3000);
  const drawn = await page.evaluate(() => window.stops);
  const delays = stops
    .filter(({ at }) => at >= before.at && at < after.at)
    .map(
      ({ line, at }) =>
        (drawn.find((one) => one.line === line && one.at >= at)?.at ?? Number.POSITIVE_INFINITY) - at,
    );
  const rate = (key) => ((after[key] - before[key]) * 1000) / (after.at - before.at);
  console.log(
    `${LINES} lines, ${shown(rate('scans') / LINES)} stickers/s each with their stops, for ${SECONDS} s`,
  );
  console.log(
    `${delays.length} stops, from the pin to the page: median ${shown(median(delays))} ms, p99 ${shown(quantile(delays, 0.99))} ms`,
  );
  console.log(
    `per line: ${shown(rate('messages/received') / LINES)} packets/s, ${shown(rate('bytes/received') / LINES)} bytes/s`,
  );
  for (const [name, child] of Object.entries({ broker, monitor }))
    console.log(`${name}: ${shown(100 * rate(name))} % of a core, ${shown(megabytes(child, 'VmHWM'))} MB`);
  judge('p99 in seconds', quantile(delays, 0.99) / 1000, { atMost: 1 });

  await broker.end('SIGTERM');
  await sleep(10_000);
  broker = await startMosquitto(folder, port, brokerConfig);
  const restartedAt = performance.now();
  await allOnline();
  judge(
    'seconds until every line is back, after 10 s without a broker',
    (performance.now() - restartedAt) / 1000,
    { atMost: 60 },
  );
  const { events } = await counts();
  await sleep(10_000);
  const due = Object.entries(events).flatMap(([line, last]) =>
    Array.from({ length: last }, (_, index) => heard.get(line)?.has(index + 1)),
  );
  judge(
    `events missing for a persistent session, of ${due.length}`,
    due.filter((isHeard) => !isHeard).length,
    { atMost: 0 },
  );

  await browser.close();
  subscriber.end(true);
  await Promise.all([manyLines, monitor, broker].map((child) => child.end()));
  rmSync(folder, { recursive: true });
}
