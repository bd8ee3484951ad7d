/**
 * Tests each rule of Sparkplug 3.0 for an edge node without devices, aliases or templates. A test is named by the
 * rule's `tck-id`.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { encodePayload } from 'sparkplug-payload/lib/sparkplugbpayload.js';
import { describe, expect, it } from 'vitest';
import { settingsSchema } from '../../../src/settings/schema.ts';
import { startNode } from '../../support/system/edge-node.ts';

/** One test for each id. Where several ids state the same rule, its check runs once. */
function rule(ids, check) {
  let outcome = null;
  it.each(ids.split(/\s+/))('tck-id-%s', () => {
    outcome ??= Promise.resolve().then(check);
    return outcome;
  });
}

const [INT64, BOOLEAN] = [4, 11];
const topic = (type) => `spBv1.0/plant/${type}/line-1`;
const REBIRTH = 'Node Control/Rebirth';
const command = (value) =>
  Buffer.from(encodePayload({ timestamp: 1, metrics: [{ name: REBIRTH, type: 'Boolean', value }] }));
const state = (online, timestamp) => JSON.stringify({ online, timestamp });
const settle = () => sleep(150);

async function born(options) {
  const node = await startNode(options);
  await node.until('NBIRTH');
  return node;
}

describe('names', () => {
  const refuses = (changes) => {
    const good = {
      line: 'line-1',
      scanner: { type: 'hid' },
      gpio: { driver: 'simulated', run: { pin: 17 } },
      mqtt: { url: 'mqtt://127.0.0.1' },
      sparkplug: { group: 'Halle Süd' },
    };
    expect(settingsSchema.safeParse(good).success).toBe(true);
    for (const change of changes)
      expect(settingsSchema.safeParse({ ...good, ...change }).success).toBe(false);
  };
  const bad = ['', 'a/b', 'a+', '#', 'a\0', '\ud800', 7];
  rule('intro-group-id-string intro-group-id-chars topic-structure-namespace-valid-group-id', () =>
    refuses(bad.map((group) => ({ sparkplug: { group } }))),
  );
  rule(
    'intro-edge-node-id-string intro-edge-node-id-chars topic-structure-namespace-valid-edge-node-id',
    () => refuses(bad.map((line) => ({ line }))),
  );
  it('needs a broker', () => refuses([{ mqtt: undefined }]));
  rule(
    'intro-edge-node-id-uniqueness topic-structure-namespace-unique-edge-node-descriptor payloads-nbirth-edge-node-descriptor',
    async () => {
      const node = await born();
      const second = await node.startSecondController();
      await expect.poll(() => second.health().twin).not.toBe(null);
      await settle();
      expect(node.connects()).toHaveLength(1);
    },
  );
});

describe('connecting', () => {
  rule('principles-persistence-clean-session-50', async () => {
    const connect = (await born()).connects().at(-1);
    expect(connect).toMatchObject({ protocolVersion: 5, clean: true });
    expect(connect.properties.sessionExpiryInterval ?? 0).toBe(0);
  });
  rule('principles-persistence-clean-session-311', async () => {
    expect((await born({ version: 4 })).connects().at(-1)).toMatchObject({ protocolVersion: 4, clean: true });
  });
  rule(
    `message-flow-edge-node-birth-publish-will-message message-flow-edge-node-birth-publish-will-message-topic
     message-flow-edge-node-birth-publish-will-message-qos message-flow-edge-node-birth-publish-will-message-will-retained
     payloads-ndeath-will-message payloads-ndeath-will-message-qos payloads-ndeath-will-message-retain topics-ndeath-topic`,
    async () =>
      expect((await born()).connects()[0].will).toMatchObject({
        topic: topic('NDEATH'),
        qos: 1,
        retain: false,
      }),
  );
  rule(
    'message-flow-edge-node-birth-publish-will-message-payload topics-ndeath-payload topics-ndeath-seq payloads-ndeath-seq',
    async () => {
      const { body } = (await born()).connects()[0];
      expect(body.metrics).toMatchObject([{ name: 'bdSeq', datatype: INT64, longValue: 0 }]);
      expect(body).not.toHaveProperty('seq');
    },
  );
  rule(
    'message-flow-edge-node-birth-publish-will-message-payload-bdSeq topics-nbirth-bdseq-increment',
    async () => {
      const node = await born();
      await node.cut(257);
      expect(node.connects().map(({ body }) => body.metrics[0].longValue)).toEqual(
        Array.from({ length: 258 }, (_, n) => n % 256),
      );
    },
  );
  rule('message-flow-edge-node-ncmd-subscribe topics-ncmd-topic', async () => {
    expect((await born()).packets[1]).toMatchObject({
      cmd: 'subscribe',
      subscriptions: [{ topic: topic('NCMD'), qos: 1 }],
    });
  });
});

