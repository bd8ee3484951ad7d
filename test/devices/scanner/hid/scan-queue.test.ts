import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { systemClock } from '../../../../src/base/clock.ts';
import { ScanQueue } from '../../../../src/devices/scanner/hid/scan-queue.ts';

it('never holds a scan that comes alone, and keeps the order of those that come together', async () => {
  const handedOn = [];
  const queue = new ScanQueue((scans) => handedOn.push(scans.map(({ text }) => text).join('')));
  for (const text of 'abc') queue.add({ text });
  expect(handedOn).toEqual(['a']);
  await nextTurn();
  queue.add({ text: 'd' });
  expect(handedOn).toEqual(['a', 'bc', 'd']);
  await nextTurn();
  expect(handedOn).toEqual(['a', 'bc', 'd']);
});

it('hands on all that came during a stall before a time-out can miss it', async () => {
  const handedOn = [];
  const queue = new ScanQueue((scans) => handedOn.push(...scans));
  const { port1: device, port2: reader } = new MessageChannel();
  reader.on('message', (scan) => queue.add(scan));
  await nextTurn();
  const seenAtTimeOut = new Promise((resolve) => systemClock.after(1, () => resolve([...handedOn])));
  for (const scan of 'abc') device.postMessage(scan);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  expect(await seenAtTimeOut).toEqual(['a', 'b', 'c']);
  device.close();
});
