/**
 * Adapts a stored checkpoint to a restore. It works on the stored JSON, because loading a checkpoint needs the lists of
 * its jobs, and those may be lost.
 */

import { firstCheckpoint } from '../../line/engine.ts';
import { jobSchema } from '../../settings/job-schema.ts';
import { saveCheckpoint, saveMemory } from '../checkpoint/saved-checkpoint.ts';
import type { StoredCheckpoint } from './salvage.ts';

type StoredRoll = { id: number; forgotten?: unknown };
type OfRoll = { roll: number | null };

/** The keys of a lane that a restore reads or changes. `saved-forms.ts` has them all. */
interface Position {
  scans: number;
  lastRollId: number;
  lastDefectId: number;
  lastBlockId: number;
  roll: StoredRoll | null;
  causes: Partial<OfRoll>[];
  isRestored?: boolean;
}

interface Memory {
  jobs: unknown[];
  earlier: StoredRoll[];
  later?: StoredRoll[];
  samples: OfRoll[];
  acknowledged?: OfRoll[] | undefined;
}

type Lane = [Position, Memory];

function lanesIn({ position, memory }: StoredCheckpoint): Lane[] {
  const { lanes: positions = [], ...first }: Position & { lanes?: Position[] } = JSON.parse(position);
  const { lanes: memories = [], ...firstMemory }: Memory & { lanes?: Memory[] } = JSON.parse(memory);
  return [[first, firstMemory], ...positions.map((lane, at): Lane => [lane, memories[at] as Memory])];
}

function withLanes(checkpoint: StoredCheckpoint, change: (lane: Lane) => Lane): StoredCheckpoint {
  const changed = lanesIn(checkpoint).map(change);
  const partOf = (part: 0 | 1): string => {
    const [first, ...lanes] = changed.map((lane) => lane[part]);
    return JSON.stringify({ ...first, ...(lanes.length > 0 && { lanes }) });
  };
  return { position: partOf(0), memory: partOf(1) };
}

/** The checkpoint of a line that has done nothing. The next start puts the line's own job in place of the one in here. */
export function blankCheckpoint(): StoredCheckpoint {
  const checkpoint = firstCheckpoint(jobSchema.parse({}));
  return { position: saveCheckpoint(checkpoint), memory: saveMemory(checkpoint.context) };
}

const rollsAtScanner = ([{ roll }, { later = [] }]: Lane): StoredRoll[] => [
  ...(roll ? [roll] : []),
  ...later,
];

export function rollsKeptBy(checkpoint: StoredCheckpoint): StoredRoll[] {
  return lanesIn(checkpoint).flatMap((lane) => [...lane[1].earlier, ...rollsAtScanner(lane)]);
}

export const isRestored = (checkpoint: StoredCheckpoint): boolean =>
  lanesIn(checkpoint).some(([position]) => position.isRestored);

export const scansIn = ({ position }: StoredCheckpoint): number => (JSON.parse(position) as Position).scans;

export function withFacts(
  checkpoint: StoredCheckpoint,
  facts: Partial<Pick<Position, 'scans' | 'isRestored'>>,
): StoredCheckpoint {
  return withLanes(checkpoint, ([position, memory]) => [{ ...position, ...facts }, memory]);
}

/**
 * The checkpoint without the rolls of which the ledger has newer entries, since the engine would write those over. If
 * one of them is at the scanner, nothing is known of the web any more, and every lane waits for a new roll of its job.
 */
export function withoutRolls(
  checkpoint: StoredCheckpoint,
  isGone: (roll: number) => boolean,
): StoredCheckpoint {
  const hasMovedOn = lanesIn(checkpoint)
    .flatMap(rollsAtScanner)
    .some(({ id }) => isGone(id));
  const [blankPosition, blankMemory] = lanesIn(blankCheckpoint())[0] as Lane;
  return withLanes(checkpoint, (lane) => {
    const [position, memory] = lane;
    const left = hasMovedOn ? rollsAtScanner(lane).map(({ id }) => id) : [];
    const stays = ({ roll }: Partial<OfRoll>): boolean => !roll || !(isGone(roll) || left.includes(roll));
    const kept = {
      jobs: memory.jobs,
      earlier: memory.earlier.filter(({ id }) => !isGone(id)),
      samples: memory.samples.filter(stays),
      acknowledged: memory.acknowledged?.filter(stays),
    };
    if (!hasMovedOn)
      return [
        { ...position, causes: position.causes.filter(stays) },
        { ...memory, ...kept },
      ];
    const { scans, lastRollId, lastDefectId, lastBlockId } = position;
    return [
      { ...blankPosition, scans, lastRollId, lastDefectId, lastBlockId },
      // Without `forgotten`, all the stickers of a roll count as forgotten once the web order has none of them.
      { ...blankMemory, ...kept, earlier: kept.earlier.map(({ forgotten, ...roll }) => roll) },
    ];
  });
}
