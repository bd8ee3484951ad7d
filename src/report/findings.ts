/** What was found on a roll and what became of it, from its events. */
import type { Database } from 'better-sqlite3';
import type { Author, Resolution } from '../../machines/action.ts';
import type { CodeRange } from '../../machines/reasons.ts';
import type { ExplainedCause } from '../controller/messages.ts';
import { Capped, eventsWhere, type StoredEvent } from './record.ts';

export type Signed = Partial<Author> & { time: string };

export interface Fault extends Omit<ExplainedCause, 'remedy' | 'roll'> {
  time: string;
  position: number;
  /** Null while it is open. */
  resolution: (Signed & { how: Resolution['how'] | 'scrap-roll' }) | null;
}

export interface QualityBlock {
  block: number;
  time: string;
  position: number;
  verdict: (Signed & { result: 'pass' | 'fail' }) | null;
}

/** A place where something was taken out. A sticker too many has no `range`. */
export interface Cut extends Signed {
  position: number;
  until?: number | undefined;
  range?: CodeRange | undefined;
  defect?: number | undefined;
}

export interface Findings {
  faults: Fault[];
  blocks: QualityBlock[];
  cuts: Cut[];
  unlisted: { faults: number; blocks: number; cuts: number };
}

export function signed({ time, source, role, user, why }: Signed): Signed {
  return { time, source, role, user, why };
}

export function findingsOf(db: Database, roll: number, limit: number): Findings {
  const [faults, blocks, cuts] = [
    new Capped<Fault>(limit),
    new Capped<QualityBlock>(limit),
    new Capped<Cut>(limit),
  ];
  const numbered = new Map<number | undefined, Fault>();
  const blockOf = (id?: number): QualityBlock | undefined =>
    blocks.items.findLast(({ block }) => block === id);

  function act(event: Extract<StoredEvent, { type: 'action' }>): void {
    const { action, defect, range, position, until, result } = event;
    const block = blockOf(event.block);
    if (action === 'remove')
      cuts.add({
        ...signed(event),
        position: position ?? numbered.get(defect)?.position ?? 0,
        until,
        range,
        defect,
      });
    else if (block && result) block.verdict = { result, ...signed(event) };
    else if (action === 'scrap-roll' || (action === 'accept' && defect === undefined))
      for (const fault of faults.items) fault.resolution ??= { how: action, ...signed(event) };
  }

  const types = "'fault', 'resolved', 'action', 'block-opened'";
  for (const event of eventsWhere(db, `roll = ? AND type IN (${types})`, roll)) {
    if (event.type === 'action') act(event);
    else if (event.type === 'block-opened')
      blocks.add({ block: event.block, time: event.time, position: event.position ?? 0, verdict: null });
    else if (event.type === 'resolved') {
      for (const fault of event.defects.map((defect) => numbered.get(defect)))
        if (fault) fault.resolution = { how: event.how, ...signed(event) };
    } else if (event.type === 'fault') {
      const { seq, type, remedy, roll: _, ...cause } = event;
      const fault = {
        ...cause,
        position: blockOf(cause.block)?.position ?? cause.position ?? 0,
        resolution: null,
      };
      faults.add(fault);
      if (faults.unlisted === 0) numbered.set(fault.defect, fault);
    }
  }
  return {
    faults: faults.items,
    blocks: blocks.items,
    cuts: cuts.items,
    unlisted: { faults: faults.unlisted, blocks: blocks.unlisted, cuts: cuts.unlisted },
  };
}
