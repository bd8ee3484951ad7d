import { expect, it } from 'vitest';
import { RollMaps } from '../../../src/ui/line-server/roll-maps.ts';
import { startLine } from '../../support/line.ts';

it('reads only the new events, and gives the same map as reading the whole roll', async () => {
  const line = await startLine();
  const maps = new RollMaps(line.dataDir);
  await line.scan('XX1 1 3');
  expect((await maps.of(1)).faults).toMatchObject([{ reason: 'gap', position: 2, resolution: null }]);

  await line.scan(Array.from({ length: 520 }, (_, index) => 5 + 2 * index).join(' '));
  const [one, other] = await Promise.all([maps.of(1), maps.of(1)]);
  expect(one).toMatchObject({ faults: { length: 500 }, unlisted: { faults: 21 } });
  expect([other, await new RollMaps(line.dataDir).of(1)]).toEqual([one, one]);
  await expect(maps.of(2)).rejects.toThrow('Roll 2 is not on record.');
});