describe('NBIRTH', () => {
  rule(
    `principles-birth-certificates-order message-flow-edge-node-birth-publish-connect payloads-ndata-order`,
    async () => {
      const node = await born();
      await node.line.scan('XX1');
      await node.until('NDATA');
      expect(node.packets.slice(0, 4).map(({ cmd, topic }) => topic ?? cmd)).toEqual([
        'connect',
        'subscribe',
        topic('NBIRTH'),
        topic('NDATA'),
      ]);
    },
  );
  rule(
    `topic-structure topic-structure-namespace-a topic-structure-namespace-device-id-non-associated-message-types topics-nbirth-topic
     topics-nbirth-mqtt message-flow-edge-node-birth-publish-nbirth-topic message-flow-edge-node-birth-publish-nbirth-qos
     message-flow-edge-node-birth-publish-nbirth-retained payloads-nbirth-qos payloads-nbirth-retain`,
    async () =>
      expect((await born()).sent('NBIRTH')).toMatchObject([
        { topic: topic('NBIRTH'), qos: 0, retain: false },
      ]),
  );
  rule(
    `message-flow-edge-node-birth-publish-nbirth-payload message-flow-edge-node-birth-publish-nbirth-payload-seq topics-nbirth-seq-num
     payloads-nbirth-seq payloads-sequence-num-zero-nbirth topics-nbirth-timestamp payloads-nbirth-timestamp payloads-timestamp-in-UTC`,
    async () => {
      const node = await born();
      const [{ body }] = node.sent('NBIRTH');
      expect(body.seq).toBe(0);
      expect(body.timestamp).toBeGreaterThanOrEqual(node.line.clock.epoch);
      expect(body.timestamp).toBeLessThanOrEqual(node.line.clock.wall());
    },
  );
  rule(
    `topics-nbirth-bdseq-included topics-nbirth-bdseq-matching message-flow-edge-node-birth-publish-nbirth-payload-bdSeq
     payloads-nbirth-bdseq payloads-nbirth-bdseq-repeat payloads-ndeath-bdseq`,
    async () => {
      const node = await born();
      await node.cut(2);
      expect(node.sent('NBIRTH').map(({ metrics }) => metrics.bdSeq)).toMatchObject(
        node.connects().map(({ metrics }) => ({ datatype: INT64, longValue: metrics.bdSeq.longValue })),
      );
    },
  );
  rule(
    `topics-nbirth-rebirth-metric payloads-nbirth-rebirth-req operational-behavior-data-commands-rebirth-name
     operational-behavior-data-commands-rebirth-name-aliases operational-behavior-data-commands-rebirth-datatype
     operational-behavior-data-commands-rebirth-value`,
    async () =>
      expect((await born()).sent('NBIRTH')[0].metrics[REBIRTH]).toEqual({
        name: REBIRTH,
        datatype: BOOLEAN,
        booleanValue: false,
        timestamp: expect.any(Number),
      }),
  );
  rule(
    `topics-nbirth-metrics operational-behavior-data-publish-nbirth-values payloads-name-requirement payloads-metric-datatype-req
     payloads-metric-datatype-value payloads-metric-datatype-value-type`,
    async () => {
      const [{ metrics }] = (await born()).sent('NBIRTH');
      expect(metrics).toMatchObject({
        'Line/Phase': { stringValue: 'halted' },
        'Line/Expected': { isNull: true },
        'Roll/Id': { isNull: true },
      });
      for (const { name, datatype, timestamp, ...value } of Object.values(metrics)) {
        expect([3, 4, 8, 11, 12], name).toContain(datatype);
        expect(Object.keys(value), name).toHaveLength(1);
      }
    },
  );
});

describe('metrics', () => {
  rule('case-sensitivity-metric-names payloads-metric-timestamp-in-UTC', async () => {
    const node = await born();
    const { metrics } = node.sent('NBIRTH')[0].body;
    expect(new Set(metrics.map(({ name }) => name.toLowerCase())).size).toBe(metrics.length);
    for (const { timestamp } of metrics) {
      expect(timestamp).toBeGreaterThanOrEqual(node.line.clock.epoch);
      expect(timestamp).toBeLessThanOrEqual(node.line.clock.wall());
    }
  });
});

