/**
 * Brokers with limits and access rules. Mosquitto is configured for each case that it supports, and a proxy imitates
 * the others.
 */

import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { Vitals } from '../../../src/line/vitals.ts';
import { stopAll } from '../../../src/links/extension.ts';
import { startLinks } from '../../../src/links/links.ts';
import { tryBroker } from '../../../src/links/mqtt/broker-trial.ts';
import { payloads } from '../../../src/links/mqtt/contract.ts';
import { checkBroker } from '../../../src/setup/doctor/devices.ts';
import { startLine } from '../../support/line.ts';
import { freePort } from '../../support/port.ts';
import { launch, MAIN } from '../../support/program.ts';
import { scratchFile } from '../../support/scratch.ts';
import { startGate } from '../../support/system/gate.ts';
import { startMosquitto } from '../../support/system/mosquitto.ts';
import { watchLine } from '../../support/system/plant.ts';
import { RUN, setUpRig } from '../../support/system/rig.ts';

const oneTo = (last) => Array.from({ length: last }, (_, index) => index + 1);
const isOn = (name, { topic }) => topic === `rollcall/line-1/${name}`;
// The other tests give Mosquitto an unlimited queue, and version 2.0.11 then hangs up after each refusal. This sets a
// limit.
const listener = (port, more) =>
  `max_queued_messages 1000\nlistener ${port} 127.0.0.1\nallow_anonymous true\n${more}`;

/**
 * Connects a line that runs in this process, on a simulated clock. `config` is for the Mosquitto listener that it uses.
 */
async function joinBroker({ config = '', rule, scans = '', isDirect = false, ...more } = {}) {
  const port = await freePort();
  const broker = await startMosquitto(listener(port, config));
  const [gate, plant] = await Promise.all([startGate(port, rule), watchLine(broker.url)]);
  const url = isDirect ? `mqtt://127.0.0.1:${port}` : gate.url;
  const line = await startLine({ mqtt: { url, commandRole: 'supervisor' }, ...more });
  const { whole, settings, clock } = line;
  if (scans) await line.scan(scans);
  const logged = [];
  const log = Object.fromEntries(
    ['info', 'warn', 'error'].map((level) => [level, (text) => logged.push(text)]),
  );
  const vitals = new Vitals(whole, settings, clock);
  const links = await startLinks(settings, { url, credentials: {} }, { line: whole, vitals, clock, log });
  onTestFinished(() => stopAll(links));
  /** Polls, and advances the line's clock by `stepMs` each time. */
  const poll = (read, stepMs = 100) =>
    expect.poll(() => {
      clock.advance(stepMs);
      return read();
    });
  return {
    line,
    gate,
    plant,
    vitals,
    logged,
    poll,
    broker,
    settings,
    refused: () => vitals.health().refused.map(({ topic, reason }) => `${reason} ${topic}`),
    connections: () => logged.filter((text) => text.startsWith('Connected')).length,
    async allArrive(stepMs) {
      const { journal } = whole;
      await poll(() => journal.durableEvent - plant.events().length, stepMs).toBe(0);
      const arrived = plant.events().map(({ seq }) => seq);
      expect(arrived).toEqual(oneTo(arrived.length));
    },
    async obeys(action) {
      await plant.publish(JSON.stringify({ id: action, action }));
      await poll(() => plant.seen.response.at(-1), 20).toEqual({ id: action, ok: true });
    },
  };
}

async function doctor({ config }) {
  const program = launch(process.execPath, [MAIN, 'doctor', '--config', config]);
  await program.exited;
  return program.output;
}

it('stays connected under a rule that forbids events, says so everywhere, and delivers them once the rule is corrected', async () => {
  const [port, webPort] = [await freePort(), await freePort()];
  const allowed = ['availability', 'state', 'health', 'response', 'command'];
  const acl = scratchFile('acl', allowed.map((name) => `topic readwrite rollcall/line-1/${name}\n`).join(''));
  const rig = await setUpRig(
    { mqtt: { url: `mqtt://127.0.0.1:${port}` }, web: { port: webPort } },
    { brokerConfig: listener(port, `acl_file ${acl}`) },
  );
  await rig.run('XX1 1');
  await rig.runOutputIs(1);
  expect(await rig.plant.command('stop')).toMatchObject({ ok: true });
  expect(rig.pins.level(RUN)).toBe(0);
  const advice = "write rollcall/line-1/event. Ask the broker's owner for write access";
  await expect
    .poll(() => rig.plant.seen.health.at(-1).refused)
    .toEqual([
      { topic: 'rollcall/line-1/event', reason: 'not-authorized', message: expect.stringContaining(advice) },
    ]);
  await rig.says('The page is at');
  expect(await (await fetch(`http://127.0.0.1:${webPort}/metrics`)).text()).toContain(
    'rollcall_broker_refused{topic="rollcall/line-1/event",reason="not-authorized",line="line-1"} 1',
  );
  expect(await doctor(rig)).toContain(advice);
  expect(rig.plant.seen.event).toEqual([]);

  writeFileSync(acl, 'topic readwrite rollcall/#\n');
  rig.broker.process.child.kill('SIGHUP');
  await expect.poll(() => rig.plant.seen.event.map(({ seq }) => seq), { timeout: 45_000 }).toEqual(oneTo(4));
  await expect.poll(() => rig.plant.seen.health.at(-1).refused).toEqual([]);
  expect(rig.plant.seen.availability).toEqual(['online']);
});

