/** Starts a line with its Sparkplug link, and records every packet that the edge node sends to the broker. */
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import mqtt from 'mqtt';
import { parser } from 'mqtt-packet';
import { onTestFinished } from 'vitest';
import { startBroker } from '../../../src/cli/simulator/broker.ts';
import { Vitals } from '../../../src/line/vitals.ts';
import { stopAll } from '../../../src/links/extension.ts';
import { startLinks } from '../../../src/links/links.ts';
import { startLine } from '../line.ts';
import { startMosquitto } from './mosquitto.ts';
import { readSparkplug } from './protobuf.ts';

function decoded(bytes) {
  const body = readSparkplug(bytes);
  return { body, metrics: Object.fromEntries(body.metrics.map((metric) => [metric.name, metric])) };
}

/** A proxy in front of the broker. It decodes each packet that is sent over the edge node's connection. */
async function startTap(port) {
  const tap = { packets: [], socket: null };
  const server = createServer({ noDelay: true }, (socket) => {
    const broker = connect({ host: '127.0.0.1', port, noDelay: true });
    const reader = parser();
    let isNode = false;
    reader.on('packet', (packet) => {
      isNode ||= packet.clientId?.endsWith('-sparkplug') ?? false;
      if (!isNode || ['pingreq', 'puback'].includes(packet.cmd)) return;
      const payload = packet.will?.payload ?? packet.payload;
      tap.socket = socket;
      tap.packets.push({ ...packet, ...(payload && decoded(payload)) });
    });
    socket.on('data', (bytes) => reader.parse(bytes));
    for (const [from, to] of [
      [socket, broker],
      [broker, socket],
    ])
      from
        .on('error', () => {})
        .on('close', () => to.destroy())
        .pipe(to);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close());
  return Object.assign(tap, { url: `mqtt://127.0.0.1:${server.address().port}` });
}

/**
 * The line runs on a simulated clock. With `version: 5` the broker is Mosquitto, and with 4 it is one that has no MQTT
 * 5.
 */
export async function startNode({ version = 5, primaryHost, ...more } = {}) {
  const broker = await (version === 5 ? startMosquitto() : startBroker());
  if (broker.close) onTestFinished(broker.close);
  const tap = await startTap(broker.port);
  const host = await mqtt.connectAsync(`mqtt://127.0.0.1:${broker.port}`);
  onTestFinished(() => host.endAsync(true));
  async function start() {
    const line = await startLine({
      mqtt: { url: tap.url },
      sparkplug: { group: 'plant', primaryHost },
      epoch: Date.now(),
      ...more,
    });
    const { whole, settings, clock, log } = line;
    const vitals = new Vitals(whole, settings, clock);
    const links = await startLinks(
      settings,
      { url: tap.url, credentials: {} },
      { line: whole, vitals, clock, log },
    );
    const stopLinks = () => stopAll(links);
    onTestFinished(stopLinks);
    return { line, stopLinks, health: () => vitals.health() };
  }
  const node = {
    ...(await start()),
    startSecondController: start,
    packets: tap.packets,
    connects: () => tap.packets.filter(({ cmd }) => cmd === 'connect'),
    sent: (type) => tap.packets.filter(({ topic }) => topic?.split('/')[2] === type),
    publish: (topic, payload) => host.publishAsync(topic, payload, { qos: 1 }),
    async until(type, count = 1, stepMs = 10) {
      for (; node.sent(type).length < count; await sleep(1)) node.line.clock.advance(stepMs);
    },
    /** Breaks the node's connection the given number of times, and waits for the new birth each time. */
    async cut(times) {
      for (let time = 0; time < times; time++) {
        tap.socket.destroy();
        await node.until('NBIRTH', node.sent('NBIRTH').length + 1, 1000);
      }
    },
  };
  return node;
}
