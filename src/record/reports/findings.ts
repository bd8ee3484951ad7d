/** Works out from a roll's events which defects, QC blocks and removals it has, and what became of each. */
import type { Database } from 'better-sqlite3';
import type { CodeRange } from '../../../machines/job/reasons.ts';
import type { Author, Resolution } from '../../../machines/roll/action-record.ts';
import { withGrade } from './grades.ts';
import { CappedList, eventsWhere, type RecordedCause, type StoredEvent } from './rows.ts';

/** Who did something, and when. */
export type Signed = Partial<Author> & { time: string };

/** Whether a forward pass has proved a repair. Null on a roll from a version of Rollcall that did not record proofs. */
export type Proved = boolean | null;

/** The ways of closing a defect that a forward pass can prove. */
const REPAIRS: readonly string[] = ['replace', 'remove', 'found'];

/** A defect, as a report lists it. */
export interface Fault extends Omit<RecordedCause, 'remedy' | 'roll'> {
  time: string;
  position: number;
  /** The grade of its scan, as the scanner wrote it. */
  grade?: string;
  /** How many stickers too late its mark was made. It is absent until the mark has been made. */
  late?: number;
  /** Its position counted from the roll's last sticker. A report adds this to each marked defect. */
  fromEnd?: number;
  /** Null while it is open. Only a repair has `proved`. */
  resolution: (Signed & { how: Resolution['how'] | 'scrap-roll'; proved?: Proved }) | null;
}

export interface QualityBlock {
  block: number;
  time: string;
  position: number;
  verdict: (Signed & { result: 'pass' | 'fail' }) | null;
}

/** Stickers that were taken out. An extra sticker has no `range`, since no number went with it. */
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
  /** Where a defective sticker was peeled off, which left the web whole. */
  peeled: Removal[];
  /** How many entries each list had no room for. */
  unlisted: { faults: number; blocks: number; cuts: number; peeled: number };
}

/** Two positions on a roll, counted from 1. Both ends are included. */
export type Stretch = [from: number, to: number];

export interface Findings extends Found {
  /** Where numbers are missing or removed, in order. It is empty until the roll has a verdict. */
  missing: Stretch[];
}

export function signed({ time, source, role, user, why }: Signed): Signed {
  return { time, source, role, user, why };
}

/** Collects a roll's findings. It remembers the last event that it has read, so a later call reads only the new ones. */
export class FindingsCollector {
  readonly #roll: number;
  readonly #faults: CappedList<Fault>;
  readonly #blocks: CappedList<QualityBlock>;
  readonly #cuts: CappedList<Removal>;
  readonly #peeled: CappedList<Removal>;
  readonly #faultsByNumber = new Map<number | undefined, Fault>();
  /** The removals that await a proof, by defect number. A removal is proved once all of its `numbers` have been. */
  readonly #awaitingProof = new Map<number, { removal: Removal; numbers: Set<number> }[]>();
  /** The value of `proved` before any proof has come. It is undefined until the roll's job has been looked up. */
  #unproved: false | null | undefined;
  #lastSeq = 0;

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