it.each(['state', 'health', 'availability'])('takes commands while %s is forbidden', async (name) => {
  const acl = scratchFile('acl', `topic deny rollcall/line-1/${name}\ntopic readwrite rollcall/#\n`);
  const rig = await joinBroker({ config: `acl_file ${acl}` });
  await rig.poll(rig.refused).toEqual([`not-authorized rollcall/line-1/${name}`]);
  expect(rig.vitals.read().broker).toMatchObject({
    status: 'warning',
    note: expect.stringContaining(`line-1/${name}`),
  });
  await rig.line.pass(2000);
  await rig.obeys('resume');
  await rig.obeys('stop');
  await rig.allArrive();
  writeFileSync(acl, 'topic readwrite rollcall/#\n');
  rig.broker.process.child.kill('SIGHUP');
  await rig.poll(rig.refused, 1000).toEqual([]);
  await rig.plant.until({ stop: { reason: 'operator' } });
  await rig.plant.online();
  expect(rig.connections()).toBe(1);
});

it('takes commands from a Mosquitto with an endless queue, which may hang up after a refusal', async () => {
  const acl = scratchFile('acl', 'topic deny rollcall/line-1/event\ntopic readwrite rollcall/#\n');
  const rig = await joinBroker({ config: `acl_file ${acl}\nmax_queued_messages 0`, scans: '? ? ?' });
  await rig.poll(rig.refused, 20).toEqual(['not-authorized rollcall/line-1/event']);
  // A command that falls into the gap between two connections is sent again, as a plant's system would.
  await rig
    .poll(async () => {
      await rig.plant.publish('{"id":1,"action":"stop"}');
      return rig.plant.seen.response[0];
    }, 50)
    .toEqual({ id: 1, ok: true });
  expect(rig.connections()).toBeLessThanOrEqual(4);
  writeFileSync(acl, 'topic readwrite rollcall/#\n');
  rig.broker.process.child.kill('SIGHUP');
  await rig.allArrive(2000);
});

// Mosquitto does not state the second limit when the line connects. It shows only when a message is refused.
it.each(['max_packet_size', 'message_size_limit'])(
  'fits a stop with 50 causes into a %s of 8 KiB',
  async (limit) => {
    const rig = await joinBroker({ config: `${limit} 8192`, isDirect: true });
    await rig.poll(() => rig.plant.seen.availability).toEqual(['online']);
    await rig.obeys('resume');
    await rig.line.scan(
      `XX1 ${oneTo(50)
        .map((index) => 2 * index)
        .join(' ')}`,
    );
    await rig.poll(() => rig.plant.state().scans).toBe(51);
    const [{ stop, defects, omitted }, whole] = [payloads.state.parse(rig.plant.state()), rig.line.state()];
    expect(stop.details.length + stop.unlisted).toBe(50);
    expect(stop.details).toEqual(whole.stop.details.slice(0, 50 - omitted['stop.details']));
    expect(defects).toEqual(whole.defects.slice(omitted.defects));
    await rig.obeys('stop');
    await rig.allArrive();
    await rig.poll(() => rig.vitals.read().broker.note).toMatch(/line-1\/state, so it is shortened.*128 KiB/);
    expect(rig.connections()).toBe(1);
  },
);

it('shortens an event that is too large, and loses none', async () => {
  const scans = `XX1 ${oneTo(100)
    .map((index) => 2 * index)
    .join(' ')} EE1`;
  const rig = await joinBroker({ config: 'max_packet_size 1500', job: { count: 200 }, scans });
  await rig.allArrive();
  const closed = payloads.event.parse(rig.plant.events().find(({ type }) => type === 'roll-closed'));
  expect(closed).toMatchObject({ status: 'fail', missingCount: 100 });
  expect(closed.missing.length + closed.omitted.missing).toBe(100);
  expect(rig.connections()).toBe(1);
});

