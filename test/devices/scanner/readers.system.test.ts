import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { examplesOf } from '../../../scripts/manual.mjs';
import { ManualClock, systemClock } from '../../../src/base/clock.ts';
import { toSticker } from '../../../src/codes/sticker.ts';
import { connectorFor } from '../../../src/devices/scanner/connector.ts';
import { Scanner } from '../../../src/devices/scanner/scanner.ts';
import { english } from '../../../src/locales/english.ts';
import { prepare } from '../../../src/settings/jobs/library.ts';
import { loadSettings } from '../../../src/settings/load.ts';
import { scannerSchema } from '../../../src/settings/scanner-schema.ts';
import { checkScanner } from '../../../src/setup/doctor/devices.ts';
import { launch } from '../../support/program.ts';
import { scratch } from '../../support/scratch.ts';
import { withEnglishProblem } from '../../support/stickers.ts';
import { RUN, setUpRig } from '../../support/system/rig.ts';

const HOST = '127.0.0.1';
const heartbeat = { text: 'HeartBeat', withinMs: 3000 };
const BEAT = '\x02HeartBeat\x03';
const SILENT = 'The reader has sent no heartbeat for 3000 ms.';

/**
 * Opens a scanner on a clock that only the test moves. `heard` collects its codes and its changes of state, in order.
 */
async function open(settings) {
  const clock = new ManualClock();
  const heard = [];
  const scans = [];
  const scanner = new Scanner(connectorFor(scannerSchema.parse(settings), clock), clock, {
    scans(some) {
      scans.push(...some);
      heard.push(...some.map(({ text }) => text));
    },
    scannerReady: () => heard.push('ready'),
    scannerLost: (why) => heard.push(english.say(why)),
  });
  onTestFinished(() => scanner.close());
  await scanner.open();
  return { clock, scans, until: (...all) => expect.poll(() => heard).toEqual(all) };
}

async function serialReader() {
  const path = join(scratch(), 'tty');
  const { child } = launch('socat', [`PTY,link=${path},rawer`, '-']);
  await expect.poll(() => existsSync(path)).toBe(true);
  return { settings: { type: 'serial', path }, write: (text) => child.stdin.write(text, 'latin1') };
}

async function tcpReader() {
  const sockets = [];
  const server = createServer((socket) => sockets.push(socket.on('error', () => {})));
  await once(server.listen(0, HOST), 'listening');
  onTestFinished(() => void server.close());
  return {
    server,
    sockets,
    settings: { type: 'tcp', host: HOST, port: server.address().port },
    async write(text) {
      await expect.poll(() => sockets.length).toBeGreaterThan(0);
      sockets.at(-1).write(text, 'latin1');
    },
  };
}

async function listening() {
  const { server, settings } = await tcpReader();
  await once(server.close(), 'close');
  const { port } = settings;
  const dial = (localAddress = HOST) => {
    const socket = connect({ host: HOST, port, localAddress }).on('error', () => {});
    onTestFinished(() => void socket.destroy());
    return socket.resume();
  };
  const absent = `The reader at ${HOST} has not connected to port ${port}.`;
  return { settings: { type: 'tcp', host: HOST, listen: port, from: HOST }, dial, absent };
}

const closed = (socket) => expect.poll(() => socket.destroyed).toBe(true);

function withParity(text, parity) {
  const isOdd = (byte) => byte.toString(2).replaceAll('0', '').length % 2 === 1;
  const isSet = (byte) => parity === 'none' || isOdd(byte) === (parity === 'even');
  return String.fromCharCode(...Buffer.from(text).map((byte) => (isSet(byte) ? byte | 0x80 : byte)));
}

describe('a serial port', () => {
  it.each([
    ['even', 'NN0001\r'],
    ['even', 'NN0001\r\n'],
    ['even', '\x02NN0001\x03'],
    ['odd', 'NN0001\r'],
    ['odd', '\x02NN0001\x03'],
    ['none', 'NN0001\r'],
  ])('at 8N1 suggests parity %s for %j, and that helps', async (parity, message) => {
    const [reader, again] = [await serialReader(), await serialReader()];
    const { clock, scans } = await open(reader.settings);
    reader.write(withParity(message, parity));
    await expect
      .poll(() => {
        clock.advance(1000);
        return scans.map(withEnglishProblem)[0]?.problem;
      })
      .toContain(`scanner.dataBits to 7 and scanner.parity to ${parity}`);
    const { until } = await open({ ...again.settings, dataBits: 7, parity });
    again.write(withParity(message, parity));
    await until('ready', 'NN0001');
  });

  // A pseudo-terminal does not keep the number of data bits or whether parity is on, so those cannot be checked here.
  it.each([
    [{ stopBits: 2, parity: 'odd', flowControl: 'rtscts' }, ['cstopb', 'parodd', 'crtscts', '-ixon']],
    [{ flowControl: 'xonxoff' }, ['-cstopb', '-crtscts', 'ixon', 'ixoff']],
  ])('is set to %j', async (frame, flags) => {
    const { settings } = await serialReader();
    await open({ ...settings, ...frame });
    const set = execFileSync('stty', ['-a', '-F', settings.path], { encoding: 'utf8' }).split(/\s+/);
    expect(set).toEqual(expect.arrayContaining(flags));
  });
});

