// The rig around a controller that is measured: a TCP reader, sysfs files for the real onoff, and Mosquitto. All
// traffic stays on loopback.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, watch } from 'node:fs';
import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import mqtt from 'mqtt';
import { freePort } from '../support/port.ts';
import { spawnMosquitto } from '../support/system/programs.ts';
import { fakeSysfs } from '../support/system/sysfs.mjs';

export const RUN = 17;
/** This is on the project's disk, because a temporary folder may be in memory, where a sync takes no time. */
export const SCRATCH = resolve('.cache/bench');
const GIVE_UP_MS = 120_000;

const children = new Set();
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
});

export function start(command, args, options) {
  const child = spawn(command, args, { stdio: ['ignore', 'ignore', 'inherit'], ...options });
  const exited = once(child, 'exit').then(() => children.delete(child));
  children.add(child);
  return Object.assign(child, { end: (signal = 'SIGKILL') => (child.kill(signal) ? exited : undefined) });
}

export const schedule = ({ pid }, ...policy) =>
  spawnSync('chrt', ['--reset-on-fork', '--pid', ...policy, pid]).status === 0;

/**
 * Runs `work` at real-time priority. At normal priority, the rig would see the pin change only after the controller had
 * finished recording the stop, whereas a real relay reacts at once. The rig sleeps while it waits, so it takes no
 * processor time from the controller.
 */
export async function promptly(work) {
  if (!schedule(process, '--fifo', 2))
    console.log("Without root, these times include the rig's own wait for a core.");
  try {
    return await work();
  } finally {
    schedule(process, '--other', 0);
  }
}

export async function until(holds, everyMs = 2) {
  for (const deadline = performance.now() + GIVE_UP_MS; !(await holds()); await sleep(everyMs))
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${holds}`);
}

export const startMosquitto = (folder, port, more) => spawnMosquitto(start, { folder, port, more });

/** A figure of a process from /proc, such as VmHWM in kB. */
export const statusOf = ({ pid }, name, file = 'status') =>
  Number(new RegExp(`^${name}:\\s*(\\d+)`, 'm').exec(readFileSync(`/proc/${pid}/${file}`, 'utf8'))[1]);
export const megabytes = (child, name) => (statusOf(child, name) * 1024) / 1e6;

/** An endless web of clean rolls. */
export function webOf({ digits = 4, count = 9999 } = {}) {
  let at = 0;
  const take = (stickers) =>
    Array.from({ length: stickers }, () => {
      const number = at++ % (count + 1);
      return (number ? 'NN' : 'XX') + String(number || 1).padStart(digits, '0');
    });
  /**
   * Returns good stickers, the one that is left out, and the one after it. The gap is never at either end of a roll, so
   * that every controller treats it as a plain gap.
   */
  function upToGap(stickers) {
    const good = take(stickers);
    while ((at + 2) % (count + 1) < 4) good.push(...take(1));
    const [missing, after] = take(2);
    return { good, missing, after };
  }
  return { take, upToGap };
}

export async function setUp(pins = fakeSysfs(), run = RUN) {
  const folder = mkdtempSync(join(SCRATCH, 'run-'));
  const [brokerPort, pagePort] = [await freePort(), await freePort()];
  const broker = await startMosquitto(folder, brokerPort);
  const client = await mqtt.connectAsync(`mqtt://127.0.0.1:${brokerPort}`, { reconnectPeriod: 0 });
  client.stream.setNoDelay(true);
  const reader = createServer({ noDelay: true }).listen(0, '127.0.0.1');
  await once(reader, 'listening');
  const watcher = watch(pins.path(run));
  const rig = {
    ...{ folder, pins, run, broker, brokerPort, pagePort, client },
    readerPort: reader.address().port,
    socket: null,
    // The state is parsed only when it is asked for, so that the rig is not busy when a pin falls.
    heard: { availability: '', state: '{}', events: [] },
    state: () => JSON.parse(rig.heard.state),
    send: (codes) => rig.socket.write(`${codes.join('\r')}\r`),
    command: (fields) =>
      client.publish('rollcall/bench/command', JSON.stringify({ id: crypto.randomUUID(), ...fields })),
    isRunning: () => pins.level(run) === 1,
    pinWritten: () => once(watcher, 'change'),
    /** Gives the microseconds from sending a code to the write of the pin, as inotify reports it. */
    timeStop(code) {
      if (!rig.isRunning()) throw new Error('The line has stopped for a good sticker.');
      const bytes = Buffer.from(`${code}\r`);
      return new Promise((resolve, reject) => {
        watcher.once('change', () => {
          const took = Number(process.hrtime.bigint() - rig.sentAt) / 1000;
          if (rig.isRunning()) reject(new Error('The pin was written, but is still up.'));
          resolve(took);
        });
        rig.sentAt = process.hrtime.bigint();
        rig.socket.write(bytes);
      });
    },
    async close() {
      for (const one of [reader, watcher]) one.close();
      client.end(true);
      await broker.end();
      rmSync(folder, { recursive: true });
    },
  };
  reader.on('connection', (socket) => {
    rig.socket = socket.on('error', () => {});
  });
  client.on('error', () => {});
  client.on('message', (topic, payload) => {
    const name = topic.split('/').at(-1);
    if (name === 'event') rig.heard.events.push(JSON.parse(payload));
    else rig.heard[name] = String(payload);
  });
  await client.subscribeAsync(['availability', 'state', 'event'].map((name) => `rollcall/bench/${name}`));
  return rig;
}
