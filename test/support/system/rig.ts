import { join } from 'node:path';
import { expect } from 'vitest';
import { stringify } from 'yaml';
import { launch, MAIN } from '../program.ts';
import { query } from '../query.ts';
import { scratch, scratchFile } from '../scratch.ts';
import { startCable } from './cable.ts';
import { startMosquitto } from './mosquitto.ts';
import { watchLine } from './plant.ts';
import { buildSlowSync } from './programs.ts';
import { startReader } from './reader.ts';
import { fakeSysfs } from './sysfs.mjs';

export const RUN = 17;

/**
 * Sets up all that the built program needs around it: a TCP scanner, sysfs files for the real onoff library, and
 * Mosquitto behind a proxy (the `cable`) that a test can cut or stall.
 */
export async function setUpRig({ gpio, mqtt, ...more } = {}, { chip, brokerConfig } = {}) {
  const folder = scratch();
  const [reader, broker] = await Promise.all([startReader(), startMosquitto(brokerConfig)]);
  const [cable, plant] = await Promise.all([startCable(broker.port), watchLine(broker.url)]);
  const pins = fakeSysfs(chip);
  const settings = {
    line: 'line-1',
    dataDir: join(folder, 'data'),
    scanner: reader.settings,
    gpio: { driver: 'onoff', run: { pin: RUN }, ...gpio },
    mqtt: mqtt === null ? undefined : { url: cable.url, commandRole: 'supervisor', ...mqtt },
    ...more,
  };
  const rig = {
    folder,
    reader,
    broker,
    cable,
    plant,
    pins,
    journal: join(settings.dataDir, 'journal.db'),
    query: (sql) => query(rig.journal, sql),
    configure: (changes) => scratchFile('line.yaml', stringify({ ...settings, ...changes }), folder),
    config: join(folder, 'line.yaml'),
    runOutputIs: (level) => expect.poll(() => pins.level(RUN)).toBe(level),
    launch: (env, wrapper = []) => {
      const [command, ...args] = [...wrapper, process.execPath, MAIN, 'run', '--config', rig.config];
      rig.program = launch(command, args, { env: { ...process.env, ...env } });
      return rig.program;
    },
    says: (text) => expect.poll(() => rig.program.output).toMatch(text),
    async start(env) {
      rig.launch(env);
      await plant.online();
    },
    /** Starts the program, resumes the line, and sends the scans. */
    async run(scans, env) {
      await rig.start(env);
      await plant.resume();
      await reader.send(scans);
    },
    async kill(signal = 'SIGKILL') {
      const status = await rig.program.kill(signal);
      await plant.offline();
      return status;
    },
  };
  rig.configure();
  return rig;
}

export const slowSync = (settings) => buildSlowSync(scratch(), settings);