  /** Reads at most `most` new events, and returns whether it has come to the end of them. */
  read(db: Database, most = Number.POSITIVE_INFINITY): boolean {
    // The job key `recheck` came in the same version as proofs, so a roll whose job lacks it has no proofs on record.
    if (this.#unproved === undefined)
      this.#unproved = db.prepare("SELECT job ->> 'recheck' FROM rolls WHERE id = ?").pluck().get(this.#roll)
        ? false
        : null;
    const where =
      "roll = ? AND seq > ? AND type IN ('fault', 'resolved', 'proved', 'action', 'block-opened', 'marked', 'warning')";
    let count = 0;
    for (const event of eventsWhere(db, where, this.#roll, this.#lastSeq)) {
      this.#take(db, event);
      this.#lastSeq = event.seq;
      if (++count >= most) return false;
    }
    return true;
  }

  #take(db: Database, event: StoredEvent): void {
    if (event.type === 'action') this.#takeAction(event);
    else if (event.type === 'block-opened')
      this.#blocks.add({
        block: event.block,
        time: event.time,
        position: event.position ?? 0,
        verdict: null,
      });
    else if (event.type === 'resolved') {
      for (const fault of event.defects.map((defect) => this.#faultsByNumber.get(defect)))
        if (fault)
          fault.resolution = {
            how: event.how,
            ...signed(event),
            ...(REPAIRS.includes(event.how) && { proved: this.#unproved ?? null }),
          };
      if (event.proved) this.#prove(event.defects);
    } else if (event.type === 'proved') this.#prove(event.defects);
    else if (event.type === 'marked' || event.type === 'warning') {
      const fault = event.defect === undefined ? undefined : this.#faultsByNumber.get(event.defect);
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
      if (this.#faults.unlisted === 0) this.#faultsByNumber.set(fault.defect, graded);
    }
  }

  #takeAction(event: Extract<StoredEvent, { type: 'action' }>): void {
    const { action, defect, range, until, result } = event;
    const block = this.#blockOf(event.block);
    if (action === 'remove') {
      const position = event.position ?? this.#faultsByNumber.get(defect)?.position ?? 0;
      const list = defect === undefined ? this.#cuts : this.#peeled;
      const removal = { ...signed(event), position, until, range, defect, proved: this.#unproved ?? null };
      if (!list.isFull) this.#expectProof(removal, event.cut ?? defect);
      list.add(removal);
    } else if (action === 'undo') this.#takeUndo(event);
    else if (block && result) block.verdict = { result, ...signed(event) };
    else if (action === 'scrap-roll' || (action === 'accept' && defect === undefined))
      for (const fault of this.#faults.items) fault.resolution ??= { how: action, ...signed(event) };
  }

  /** Undo always takes back the roll's latest action. The list of actions keeps both. */
  #takeUndo({ undone, defect, reopened = [] }: Extract<StoredEvent, { type: 'action' }>): void {
    if (undone === 'remove') (defect === undefined ? this.#cuts : this.#peeled).dropLast();
    for (const fault of reopened.map((number) => this.#faultsByNumber.get(number)))
      if (fault) fault.resolution = null;
  }

  /**
   * Notes which proofs a removal needs. A cut with no number of its own has repaired the open defects within it or directly
   * behind it, so it is proved when they are.
   */
  #expectProof(removal: Removal, ownNumber: number | undefined): void {
    const { position: from, until = from } = removal;
    const isRepaired = ({ resolution, position }: Fault): boolean =>
      !resolution && position >= from && position <= until + 1;
    const numbers = new Set(
      ownNumber ? [ownNumber] : this.#faults.items.filter(isRepaired).flatMap(({ defect }) => defect ?? []),
    );
    for (const number of numbers)
      this.#awaitingProof.set(number, [...(this.#awaitingProof.get(number) ?? []), { removal, numbers }]);
  }

  /** A new defect within a range that was said to be cut out shows that it was not. That cut can then never be proved. */
  #disprove(defectPosition: number): void {
    for (const [number, waiting] of this.#awaitingProof) {
      const rest = waiting.filter(
        ({ removal: { defect, position, until = position } }) =>
          defect !== undefined || defectPosition < position || defectPosition > until,
      );
      if (rest.length < waiting.length) this.#awaitingProof.set(number, rest);
    }
  }

  #prove(defects: readonly number[]): void {
    for (const number of defects) {
      const resolution = this.#faultsByNumber.get(number)?.resolution;
      if (resolution?.proved !== undefined) resolution.proved = true;
      for (const { removal, numbers } of this.#awaitingProof.get(number) ?? []) {
        numbers.delete(number);
        if (numbers.size === 0) removal.proved = true;
      }
      this.#awaitingProof.delete(number);
    }
  }

  #blockOf(id?: number): QualityBlock | undefined {
    return this.#blocks.items.findLast(({ block }) => block === id);
  }
}
