/** What was found on a roll and what became of it, from its events. */
import type { Database } from 'better-sqlite3';
import type { CodeRange } from '../../../machines/job/reasons.ts';
import type { Author, Resolution } from '../../../machines/roll/action-record.ts';
import type { PublishedCause } from '../../line/published.ts';
import { withGrade } from './grades.ts';
import { CappedList, eventsWhere, type StoredEvent } from './rows.ts';

export type Signed = Partial<Author> & { time: string };

/** Whether a forward pass has shown a mend to be right. Null on a roll from a version that kept no record of that. */
export type Proved = boolean | null;

const MENDS: readonly string[] = ['replace', 'remove', 'found'];

export interface Fault extends Omit<PublishedCause, 'remedy' | 'roll'> {
  time: string;
  position: number;
  /** Of its scan, as the reader gave it. */
  grade?: string;
  /** Once its mark is made: by how many stickers that missed its place. */
  late?: number;
  /** In a report, for a marked one: its position from the roll's last sticker. */
  fromEnd?: number;
  /** Null while it is open. Only a mend has `proved`. */
  resolution: (Signed & { how: Resolution['how'] | 'scrap-roll'; proved?: Proved }) | null;
}

export interface QualityBlock {
  block: number;
  time: string;
  position: number;
  verdict: (Signed & { result: 'pass' | 'fail' }) | null;
}

/** A place where something was taken out. A sticker too many has no `range`. */
export interface Removal extends Signed {
  position: number;
  until?: number | undefined;
  range?: CodeRange | undefined;
  defect?: number | undefined;
  proved: Proved;
}

export interface Found {
  faults: Fault[];
  blocks: QualityBlock[];
  /** Where the web was cut and spliced. */
  cuts: Removal[];
  /** Where a defect was taken off the web, which stayed whole. */
  peeled: Removal[];
  unlisted: { faults: number; blocks: number; cuts: number; peeled: number };
}

/** Positions from 1, with both ends. */
export type Stretch = [from: number, to: number];

export interface Findings extends Found {
  /** What the roll's verdict has as missing or removed, in order. Nothing until it has a verdict. */
  missing: Stretch[];
}

export function signed({ time, source, role, user, why }: Signed): Signed {
  return { time, source, role, user, why };
}

/** Gathers a roll's findings, and can go on later from the event that it has reached. */
export class FindingsCollector {
  readonly #roll: number;
  readonly #faults: CappedList<Fault>;
  readonly #blocks: CappedList<QualityBlock>;
  readonly #cuts: CappedList<Removal>;
  readonly #peeled: CappedList<Removal>;
  readonly #numbered = new Map<number | undefined, Fault>();
  /** The removals that await a proof, by each number that it has yet to name. */
  readonly #awaiting = new Map<number, { removal: Removal; numbers: Set<number> }[]>();
  #unproved: false | null | undefined;
  #seq = 0;

  constructor(roll: number, limit: number) {
    this.#roll = roll;
    this.#faults = new CappedList(limit);
    this.#blocks = new CappedList(limit);
    this.#cuts = new CappedList(limit);
    this.#peeled = new CappedList(limit);
  }

