// The controllers that the benchmark compares. Each says how to start it, resume it, and wait until it has recorded its
// scans.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { nodeRed } from './node-red.mjs';
import { start, until } from './rig.mjs';

const gpioOf = ({ run }) => 512 + run;

export function rollcall(rig, more = {}, env = {}, main = 'dist/main.js') {
  const config = join(rig.folder, 'line.json');
  const settings = {
    line: 'bench',
    scanner: { type: 'tcp', host: '127.0.0.1', port: rig.readerPort },
    gpio: { driver: 'onoff', run: { pin: rig.run }, heartbeat: { pin: rig.run - 10 } },
    mqtt: { url: `mqtt://127.0.0.1:${rig.brokerPort}`, commandRole: 'supervisor' },
    web: { port: rig.pagePort },
    ...more,
  };
  writeFileSync(config, JSON.stringify(settings));
  const url = `http://127.0.0.1:${rig.pagePort}/`;
  let hasPage = false;
  return {
    url,
    dataDir: join(rig.folder, 'bench-data'),
    launch(own) {
      const flags = process.env.ROLLCALL_NODE_FLAGS?.split(' ') ?? [];
      const child = start(process.execPath, [...flags, main, 'run', '--config', config], {
        env: { ...process.env, ...env, ...own },
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      hasPage = false;
      child.stdout.on('data', (text) => {
        hasPage ||= text.includes('The page is at');
      });
      return child;
    },
    ready: () => until(() => rig.socket && hasPage && rig.heard.availability === 'online'),
    resume: () => rig.command({ action: 'resume' }),
    recorded: (scans) => until(() => rig.state().scans >= scans),
    /**
     * Opens pages at idle priority. In a plant they run on other computers, so they must not take the controller's
     * processor time.
     */
    async openPages(...load) {
      const crowd = start('chrt', ['--idle', '0', process.execPath, 'test/bench/crowd.mjs', url, ...load], {
        stdio: ['pipe', 'pipe', 'inherit'],
      });
      await once(crowd.stdout, 'data');
      return crowd;
    },
  };
}

function floor(rig) {
  return {
    launch: (own) =>
      start(process.execPath, ['test/bench/floor.mjs', rig.readerPort, gpioOf(rig)], {
        env: { ...process.env, ...own },
      }),
    ready: () => until(() => rig.socket),
    resume: () => rig.send(['GO']),
    recorded: () => until(() => !rig.isRunning(), 0),
  };
}

export const controllers = { floor, 'Node-RED': (rig) => nodeRed(rig, gpioOf(rig)), Rollcall: rollcall };

/**
 * Starts a controller. Returns its process, and the milliseconds until its scanner, its broker and its page were ready.
 */
export async function bringUp(rig, controller, env) {
  rig.socket = null;
  rig.heard.availability = '';
  const startedAt = performance.now();
  const child = controller.launch(env);
  await controller.ready();
  return { child, readyMs: performance.now() - startedAt };
}

export async function resume(rig, controller) {
  let askedAt = Number.NEGATIVE_INFINITY;
  await until(() => {
    if (rig.isRunning()) return true;
    // Ask again every 3 s, since the first resume may have been sent before the controller had subscribed.
    if (performance.now() - askedAt > 3000) {
      askedAt = performance.now();
      controller.resume();
    }
  });
}
