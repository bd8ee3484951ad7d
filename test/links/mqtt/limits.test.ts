import fc from 'fast-check';
import { expect, it } from 'vitest';
import { payloads } from '../../../src/links/mqtt/contract.ts';
import { shortened } from '../../../src/links/mqtt/shorten.ts';
import { mqttSchema } from '../../../src/settings/schema.ts';
import { startLine } from '../../support/line.ts';

it('fits a state into any limit from 1,500 bytes, within the contract, and counts what it leaves out', async () => {
  const line = await startLine();
  await line.scan(`XX1 ${'? '.repeat(60)}`);
  const whole = line.state();
  const lanes = Array.from({ length: 16 }, (_, lane) => ({ lane, name: 'Süd'.repeat(20) }));
  const payload = JSON.stringify({ ...whole, lanes });
  expect(shortened(payload, Buffer.byteLength(payload))).toBe(payload);
  fc.assert(
    fc.property(fc.integer({ min: 1500, max: payload.length - 1 }), (maxBytes) => {
      const text = shortened(payload, maxBytes);
      expect(Buffer.byteLength(text)).toBeLessThanOrEqual(maxBytes);
      const { lanes: kept, ...rest } = JSON.parse(text);
      const { stop, defects, omitted } = payloads.state.parse(rest);
      expect(stop).toMatchObject({ id: whole.stop.id, causes: whole.stop.causes });
      expect(stop.details.length + stop.unlisted).toBe(whole.stop.details.length + whole.stop.unlisted);
      expect(defects.length + (omitted.defects ?? 0)).toBe(whole.defects.length);
      expect(kept.length + (omitted.lanes ?? 0)).toBe(16);
      if (maxBytes >= 8192) expect(kept).toEqual(lanes);
    }),
    { seed: 19, numRuns: 60 },
  );
});

it('clips texts last, keeps a range whole, and gives up on what cannot fit', () => {
  const event = JSON.stringify({ seq: 1, range: ['NN0001', 'NN0009'], code: 'ü'.repeat(1000) });
  expect(JSON.parse(shortened(event, 300))).toEqual({
    seq: 1,
    range: ['NN0001', 'NN0009'],
    code: `${'ü'.repeat(80)}…`,
    omitted: { characters: 920 },
  });
  expect(shortened(event, 100)).toBe(null);
});

it.each([
  ['topicPrefix', ['acme', 'acme/Halle Süd/7'], ['', 'a/+', 'a#', '/a', 'a/', 'a//b', '$SYS', 'spBv1.0/a']],
  ['clientId', ['press7', 'urn:acme:7'], ['', 'a+', '#', 'a/b']],
])('takes only a %s that MQTT can hold', (key, good, bad) => {
  const takes = (value) => mqttSchema.safeParse({ url: 'mqtt://127.0.0.1', [key]: value }).success;
  const never = ['a\0', 'a\n', 'a\x85', '\ud800', '\uffff', 'a'.repeat(129)];
  expect([...good, ...bad, ...never].filter(takes)).toEqual(good);
});
