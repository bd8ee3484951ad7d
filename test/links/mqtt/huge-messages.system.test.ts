import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { createWebSocketStream, WebSocketServer } from 'ws';
import { setUpRig } from '../../support/system/rig.ts';

const MB = 1024 ** 2;
/** The byte of a CONNECT that has the protocol's version follows its name. */
const isVersion5 = (bytes) => bytes[bytes.indexOf('MQTT') + 4] === 5;
const VERSION_REFUSED = Buffer.from([0x20, 2, 0, 1]);

/** Passes a client on to the broker only if it speaks MQTT 3.1.1. `toClient` may change how the broker's bytes are sent. */
function asOldBroker(client, port, toClient = (broker) => broker.pipe(client)) {
  client.on('error', () => {});
  let first = Buffer.alloc(0);
  client.on('data', function onConnect(bytes) {
    first = Buffer.concat([first, bytes]);
    if (first.length < 12) return;
    client.off('data', onConnect);
    if (isVersion5(first)) return client.end(VERSION_REFUSED);
    const broker = connect(port, '127.0.0.1').on('error', () => {});
    client.on('close', () => broker.destroy());
    broker.write(first);
    client.pipe(broker);
    toClient(broker);
  });
}

const peakMbOf = ({ child }) =>
  Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]) / 1024;
const connectionsOf = (rig) => rig.program.output.match(/with MQTT 3\.1\.1/g).length;

it('refuses a command of 200 MB over MQTT 3.1.1 without reading it into memory, and stays connected', async () => {
  const rig = await setUpRig();
  const server = createServer((client) => asOldBroker(client, rig.broker.port)).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  rig.configure({ mqtt: { url: `mqtt://127.0.0.1:${server.address().port}`, commandRole: 'supervisor' } });
  await rig.run('XX1 1');
  const before = peakMbOf(rig.program);

  const command = Buffer.alloc(200 * MB, ' ').fill('{"id":"a","action":"stop"}', 0, 26);
  expect(await rig.plant.send(command)).toMatchObject({ ok: false, error: expect.stringContaining('4096') });
  expect(await rig.plant.command('stop')).toMatchObject({ ok: true });
  expect(peakMbOf(rig.program) - before).toBeLessThan(100);
  expect(connectionsOf(rig)).toBe(1);
});

it('stops subscribing, and goes on reporting, when a retained message keeps ending its WebSocket', async () => {
  const rig = await setUpRig();
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 }).on('connection', (socket) =>
    // This broker sends one frame of 20 MB after each subscription to the commands.
    asOldBroker(
      createWebSocketStream(socket).on(
        'data',
        (bytes) => String(bytes).endsWith('/command') && socket.send(Buffer.alloc(20 * MB)),
      ),
      rig.broker.port,
    ),
  );
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  rig.configure({ mqtt: { url: `ws://127.0.0.1:${server.address().port}/mqtt` } });
  await rig.start();
  await expect
    .poll(() => rig.plant.seen.health.at(-1)?.refused)
    .toMatchObject([
      { reason: 'not-subscribed', message: expect.stringContaining('Delete the retained message') },
    ]);
  await rig.reader.send('XX1 2');
  await expect.poll(() => rig.plant.events().map(({ reason }) => reason)).toContain('gap');
  expect(connectionsOf(rig)).toBe(1);
});
