/** Plays random shifts through a real line, and checks that every report adds up. `SEEDS=17` replays one shift. */
import { expect, it } from 'vitest';
import { codeStates } from '../../../machines/ledger/entry.ts';
import { mayShip } from '../../../machines/ledger/verdict.ts';
import { headlineFor } from '../../../src/record/reports/roll-entry.ts';
import { pdfText } from '../../support/pdf.ts';
import { seededRandom } from '../../support/random.ts';
import { csvOf, reportOf } from '../../support/report.ts';
import { nn } from '../../support/stickers.ts';
import { deliveryOf, lineWithOrder } from './orders.ts';

const SEEDS =
  process.env.SEEDS?.split(',').map(Number) ?? Array.from({ length: 16 }, (_, index) => index + 1);
const [order, reason] = ['A', 'Checked.'];
const sum = (items, countOf = Number) => items.reduce((total, item) => total + Number(countOf(item)), 0);

/** The line may refuse some of the actions, as it would on a real shift. */
async function playShift(random) {
  const [count, reels, step] = [random.between(4, 9), random.between(3, 5), random.pick([1, 1, 2, -1])];
  const [first, total] = [500, count * reels - random.between(0, 2)];
  const line = await lineWithOrder({ first, total, count }, { first, count, step, noRead: ['NOREAD'] });
  let marker = 0;
  const tryTo = async (action, fields) => {
    await line.command('stop');
    await line.act({ action, ...fields });
    await line.command('resume');
  };
  const codesOf = (reel) =>
    Array.from({ length: Math.min(count, total - reel * count) }, (_, at) =>
      nn(first + (reel * count + at) * step),
    );
  const run = (stickers) => line.scan([`XX${++marker}`, ...stickers].join(' '));
  const runAgain = async (reel, name) => {
    const again = { first: first + reel * count * step, total: codesOf(reel).length, count, overlap: true };
    await tryTo('start-order', { order: name, ...again });
    await run(codesOf(reel));
  };
  const fates = {
    whole: run,
    failed: (stickers) => run(stickers.toSpliced(1, 1)),
    async unread(stickers) {
      await run(stickers.with(1, 'NOREAD'));
      await tryTo('accept', { reason, present: random.chance(0.7) });
    },
    async cut(stickers) {
      await run(stickers.slice(0, 3));
      await tryTo('remove', { from: stickers[1], to: stickers[1] });
      await line.scan(stickers.slice(3).join(' '));
    },
    async scrapped(stickers) {
      await run(stickers.slice(0, random.between(2, count)));
      await tryTo('scrap-roll', { reason });
    },
    async takenOff(stickers) {
      await run(codesOf(0).slice(0, 3));
      await tryTo('take-off');
      await run(stickers);
    },
  };
  for (let reel = 0; reel < reels - Number(random.chance(0.3)); reel++)
    await fates[random.pick(['whole', ...Object.keys(fates)])](codesOf(reel));
  for (let more = random.between(0, 2); more > 0; more--) {
    if (random.chance(0.5)) await tryTo('scrap-roll', { roll: random.between(1, reels), reason });
    await runAgain(random.between(0, reels - 1), random.pick([order, order, 'B']));
  }
  for (const { uid } of (await reportOf(line, { order })).toCheck)
    if (random.chance(0.5))
      await line.act({ action: 'settle', uid, found: random.pick(['in-stock', 'gone']), reason });
  await line.close();
  return { line, total };
}

async function expectRowsToAddUp(line, request, rolls) {
  for (const roll of rolls) {
    const parts = [roll.good, roll.missingCount, roll.removedCount, roll.unread];
    expect(Math.min(...parts, ...Object.values(roll.account))).toBeGreaterThanOrEqual(0);
    expect([sum(parts), sum(Object.values(roll.account))]).toEqual([roll.count, roll.count]);
    expect(roll.shippable).toBe(mayShip(roll) ? roll.good : 0);
  }
  expect(await csvOf(line, request)).toMatchObject(
    rolls.map(({ uid, count, good, missingCount, removedCount, unread, account }) =>
      Object.fromEntries(
        Object.entries({ uid, count, good, missingCount, removedCount, unread, ...account }).map(
          ([key, value]) => [key, String(value)],
        ),
      ),
    ),
  );
}

