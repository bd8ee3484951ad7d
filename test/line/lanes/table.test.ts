import { expect, it } from 'vitest';
import { MARK, Press } from '../press/press.ts';
import { code, DOWN, MARKERS } from './line.ts';

const job = { ...DOWN, count: 60 };

/** Row 3 is missing, and lane 2 has a smudge in row 8. */
function web() {
  const rowOf = (number) =>
    [code(number), number === 8 ? 'SMUDGE' : code(number + 100), code(number + 200)].join();
  const numbers = Array.from({ length: 60 }, (_, index) => index + 1).filter((number) => number !== 3);
  return [MARKERS, ...numbers.map(rowOf)].map((text) => ({ text, misses: 0 }));
}

it('brings each row with a defect to the table once, however many lanes have one', async () => {
  const press = await new Press(web(), { job, table: { distance: 20, brakes: 2 } }).start();
  await press.act('resume');
  await press.run();
  await press.brake(1);
  expect(press.state.stop).toMatchObject({ reason: 'gap', toTable: 1 });
  expect(press.offTable(press.web[3])).toBe(1);
  await press.act('resume');
  await press.run();
  await press.brake(2);
  expect(press.state.stop).toMatchObject({ reason: 'bad-code', lane: 2, toTable: 0 });
  expect(press.offTable(press.web[7])).toBe(0);
  await press.act('resume');
  expect(await press.run(30)).toBe(30);
});

it('marks a row once, and reports the mark for each defect in it', async () => {
  const faults = { gap: 'mark', 'bad-code': 'mark' };
  const press = await new Press(web(), {
    job: { ...job, faults },
    gpio: { mark: { pin: MARK, after: 10 } },
  }).start();
  await press.act('resume');
  expect(await press.run(30)).toBe(30);
  expect(press.hit).toEqual([press.web[3], press.web[7]]);
  expect(press.events.filter(({ type }) => type === 'marked').map(({ lane }) => lane)).toEqual([1, 2, 3, 2]);
});