describe('a heartbeat', () => {
  it('is no scan, and without it a serial reader is lost until it speaks', async () => {
    const reader = await serialReader();
    const { clock, until } = await open({ ...reader.settings, heartbeat });
    clock.advance(2000);
    reader.write(`${BEAT}\x02A\x03${BEAT}`);
    await until('ready', 'A');
    clock.advance(2999);
    await until('ready', 'A');
    clock.advance(60_000);
    await sleep(50);
    await until('ready', 'A', SILENT);
    reader.write(BEAT);
    await until('ready', 'A', SILENT, 'ready');
    clock.advance(3000);
    await until('ready', 'A', SILENT, 'ready', SILENT);
  });

  it('that stops makes a new connection, which alone clears nothing', async () => {
    const reader = await tcpReader();
    const { clock, until } = await open({ ...reader.settings, heartbeat });
    clock.advance(3500);
    await expect.poll(() => reader.sockets.length).toBe(2);
    await until('ready', SILENT);
    await reader.write(`${BEAT}A\r`);
    await until('ready', SILENT, 'ready', 'A');
  });

  it('is awaited by doctor', async () => {
    const { settings } = await tcpReader();
    const scanner = scannerSchema.parse({ ...settings, heartbeat: { ...heartbeat, withinMs: 50 } });
    await expect(checkScanner({ scanner }).next()).rejects.toThrow('no heartbeat for 50 ms');
  });
});

describe('a reader that connects', () => {
  it('is lost while it is not connected, and replaces its dead connection and the fragment', async () => {
    const { settings, dial, absent } = await listening();
    const { until } = await open(settings);
    const dead = dial();
    dead.write('A\rNN00');
    await until(absent, 'ready', 'A');
    const fresh = dial();
    fresh.write('B\r');
    await closed(dead);
    await until(absent, 'ready', 'A', 'B');
    fresh.end('C\r');
    await until(absent, 'ready', 'A', 'B', 'C', absent);
  });

  it('lets the line run only while it is connected', async () => {
    const { settings, dial } = await listening();
    const rig = await setUpRig({ scanner: settings });
    await rig.start();
    await rig.plant.until({ stop: { causes: expect.arrayContaining(['scanner-lost']) } });
    const reader = dial();
    await expect.poll(() => rig.plant.events().at(-1).type).toBe('cleared');
    await rig.plant.resume();
    reader.write('XX0001\rNN0001\r');
    await rig.plant.until({ phase: 'enumeratedRun', good: 1 });
    reader.end();
    await rig.plant.until({ phase: 'halted', stop: { causes: ['scanner-lost'] } });
    expect(rig.pins.level(RUN)).toBe(0);
  });

  it('is the only one that is heard', async () => {
    const { settings, dial, absent } = await listening();
    const { until } = await open(settings);
    const intrude = () => {
      const stranger = dial('127.0.0.2');
      stranger.write('X\r');
      return closed(stranger);
    };
    const named = `A connection from 127.0.0.2 was turned away, since scanner.from is ${HOST}.`;
    await intrude();
    const reader = dial();
    await until(absent, named, 'ready');
    await intrude();
    reader.write('A\r');
    await until(absent, named, 'ready', 'A');
  });

  it('is lost when its heartbeat stops, and found on a new connection', async () => {
    const { settings, dial, absent } = await listening();
    const { clock, until } = await open({ ...settings, heartbeat });
    dial();
    await until(absent, 'ready');
    clock.advance(3000);
    dial().write(BEAT);
    await until(absent, 'ready', SILENT, 'ready');
  });

  it('is awaited by doctor', async () => {
    const { settings, dial } = await listening();
    const timer = setInterval(dial, 50);
    onTestFinished(() => clearInterval(timer));
    const { value } = await checkScanner({ scanner: scannerSchema.parse(settings) }).next();
    expect(JSON.stringify(value)).toContain(`Found the reader at ${HOST}`);
  });

  it('finds a port in use named', async () => {
    const { port } = (await tcpReader()).settings;
    const settings = scannerSchema.parse({ type: 'tcp', host: HOST, listen: port, from: HOST });
    await expect(connectorFor(settings, systemClock)({})).rejects.toThrow(/EADDRINUSE.*scanner.listen/);
  });
});

it.each([
  ['Cognex DataMan', 'NN0001\r\nNN0002\r\n', 'enumerated'],
  ['Keyence SR', 'NN0001\rERROR\r', 'no-read'],
  ['SICK Lector', `${BEAT}\x02NN0001\x03${BEAT}\x02NoRead\x03`, 'no-read'],
  ['Datalogic Matrix', '\x02NN0001\r\n\x02NOREAD\r\n', 'no-read'],
  ['Omron Microscan', withParity('NN0001\r\nNOREAD\r\n', 'even'), 'no-read'],
])('reads a %s by its recipe', async (maker, bytes, second) => {
  const recipe = examplesOf('docs/readers.md').find(({ heading }) => heading === maker);
  const file = join(scratch(), 'line.yaml');
  writeFileSync(file, recipe.text);
  const settings = loadSettings(file);
  const job = await prepare(settings.job);
  const reader = await (settings.scanner.type === 'tcp' ? tcpReader() : serialReader());
  const { scans } = await open({ ...settings.scanner, ...reader.settings });
  await reader.write(bytes);
  await expect
    .poll(() => scans.map((scan) => toSticker(scan, job, 0, 0)).map(({ kind, flaw }) => flaw?.reason ?? kind))
    .toEqual(['enumerated', second]);
});