  get findings(): Found {
    const [faults, blocks, cuts, peeled] = [this.#faults, this.#blocks, this.#cuts, this.#peeled];
    return {
      faults: faults.items,
      blocks: blocks.items,
      cuts: cuts.items,
      peeled: peeled.items,
      unlisted: {
        faults: faults.unlisted,
        blocks: blocks.unlisted,
        cuts: cuts.unlisted,
        peeled: peeled.unlisted,
      },
    };
  }

  /** Takes up to so many new events, and says whether that was all. */
  read(db: Database, most = Number.POSITIVE_INFINITY): boolean {
    // Jobs have had `recheck` for as long as proofs have been recorded.
    if (this.#unproved === undefined)
      this.#unproved = db.prepare("SELECT job ->> 'recheck' FROM rolls WHERE id = ?").pluck().get(this.#roll)
        ? false
        : null;
    const where =
      "roll = ? AND seq > ? AND type IN ('fault', 'resolved', 'proved', 'action', 'block-opened', 'marked', 'warning')";
    let count = 0;
    for (const event of eventsWhere(db, where, this.#roll, this.#seq)) {
      this.#take(db, event);
      this.#seq = event.seq;
      if (++count >= most) return false;
    }
    return true;
  }

  #take(db: Database, event: StoredEvent): void {
    if (event.type === 'action') this.#act(event);
    else if (event.type === 'block-opened')
      this.#blocks.add({
        block: event.block,
        time: event.time,
        position: event.position ?? 0,
        verdict: null,
      });
    else if (event.type === 'resolved') {
      for (const fault of event.defects.map((defect) => this.#numbered.get(defect)))
        if (fault)
          fault.resolution = {
            how: event.how,
            ...signed(event),
            ...(MENDS.includes(event.how) && { proved: this.#unproved ?? null }),
          };
      if (event.proved) this.#prove(event.defects);
    } else if (event.type === 'proved') this.#prove(event.defects);
    else if (event.type === 'marked' || event.type === 'warning') {
      const fault = event.defect === undefined ? undefined : this.#numbered.get(event.defect);
      if (!fault?.marked || fault.late !== undefined) return;
      if (event.type === 'marked') fault.late = event.late;
      else fault.unmarked ??= event.unmarked;
    } else if (event.type === 'fault') {
      const { seq, type, remedy, roll, ...cause } = event;
      const position = this.#blockOf(cause.block)?.position ?? cause.position ?? 0;
      const fault = { ...cause, position, resolution: null };
      this.#disprove(position);
      const graded = this.#faults.isFull ? fault : withGrade(db, fault);
      this.#faults.add(graded);
      if (this.#faults.unlisted === 0) this.#numbered.set(fault.defect, graded);
    }
  }

  #act(event: Extract<StoredEvent, { type: 'action' }>): void {
    const { action, defect, range, until, result } = event;
    const block = this.#blockOf(event.block);
    if (action === 'remove') {
      const position = event.position ?? this.#numbered.get(defect)?.position ?? 0;
      const list = defect === undefined ? this.#cuts : this.#peeled;
      const removal = { ...signed(event), position, until, range, defect, proved: this.#unproved ?? null };
      if (!list.isFull) this.#await(removal, event.cut ?? defect);
      list.add(removal);
    } else if (block && result) block.verdict = { result, ...signed(event) };
    else if (action === 'scrap-roll' || (action === 'accept' && defect === undefined))
      for (const fault of this.#faults.items) fault.resolution ??= { how: action, ...signed(event) };
  }

  /** A cut with no number of its own has mended the open defects in it or right behind it, and is proved with them. */
  #await(removal: Removal, own: number | undefined): void {
    const { position: from, until = from } = removal;
    const isMended = ({ resolution, position }: Fault): boolean =>
      !resolution && position >= from && position <= until + 1;
    const numbers = new Set(
      own ? [own] : this.#faults.items.filter(isMended).flatMap(({ defect }) => defect ?? []),
    );
    for (const number of numbers)
      this.#awaiting.set(number, [...(this.#awaiting.get(number) ?? []), { removal, numbers }]);
  }

  /** A defect within a stretch that was said to be cut out shows that it is still there, whatever is proved later. */
  #disprove(at: number): void {
    for (const [number, waiting] of this.#awaiting) {
      const rest = waiting.filter(
        ({ removal: { defect, position, until = position } }) =>
          defect !== undefined || at < position || at > until,
      );
      if (rest.length < waiting.length) this.#awaiting.set(number, rest);
    }
  }

  #prove(defects: readonly number[]): void {
    for (const number of defects) {
      const resolution = this.#numbered.get(number)?.resolution;
      if (resolution?.proved !== undefined) resolution.proved = true;
      for (const { removal, numbers } of this.#awaiting.get(number) ?? []) {
        numbers.delete(number);
        if (numbers.size === 0) removal.proved = true;
      }
      this.#awaiting.delete(number);
    }
  }

  #blockOf(id?: number): QualityBlock | undefined {
    return this.#blocks.items.findLast(({ block }) => block === id);
  }
}