/** Checks each column of the HTML tables that have a total, and that the PDF has the same rows. It returns the totals. */
async function printedTotalsOf(line, request) {
  const html = await reportOf(line, { ...request, format: 'html' });
  const pdf = await pdfText(await reportOf(line, { ...request, format: 'pdf' }));
  const tables = html.match(/<table>.*?<\/table>/g).filter((table) => table.includes('<tfoot>'));
  expect(html).not.toContain('Further rolls');
  return tables.map((table) => {
    const [titles, ...rows] = table
      .match(/<tr>.*?<\/tr>/g)
      .map((row) => [...row.matchAll(/<t[dh][^>]*>(.*?)<\/t[dh]>/g)].map(([, cell]) => cell));
    for (const row of rows) expect(pdf.replaceAll(' ', '')).toContain(row.join('').replaceAll(' ', ''));
    const totals = rows.pop().slice(1).map(Number);
    const columns = totals.map((_, at) => at - totals.length);
    expect(columns.map((column) => sum(rows, (row) => row.at(column)))).toEqual(totals);
    return Object.fromEntries(columns.map((column) => [titles.at(column), totals.at(column)]));
  });
}

/** The kinds of roll and the states of code that the shifts have had. */
const met = new Set();

it.each(SEEDS)('adds up in every report and format, with seed %i', async (seed) => {
  const { line, total } = await playShift(seededRandom(seed));
  const [report, shift] = [await reportOf(line, { order }), await reportOf(line, { shift: 0 })];
  const { account, rolls, countedElsewhere, notInRows } = report;
  for (const roll of rolls) met.add(headlineFor(roll));
  for (const state of codeStates) if (account[state] > 0) met.add(state);
  const listed = async (format, request = { order }) =>
    (await reportOf(line, { ...request, format })).split('\n').slice(1, -1);

  expect([report.total, sum(Object.values(account))]).toEqual([total, total]);
  expect(report.good + report.missingCount + report.unread + report.unrecorded).toBe(total);
  await expectRowsToAddUp(line, { order }, rolls);
  await expectRowsToAddUp(line, { shift: 0 }, shift.rolls);
  for (const state of codeStates) {
    const inRows = sum(rolls, (roll) => roll.account[state]);
    expect(inRows - countedElsewhere[state] + notInRows[state]).toBe(account[state]);
    expect(Math.min(countedElsewhere[state], notInRows[state])).toBeGreaterThanOrEqual(0);
    expect(sum(shift.rolls, (roll) => roll.account[state])).toBe(shift.account[state]);
  }
  expect(rolls.filter(({ closedAt }) => closedAt)).toMatchObject(
    shift.rolls.filter((roll) => roll.order === order),
  );
  expect(shift.shippable).toBe(account.shippable);
  if (report.onHold === 0 && shift.rolls.every((roll) => roll.order === order))
    expect(sum(rolls, ({ good }) => good)).toBe(report.good);

  const [good, reprint] = [await listed('good'), await listed('reprint')];
  expect([good.length, new Set(good).size]).toEqual([account.shippable, account.shippable]);
  expect(sum(await deliveryOf(line), ({ quantity }) => quantity)).toBe(account.shippable);
  expect(reprint).toHaveLength(report.missingCount);
  const onShippableRolls = [];
  for (const row of shift.rolls) {
    const request = { roll: row.id };
    const roll = await reportOf(line, request);
    expect(roll).toMatchObject({ uid: row.uid, status: row.status, holds: row.holds, account: row.account });
    expect(roll.good + roll.missingCount + roll.removedCount + roll.unread).toBe(roll.count);
    expect(reprint).toEqual(expect.arrayContaining(await listed('reprint', request)));
    const onRoll = await listed('good', request);
    expect(onRoll.filter((code) => reprint.includes(code))).toEqual([]);
    if (mayShip(row)) onShippableRolls.push(...onRoll);
  }
  expect(onShippableRolls.sort()).toEqual(good.toSorted());

  const [ofOrder, ofShift] = [
    await printedTotalsOf(line, { order }),
    await printedTotalsOf(line, { shift: 0 }),
  ];
  expect(ofOrder).toMatchObject([{ Good: report.good }, { Ordered: total }]);
  expect(ofOrder[1].Shippable ?? 0).toBe(account.shippable);
  expect(ofShift).toMatchObject([{ Good: shift.good, Shippable: shift.shippable }, { Ordered: shift.count }]);
});

it.skipIf(process.env.SEEDS)('has met every state of a code and every kind of roll', () => {
  expect([...met]).toEqual(
    expect.arrayContaining([...codeStates, 'pass', 'reworked', 'fail', 'onHold', 'takenOff']),
  );
});
