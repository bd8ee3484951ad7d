/** Prints the reels of a shift, some of them with misprints. */

import { numbered } from '../rewinder/worlds.ts';
import { code } from '../support/stickers.ts';
import { FOREIGN_NUMBERS } from './jobs.ts';
import { Reel, Row } from './reel.ts';

const garbled = (text) => `${text.slice(0, 3)}?${text.slice(4)}`;
const inOtherFormat = (job, row) => job.lanes.map((lane) => code('ZZ', 1 + row + 1000 * lane));

function insertAfter(row, texts) {
  const { reel } = row;
  reel.rows.splice(reel.rows.indexOf(row) + 1, 0, ...texts.map((inRow) => new Row(reel, [], inRow)));
}

/** The codes of some other row, on this reel or on one near it. */
function codesNear({ job, from, count }, random) {
  return job.codesAt(random.between(Math.max(0, from - count), Math.min(998, from + 2 * count)));
}

/** The ways to misprint a reel. `rows` are its numbered rows, from the one that is hit to the last. */
const misprints = {
  missing(rows, random) {
    for (const row of rows.slice(0, random.pick([1, 1, 2, 3, 5]))) row.texts = [];
  },
  doubled([row]) {
    insertAfter(row, [row.due]);
  },
  stray([row], random) {
    insertAfter(row, [codesNear(row.reel, random)]);
  },
  wrong([row], random) {
    row.texts = codesNear(row.reel, random);
  },
  swapped([row, next = row]) {
    [row.texts, next.texts] = [next.texts, row.texts];
  },
  garbled([row], random) {
    const lane = random.pick(row.reel.job.lanes);
    if (row.isOnWeb) row.texts[lane] = garbled(row.due[lane]);
  },
  blank([row], random) {
    if (row.isOnWeb) row.texts[random.pick(row.reel.job.lanes)] = null;
  },
};

export class Press {
  constructor(job, world, random) {
    Object.assign(this, { job, world, random });
  }

  print(plan, codesAt = (row) => this.job.codesAt(row)) {
    const { job, world, random } = this;
    const reel = new Reel({ ...plan, job });
    const markerRow = (prefix) =>
      new Row(
        reel,
        job.lanes.map(() => code(prefix, reel.marker)),
      );
    const numbers = Array.from(
      { length: reel.count * job.copies },
      (_, index) => new Row(reel, codesAt(reel.from + Math.floor(index / job.copies))),
    );
    reel.rows = [
      ...(job.hasMarkers ? [markerRow('XX')] : []),
      ...numbers,
      ...(job.keys.endMarker ? [markerRow('EE')] : []),
    ];
    const misprintCount =
      reel.role !== 'foreign' && random.chance(world.misprints) ? random.pick([1, 1, 2]) : 0;
    for (let left = numbers.length < 8 ? 0 : misprintCount; left > 0; left--) {
      const last = numbers.length - 1;
      const index = random.chance(0.25) ? random.pick([0, 1, last - 1, last]) : random.between(0, last);
      random.pick(Object.values(misprints))(numbers.slice(index), random);
    }
    if (!numbers.some((row) => row.isOnWeb)) numbers[0].repair();
    return reel;
  }

  /** Another print of a reel's numbers. Its marker is the same, or a new one. */
  printAgain(reel, role, order = reel.order) {
    return this.print({ ...reel, role, order, marker: reel.marker + this.random.pick([0, 100]) });
  }

  /** A reel of another job. Its codes have another prefix, or are in this job's format with numbers of their own. */
  printForeign() {
    const { job, random } = this;
    const plan = { role: 'foreign', from: 0, count: random.between(8, 40), marker: 900 };
    if (job.hasList || random.chance(0.6)) return this.print(plan, (row) => inOtherFormat(job, row));
    return this.print(plan, (row) => job.lanes.map((lane) => numbered(FOREIGN_NUMBERS + row + 100 * lane)));
  }

  /** Stickers of another job have been spliced in after the reel. */
  addForeignStretch(reel) {
    const rows = Array.from({ length: this.random.between(1, 30) }, (_, row) => inOtherFormat(this.job, row));
    insertAfter(reel.rows.at(-1), rows);
  }

  /** The press has gone on for a few numbers after the order's last. They are to be cut off. */
  addOverprint(reel) {
    const { job, random } = this;
    const rows = Array.from({ length: random.between(1, 12) * job.copies }, (_, index) =>
      job.codesAt(reel.from + reel.count + Math.floor(index / job.copies)),
    );
    insertAfter(reel.rows.at(-1), rows);
    for (const row of reel.rows.slice(-rows.length)) row.isOverprint = true;
  }

  /** One to three orders, as the `webs` that are to be mounted in turn. A web is a list of reels in one piece. */
  printOrders() {
    const { job, world, random } = this;
    const joins = random.pick([0, 0, 0.5, 1]);
    const [orders, webs] = [[], []];
    let [row, marker] = [0, 0];
    for (const name of ['A', 'B', 'C'].slice(0, random.pick([1, 1, 2, 2, 3]))) {
      const count = random.chance(0.04) ? 100 : random.between(8, random.pick([12, 16, 40]));
      const shortBy = random.chance(0.25) ? random.between(1, count - 4) : 0;
      const follows = orders.length > 0 && random.chance(0.85);
      if (orders.length > 0 && !follows) row += random.between(1, 30);
      const order = {
        name,
        from: row,
        count,
        total: random.between(1, count === 100 ? 3 : 4) * count - shortBy,
      };
      orders.push(order);
      for (const end = row + order.total; row < end; row += Math.min(count, end - row)) {
        const reel = this.print({
          order,
          from: row,
          count: Math.min(count, end - row),
          marker: ++marker,
          role: 'regular',
        });
        const isJoined = (row > order.from || follows) && random.chance(joins);
        if (isJoined && row > order.from && random.chance(world.misprints / 5))
          this.addForeignStretch(webs.at(-1).at(-1));
        if (isJoined) webs.at(-1).push(reel);
        else webs.push([reel]);
      }
    }
    for (const last of webs.map((web) => web.at(-1))) {
      const endsOrder = last.from + last.count === last.order.from + last.order.total;
      if (endsOrder && !job.hasMarkers && random.chance(world.misprints / 3)) this.addOverprint(last);
    }
    return { orders, webs };
  }
}