describe('NDATA', () => {
  async function stoppedOnGap() {
    const node = await born();
    await node.line.command('resume');
    await node.line.scan('XX1 1 2');
    await node.line.pass(300);
    await node.line.scan('4');
    await node.line.pass(2500);
    await expect.poll(() => node.sent('NDATA').at(-1)?.metrics['PackML/State']?.stringValue).toBe('Held');
    return node;
  }
  rule('topics-nbirth-metric-reqs operational-behavior-data-publish-nbirth', async () => {
    const node = await stoppedOnGap();
    const names = node.sent('NDATA').flatMap(({ metrics }) => Object.keys(metrics));
    expect(Object.keys(node.sent('NBIRTH')[0].metrics)).toEqual(expect.arrayContaining(names));
  });
  rule('topics-ndata-topic topics-ndata-mqtt payloads-ndata-qos payloads-ndata-retain', async () => {
    for (const data of (await stoppedOnGap()).sent('NDATA'))
      expect(data).toMatchObject({ topic: topic('NDATA'), qos: 0, retain: false });
  });
  rule(
    'topics-ndata-timestamp payloads-ndata-timestamp payloads-name-birth-data-requirement operational-behavior-data-publish-nbirth-order',
    async () => {
      const node = await stoppedOnGap();
      for (const { body } of [...node.sent('NBIRTH'), ...node.sent('NDATA')]) {
        expect(body.timestamp).toBeGreaterThanOrEqual(node.line.clock.epoch);
        expect(body.metrics.map(({ timestamp }) => timestamp)).toEqual(
          body.metrics.map(() => body.timestamp),
        );
      }
    },
  );
  rule(
    'topics-ndata-payload principles-rbe-recommended operational-behavior-data-publish-nbirth-change',
    async () => {
      const node = await stoppedOnGap();
      const before = node.sent('NDATA').length;
      await node.line.pass(5000);
      await node.line.scan('5');
      await node.until('NDATA', before + 1);
      expect(Object.keys(node.sent('NDATA')[before].metrics)).toEqual([
        'Line/Expected',
        'Line/Last',
        'Line/Scans',
        'Roll/Good',
      ]);
    },
  );
  rule(
    'topics-ndata-seq-num payloads-ndata-seq payloads-ndata-seq-inc payloads-sequence-num-always-included payloads-sequence-num-incrementing',
    async () => {
      const node = await born({ journal: { batchMs: 10 } });
      for (let scan = 1; scan <= 258; scan++) {
        await node.line.scan(scan === 1 ? 'XX1' : String(scan - 1));
        node.line.clock.advance(220);
      }
      await node.until('NDATA', 258);
      expect(
        node
          .sent('NDATA')
          .slice(0, 258)
          .map(({ body }) => body.seq),
      ).toEqual(Array.from({ length: 258 }, (_, n) => (n + 1) % 256));
    },
  );
  it('gives the stop and its PackML state', async () => {
    const node = await stoppedOnGap();
    const valuesOf = (name, field) =>
      node.sent('NDATA').flatMap(({ metrics }) => metrics[name]?.[field] ?? []);
    expect(valuesOf('PackML/State', 'stringValue')).toEqual(['Execute', 'Holding', 'Held']);
    expect(valuesOf('PackML/StateCurrent', 'intValue')).toEqual([6, 10, 11]);
    expect(valuesOf('Stop/Reason', 'stringValue')).toEqual(['gap']);
  });
});

describe('rebirth', () => {
  rule(
    `operational-behavior-data-commands-rebirth-action-1 operational-behavior-data-commands-rebirth-action-2
     operational-behavior-data-commands-rebirth-action-3`,
    async () => {
      const node = await born();
      await node.cut(1);
      await node.publish(topic('NCMD'), command(true));
      await settle();
      await node.line.scan('XX1');
      await node.until('NBIRTH', 3);
      const [, first, second] = node.sent('NBIRTH');
      expect(node.packets[node.packets.indexOf(first) + 1]).toBe(second);
      expect(Object.keys(second.metrics)).toEqual(Object.keys(first.metrics));
      expect([second.body.seq, second.metrics.bdSeq.longValue]).toEqual([0, 1]);
    },
  );
  rule('payloads-metric-datatype-not-req payloads-name-cmd-requirement payloads-ncmd-seq', async () => {
    const node = await born();
    // A timestamp, and one metric with only its name (field 1) and boolean_value (field 14).
    const metric = [0x0a, REBIRTH.length, ...Buffer.from(REBIRTH), 0x70, 1];
    await node.publish(topic('NCMD'), Buffer.from([0x08, 1, 0x12, metric.length, ...metric]));
    await node.until('NBIRTH', 2);
    expect(node.sent('NBIRTH')[1].body.seq).toBe(0);
  });
  rule('operational-behavior-data-commands-ncmd-rebirth-value', async () => {
    const node = await born();
    for (const payload of [command(false), 'junk', Buffer.alloc(50_000, 0xff)])
      await node.publish(topic('NCMD'), payload);
    await settle();
    await node.line.scan('XX1');
    await node.until('NDATA');
    expect(node.sent('NBIRTH')).toHaveLength(1);
  });
});

