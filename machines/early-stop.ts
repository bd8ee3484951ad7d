/** Reads from the chart which transition a sticker will take, and whether that halts the line, without taking it. */

import type { LineEvent } from './events.ts';
import { type Args, guards } from './guards.ts';
import { type Sticker, type StickerKind, stickerKinds } from './job/sticker.ts';
import { lineMachine, type RollPhase } from './line.ts';
import type { Context } from './roll/context.ts';
import type { Question } from './stops.ts';

interface Choice {
  guard: ((args: Args) => boolean) | undefined;
  stops: readonly Question[];
}

const tests: Partial<Record<string, Choice['guard']>> = guards;

function choiceOf({ guard, meta }: { guard?: unknown; meta?: { stops?: Question[] } }): Choice {
  const test = tests[String(guard)];
  if (guard !== undefined && !test) throw new Error(`Only XState can evaluate the guard ${guard}.`);
  return { guard: test, stops: meta?.stops ?? [] };
}

/** In XState's order: those for the very event, then the wildcard's. */
function choicesIn(phase: RollPhase): Record<StickerKind, Choice[]> {
  const { transitions } = lineMachine.getStateNodeById(`rollcall.roll.${phase}`);
  const choicesFor = (kind: StickerKind): Choice[] =>
    [kind, '*'].flatMap((name) => transitions.get(`sticker.${name}`) ?? []).map(choiceOf);
  return Object.fromEntries(stickerKinds.map((kind) => [kind, choicesFor(kind)])) as Record<
    StickerKind,
    Choice[]
  >;
}

const choices = {
  awaitingNewRoll: choicesIn('awaitingNewRoll'),
  enumeratedRun: choicesIn('enumeratedRun'),
  qcBlock: choicesIn('qcBlock'),
};

/** For a sticker on its first pass. True only if the step will halt the line. */
export function willHalt(
  phase: RollPhase,
  context: Context,
  event: LineEvent & { sticker: Sticker },
): boolean {
  const args = { context, event };
  const { sticker } = event;
  // In a run, every guard is asked about every sticker. Those that only a defect needs would be slow from disuse.
  const asksAll = phase === 'enumeratedRun' && sticker.kind === 'enumerated';
  const own = choices[phase][sticker.kind];
  let stops: Choice['stops'] | undefined;
  // Counted loops, since an iterator costs more than the questions do.
  for (let at = 0; at < own.length && (asksAll || !stops); at++) {
    const choice = own[at] as Choice;
    if (choice.guard?.(args) ?? true) stops ??= choice.stops;
  }
  for (let at = 0; stops && at < stops.length; at++) if (stops[at]?.(context, sticker)) return true;
  return false;
}
