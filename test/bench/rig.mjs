// The built controller between a TCP reader, sysfs files for real onoff, and a broker, all on this machine.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, watch, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import mqtt from 'mqtt';
import { startBroker } from '../../src/simulator/broker.ts';
import { fakeSysfs } from '../support/sysfs.mjs';

const RUN = 17;

export const quantile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];

export async function setUp() {
  const folder = mkdtempSync(join(tmpdir(), 'rollcall-bench-'));
  const pins = fakeSysfs();
  const broker = await startBroker();
  let socket;
  const reader = createServer({ noDelay: true }, (connection) => {
    socket = connection.on('error', () => {});
  }).listen(0, '127.0.0.1');
  await once(reader, 'listening');

  const url = `mqtt://127.0.0.1:${broker.port}`;
  const config = join(folder, 'line.json');
  const settings = {
    line: 'bench',
    scanner: { type: 'tcp', host: '127.0.0.1', port: reader.address().port },
    gpio: { driver: 'onoff', run: { pin: RUN } },
    mqtt: { url, commandRole: 'supervisor' },
  };
  writeFileSync(config, JSON.stringify(settings));
  const client = await mqtt.connectAsync(url);
  let state = {};
  client.on('message', (_, payload) => {
    state = JSON.parse(payload);
  });
  await client.subscribeAsync('rollcall/bench/state');

  let child;
  const until = async (holds) => {
    while (!holds()) await sleep(5);
  };
  return {
    folder,
    journal: join(folder, 'bench-data', 'journal.db'),
    send: (codes) => socket.write(`${codes.join('\r')}\r`),
    recorded: (scans) => until(() => state.scans >= scans),
    bytesWritten: () => Number(/^write_bytes: (\d+)/m.exec(readFileSync(`/proc/${child.pid}/io`, 'utf8'))[1]),
    /** Gives the milliseconds from launch to "ready". */
    async start(env) {
      const startedAt = performance.now();
      child = spawn(process.execPath, ['dist/main.js', 'run', '--config', config], {
        env: { ...process.env, ...env },
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      await new Promise((ready) => child.stdout.on('data', (text) => text.includes('is ready') && ready()));
      return performance.now() - startedAt;
    },
    async kill() {
      child.kill('SIGKILL');
      await once(child, 'exit');
    },
    async resume() {
      while (pins.level(RUN) === 0) {
        client.publish(
          'rollcall/bench/command',
          JSON.stringify({ id: crypto.randomUUID(), action: 'resume' }),
        );
        for (let wait = 0; wait < 600 && pins.level(RUN) === 0; wait++) await sleep(5);
      }
    },
    /** Gives the microseconds from sending a code to the write of the pin, as inotify reports it. */
    async timeStop(code) {
      const watcher = watch(pins.path(RUN));
      const sentAt = performance.now();
      socket.write(`${code}\r`);
      await once(watcher, 'change');
      const took = (performance.now() - sentAt) * 1000;
      watcher.close();
      return took;
    },
    close() {
      reader.close();
      client.end(true);
      rmSync(folder, { recursive: true });
    },
  };
}