describe('leaving', () => {
  async function lastPacketsAtStop(options) {
    const node = await born(options);
    await node.stopLinks();
    await expect.poll(() => node.packets.at(-1).cmd).toBe('disconnect');
    return node.packets.slice(-2);
  }
  rule(
    `operational-behavior-edge-node-intentional-disconnect-ndeath operational-behavior-edge-node-intentional-disconnect-packet
     payloads-ndeath-will-message-publisher payloads-ndeath-will-message-publisher-disconnect-mqtt50`,
    async () =>
      expect(await lastPacketsAtStop()).toMatchObject([
        { topic: topic('NDEATH'), metrics: { bdSeq: { longValue: 0 } } },
        { reasonCode: 4 },
      ]),
  );
  rule('payloads-ndeath-will-message-publisher-disconnect-mqtt311', async () => {
    expect(await lastPacketsAtStop({ version: 4 })).toMatchObject([
      { topic: topic('NDEATH') },
      { cmd: 'disconnect' },
    ]);
  });
});

describe('a primary host', () => {
  const HOST = 'spBv1.0/STATE/scada';
  async function waiting() {
    const node = await startNode({ primaryHost: 'scada' });
    await expect.poll(() => node.packets[1]?.subscriptions?.[1]?.topic).toBe(HOST);
    return node;
  }
  /** Checks that these messages cause no birth, and that the host's "online" then does. */
  async function expectNoBirthFrom(...others) {
    const node = await waiting();
    for (const [topic, payload] of others) await node.publish(topic, payload);
    await settle();
    await node.line.scan('XX1');
    expect(node.packets.filter(({ cmd }) => cmd === 'publish')).toEqual([]);
    await node.publish(HOST, state(true, 100));
    await node.until('NBIRTH');
    return node;
  }
  rule(
    'message-flow-edge-node-birth-publish-phid-wait operational-behavior-edge-node-birth-sequence-wait',
    () => expectNoBirthFrom(),
  );
  rule('message-flow-edge-node-birth-publish-phid-wait-id', () =>
    expectNoBirthFrom(['spBv1.0/STATE/other', state(true, 1)]),
  );
  rule('message-flow-edge-node-birth-publish-phid-wait-online', () =>
    expectNoBirthFrom([HOST, state(false, 1)], [HOST, state('true', 2)], [HOST, 'ONLINE']),
  );
  rule('message-flow-edge-node-birth-publish-phid-wait-timestamp', () =>
    expectNoBirthFrom([HOST, state(false, 100)], [HOST, state(true, 99)]),
  );
  rule(
    `message-flow-edge-node-birth-publish-phid-offline operational-behavior-edge-node-termination-host-offline
     operational-behavior-edge-node-termination-host-offline-reconnect
     operational-behavior-primary-application-state-with-multiple-servers-single-server`,
    async () => {
      const node = await expectNoBirthFrom();
      await node.publish(HOST, state(false, 100));
      await expect
        .poll(() => node.packets.slice(3).map(({ cmd, topic }) => topic ?? cmd))
        .toEqual([topic('NDEATH'), 'disconnect', 'connect', 'subscribe']);
      await node.publish(HOST, state(true, 101));
      await node.until('NBIRTH', 2);
      expect(node.sent('NBIRTH')[1].metrics.bdSeq.longValue).toBe(1);
    },
  );
  rule('operational-behavior-edge-node-termination-host-offline-timestamp', async () => {
    const node = await expectNoBirthFrom();
    await node.publish(HOST, state(false, 99));
    await settle();
    await node.line.scan('1');
    await node.until('NDATA');
    expect(node.sent('NDEATH')).toEqual([]);
  });
});
