import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import mqtt from 'mqtt';
import proto from 'sparkplug-payload/lib/sparkplugPayloadProto.js';
import { expect, it, onTestFinished } from 'vitest';
import { payloads } from '../../src/links/mqtt/contract.ts';
import { setUpPageRig } from '../support/system/page-rig.ts';

const { Payload } = proto.org.eclipse.tahu.protobuf;

async function watchNode({ plant }) {
  const { host, port } = plant.client.options;
  const client = await mqtt.connectAsync(`mqtt://${host}:${port}`);
  onTestFinished(() => client.endAsync(true));
  const messages = [];
  client.on('message', (topic, bytes) => {
    const { metrics } = Payload.toObject(Payload.decode(bytes), { longs: Number });
    const values = metrics.map((metric) => [
      metric.name,
      metric.stringValue ?? metric.longValue ?? metric.intValue ?? null,
    ]);
    messages.push({ type: topic.split('/')[2], values: Object.fromEntries(values) });
  });
  await client.subscribeAsync('spBv1.0/#');
  return messages;
}

it('names the lane on MQTT, Sparkplug B and in the metrics, and only while the job has lanes', async () => {
  const rig = await setUpPageRig({ sparkplug: { group: 'plant' }, job: { count: 2 } });
  mkdirSync(join(rig.folder, 'jobs'));
  writeFileSync(
    join(rig.folder, 'jobs', 'wide.yaml'),
    'count: 3\nfirst: 11\nlanes: { count: 2, offset: 100 }\n',
  );
  const { plant } = rig;
  const node = await watchNode(rig);
  const metrics = async () => (await fetch(`${rig.url}metrics`)).text();
  const births = () => node.filter(({ type }) => type === 'NBIRTH');
  await rig.serve('XX1 1 2 EE1');
  await plant.until({ verdict: { status: 'pass' } });
  await expect.poll(() => births().length).toBe(1);
  await plant.command('stop');
  expect(JSON.stringify([plant.seen, node, await metrics()])).not.toMatch(/\blanes?\b|_lane_/i);

  await plant.send(JSON.stringify({ id: 'wide', action: 'select-job', job: 'wide' }));
  await plant.resume();
  await rig.reader.send('XX0002,XX0002 NN0111,NN0011 NN0012 NN0013,NN0113 EE0002,EE0002');
  await plant.until({
    stop: { lane: 2, reason: 'no-read' },
    lanes: [{ verdict: { lane: 1, status: 'pass' } }, { verdict: { lane: 2, status: 'fail' } }],
  });
  const closed = () => plant.events().filter(({ type }) => type === 'roll-closed');
  await expect.poll(() => closed().map(({ lane }) => lane)).toEqual([undefined, 1, 2]);
  await expect
    .poll(() => plant.seen.health.at(-1).lanes)
    .toEqual([
      { lane: 1, faults: {}, stops: 0 },
      { lane: 2, faults: { 'no-read': 1 }, stops: 1 },
    ]);
  // Parsing drops whatever the contract does not name.
  for (const topic of ['state', 'event', 'health'])
    for (const message of plant.seen[topic]) expect(payloads[topic].parse(message)).toEqual(message);

  const text = await metrics();
  expect(text).toMatch(/^rollcall_lane_faults_total\{lane="2",reason="no-read",line="line-1"\} 1$/m);
  expect(text).toMatch(/^rollcall_lane_stops_total\{lane="1",line="line-1"\} 0$/m);

  const latestValues = () => Object.assign({}, ...node.map(({ values }) => values));
  await expect.poll(latestValues).toMatchObject({ 'Line/Lanes': 2, 'Stop/Lane': 2 });
  expect(births()).toHaveLength(2);
  expect(births()[1].values).toHaveProperty(['Lanes/2/Roll/Good']);
  expect(Object.keys(latestValues()).sort()).toEqual(Object.keys(births()[1].values).sort());
});