it.each([10, 1])('delivers 500 events over one connection with at most %i unacknowledged', async (most) => {
  const rig = await joinBroker({ config: `max_inflight_messages ${most}`, scans: '? '.repeat(500) });
  await rig.allArrive();
  expect(rig.plant.seen.event.length).toBeGreaterThan(500);
  expect(rig.gate.mostInFlight).toBeLessThanOrEqual(most);
  expect(rig.gate.sent('connect')).toHaveLength(1);
});

it('works without QoS 1 and retained messages, and says what it cannot promise', async () => {
  const config = 'max_qos 0\nretain_available false\nmax_packet_size 8192';
  const rig = await joinBroker({ config, scans: '? '.repeat(30), sparkplug: { group: 'plant' } });
  await rig.allArrive();
  await rig.obeys('stop');
  await rig.poll(() => rig.vitals.health().outbox).toBe(0);
  await rig.poll(() => rig.gate.packets.map(({ topic }) => topic)).toContain('spBv1.0/plant/NBIRTH/line-1');
  expect(rig.refused()).toEqual(
    expect.arrayContaining(['no-qos rollcall/line-1/#', 'no-retain rollcall/line-1/#']),
  );

  const findings = [];
  for await (const { status, message } of checkBroker(rig.settings)) findings.push(`${status} ${message}`);
  expect(findings.join('\n')).toMatch(
    /^ok .*\nwarning .*8192 bytes.*\nwarning .*QoS 0.*\nwarning .*retains nothing/,
  );
  expect((await tryBroker(rig.settings.mqtt, {}, 'line-1')).found).toEqual([
    'goodButNoQos',
    'goodButNoRetain',
    'goodButSmall',
  ]);

  // An event counts as sent only once the broker has answered a ping that was sent after it.
  rig.gate.rule = (packet) => (isOn('event', packet) ? 'hang up' : undefined);
  await rig.line.scan('?');
  await rig.poll(() => rig.plant.seen.availability.at(-1), 20).toBe('offline');
  rig.gate.rule = () => {};
  await rig.allArrive(1000);
});

it("pings as often as the broker's Server Keep Alive asks", async () => {
  const connack = { cmd: 'connack', reasonCode: 0, properties: { serverKeepAlive: 1 } };
  const answers = {
    connect: connack,
    subscribe: { cmd: 'suback', granted: [0] },
    pingreq: { cmd: 'pingresp' },
    disconnect: 'hang up',
  };
  const rig = await joinBroker({ rule: ({ cmd }) => answers[cmd] ?? { cmd: 'puback', reasonCode: 0 } });
  // With the line's own keep-alive of 10 s, four pings would take 40 s, and the poll would time out before that.
  await expect.poll(() => rig.gate.sent('pingreq').length).toBeGreaterThanOrEqual(4);
  expect(rig.connections()).toBe(1);
});

it('notices a broker that answers pings but acknowledges nothing, says so, and connects anew', async () => {
  const rig = await joinBroker({
    rule: ({ cmd }) => (cmd === 'publish' ? 'swallow' : undefined),
    scans: '? ? ?',
  });
  await expect.poll(rig.refused).toEqual(['unacknowledged rollcall/line-1/#']);
  await rig.poll(rig.connections).toBe(2);
  expect(rig.vitals.read().broker.note).toMatch('acknowledges nothing');
  expect(rig.gate.sent('publish').length).toBeLessThanOrEqual(2 * 20);
  rig.gate.rule = () => 'hang up';
  await rig.plant.publish('{"id":1,"action":"stop"}');
  await rig.poll(() => rig.logged.join()).toMatch('connection was closed');
  rig.gate.rule = () => {};
  await rig.allArrive(500);
  expect(rig.refused()).toEqual([]);
});

it.each([
  ['quota exceeded', 0x97],
  ['server busy', 0x89],
])('backs off at "%s", and keeps the order', async (_, code) => {
  const refusal = ({ messageId }) => Buffer.from([0x40, 3, messageId >> 8, messageId & 255, code]);
  const rig = await joinBroker({
    rule: (packet) => (isOn('event', packet) ? refusal(packet) : undefined),
    scans: '? '.repeat(30),
  });
  await rig.poll(rig.refused, 0).toEqual(['busy rollcall/line-1/event']);
  await rig.obeys('stop');
  const { clock } = rig.line;
  await rig.poll(() => clock.now(), 2000).toBeGreaterThan(120_000);
  // The first ten events were sent together. After that the line retries one, after 2, 4, 8 and 16 s and then every 30
  // s.
  expect(rig.gate.packets.filter((packet) => isOn('event', packet)).length).toBeLessThanOrEqual(10 + 7);
  rig.gate.rule = () => {};
  await rig.allArrive(2000);
  expect([rig.refused(), rig.connections()]).toEqual([[], 1]);
});

