import fc from 'fast-check';
import packets from 'mqtt-packet';
import { expect, it } from 'vitest';
import { MAX_KEPT_BYTES, PacketCutter } from '../../../src/links/mqtt/packet-cutter.ts';

const TOPIC = 'rollcall/line-1/command';
/** The topic's length, the topic and the packet's id come before the payload. */
const ROOM = MAX_KEPT_BYTES - 2 - TOPIC.length - 2;

it('passes every message on, and no more than the first megabyte of each, however the bytes are split', () => {
  const size = fc.oneof(fc.nat(300), fc.constantFrom(16_356, 16_357, ROOM, ROOM + 1, 3 * MAX_KEPT_BYTES));
  const pieces = fc.array(fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 70_000 })));
  const property = fc.property(fc.array(size, { maxLength: 4 }), pieces, (sizes, lengths) => {
    const message = (bytes, index) => ({
      cmd: 'publish',
      topic: TOPIC,
      qos: 1,
      messageId: index + 1,
      payload: Buffer.alloc(bytes),
    });
    let rest = Buffer.concat(sizes.map((bytes, index) => packets.generate(message(bytes, index))));
    const [cutter, parser, seen] = [new PacketCutter(), packets.parser(), []];
    parser.on('packet', ({ messageId, payload }) => seen.push([messageId, payload.length]));
    for (const length of [...lengths, rest.length]) {
      cutter._transform(rest.subarray(0, length), '', (_, kept) => kept && parser.parse(kept));
      rest = rest.subarray(length);
    }
    expect(seen).toEqual(sizes.map((bytes, index) => [index + 1, Math.min(bytes, ROOM)]));
    expect(cutter.isCutting).toBe(false);
  });
  fc.assert(property, { seed: 29, numRuns: 60 });
});

it.each([
  ['a huge packet that is no message', [0x20, 0xff, 0xff, 0xff, 0x7f]],
  ['a length that does not end', [0x30, 0xff, 0xff, 0xff, 0xff]],
])('refuses %s', async (_, bytes) => {
  const error = await new Promise((resolve) =>
    new PacketCutter().on('error', resolve).write(Buffer.from(bytes)),
  );
  expect(error.message).toMatch('not MQTT');
});