it('waits longer between attempts if the broker refuses the connection as busy', async () => {
  const rig = await joinBroker({ rule: () => ({ cmd: 'connack', reasonCode: 0x89 }) });
  await rig.poll(() => rig.vitals.read().broker.note).toMatch(/Server busy.*higher quota/);
  await rig.poll(() => rig.line.clock.now(), 2000).toBeGreaterThan(60_000);
  expect(rig.gate.sent('connect').length).toBeLessThanOrEqual(6);
  rig.gate.rule = () => {};
  await rig.allArrive(2000);
});

it.each([
  ['hangs-up', 'hang up'],
  ['not-authorized', { cmd: 'disconnect', reasonCode: 0x87 }],
])('suspends a topic on which the broker ends the connection (%s)', async (reason, answer) => {
  const rig = await joinBroker({
    rule: (packet) => (isOn('event', packet) ? answer : undefined),
    scans: '? ? ?',
  });
  await rig.poll(rig.refused).toEqual([`${reason} rollcall/line-1/event`]);
  await rig.poll(() => rig.vitals.health().isBrokerUp, 50).toBe(true);
  await rig.obeys('stop');
  expect(rig.connections()).toBeLessThanOrEqual(5);
  rig.gate.rule = () => {};
  await rig.allArrive(10_000);
  await rig.poll(rig.refused).toEqual([]);
});

it('finds a size that a broker takes, when it hangs up on large messages', async () => {
  const rig = await joinBroker({
    rule: ({ length }) => (length > 8192 ? 'hang up' : undefined),
    scans: '? '.repeat(50),
  });
  await rig.poll(() => rig.plant.state()?.omitted, 1000).toHaveProperty(['stop.details']);
  await rig.allArrive();
});

it('says that it cannot subscribe to commands, and subscribes again', async () => {
  const isForCommands = ({ subscriptions }) => subscriptions?.[0].topic.endsWith('/command');
  const rig = await joinBroker({
    rule: (packet) => (isForCommands(packet) ? { cmd: 'suback', granted: [0x87] } : undefined),
  });
  await rig.allArrive();
  expect(rig.refused()).toEqual(['not-subscribed rollcall/line-1/command']);
  rig.gate.rule = () => {};
  await rig.poll(rig.refused, 5000).toEqual([]);
  await rig.obeys('stop');
});

it('sends no NDATA after an NBIRTH that is too large, and says so', async () => {
  const rig = await joinBroker({ config: 'max_packet_size 400', sparkplug: { group: 'plant' } });
  await rig.poll(rig.refused).toContain('too-large spBv1.0/plant/NBIRTH/line-1');
  await rig.line.scan('XX1');
  await rig.obeys('stop');
  expect(rig.gate.sent('publish').filter(({ topic }) => topic.startsWith('spBv1.0'))).toEqual([]);
});

it("uses the plant's prefix and client id, in the line, the monitor and the shipped rules", async () => {
  const [port, topicPrefix] = [await freePort(), 'acme/Halle Süd'];
  const rules = readFileSync('deploy/plant/mosquitto.acl', 'utf8').replaceAll(
    ' rollcall/',
    ` ${topicPrefix}/`,
  );
  const url = `mqtt://127.0.0.1:${port}`;
  const rig = await setUpRig(
    { mqtt: { url, username: 'line-1', topicPrefix, clientId: 'press7' }, sparkplug: { group: 'plant' } },
    { brokerConfig: listener(port, `acl_file ${scratchFile('acl', rules)}`) },
  );
  const [plant, page] = [await watchLine(url, 'line-1', { username: 'mes' }, topicPrefix), await freePort()];
  rig.launch();
  const names = ['--username', 'monitor', '--topic-prefix', topicPrefix, '--client-id', 'office'];
  const monitor = launch(process.execPath, [MAIN, 'monitor', '--broker', url, '--port', page, ...names]);
  await plant.online();
  await plant.resume();
  await expect.poll(() => monitor.output).toMatch('The plant page is at');
  await expect.poll(async () => (await fetch(`http://127.0.0.1:${page}/page/lines/line-1`)).status).toBe(200);
  for (const id of ['press7', 'press7-sparkplug', 'office'])
    await expect.poll(() => rig.broker.process.output).toContain(` as ${id} (`);
  await rig.program.kill('SIGKILL');
  await plant.offline();
  expect(Object.values(rig.plant.seen).flat()).toEqual([]);
});
