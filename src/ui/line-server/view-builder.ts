/** Builds what the line page shows. */

import { formatCode } from '../../../machines/job/codes.ts';
import { awaitedElements } from '../../../machines/job/elements.ts';
import { lanesOf } from '../../../machines/lanes/line-context.ts';
import { type Context, currentJob } from '../../../machines/roll/context.ts';
import type { Clock } from '../../base/clock.ts';
import { Rate } from '../../base/rate.ts';
import type { Line } from '../../line/line.ts';
import type { Checkpoint } from '../../line/outcomes.ts';
import { signalsOf, stateOf } from '../../line/state.ts';
import type { Vitals } from '../../line/vitals.ts';
import { nextStepOf } from '../guide/next-step.ts';
import { tasksOf } from '../guide/tasks.ts';
import { keptRollsOf, tagOf } from './effects.ts';
import { proposalOf } from './order-proposal.ts';
import { possibleActionsOf } from './possible-actions.ts';
import { unreadCodesOf } from './unread-codes.ts';
import type { View } from './view.ts';

/** How many of the open roll's numbers the run has passed, whether they were good or not. */
const reachOf = ({ roll }: Context): number => (roll ? Math.min(roll.tally.next, roll.job.count) : 0);

/**
 * Builds the view from the line's latest checkpoint. Unlike MQTT, it does not wait until that is on disk, because a
 * slow card must not leave "Running" on the screen after a stop.
 */
export class ViewBuilder {
  readonly #line: Line;
  readonly #vitals: Vitals;
  readonly #clock: Clock;
  readonly #rate = new Rate();
  /**
   * The numbers of the latest QC block that have been read. It is null if that block began before the controller
   * started.
   */
  #blockReads: Set<number> | null = null;
  #latestDefect: number | undefined;
  #stillWrong: number[] = [];
  /** The parts of the view that are costly to build. They are built again only when something in `key` has changed. */
  #cached: {
    key: unknown[];
    parts: Pick<View, 'state' | 'offers' | 'rolls' | 'samples' | 'block' | 'tasks' | 'unread' | 'proposal'>;
  } | null = null;

  constructor(line: Line, vitals: Vitals, clock: Clock) {
    this.#line = line;
    this.#vitals = vitals;
    this.#clock = clock;
    line.controller.on('decided', (event) => {
      if (event.type === 'block-opened') this.#blockReads = new Set();
      else if (event.type === 'resume') [this.#latestDefect, this.#stillWrong] = [undefined, []];
      else if (event.type === 'fault') this.#latestDefect = event.warned ? undefined : event.defect;
      // A defect is superseded when a forward pass finds a new one at the same location, so the repair has failed.
      else if (event.type === 'resolved' && event.how === 'superseded' && this.#latestDefect)
        this.#stillWrong = [...this.#stillWrong, this.#latestDefect];
    });
    line.controller.on(
      'scanned',
      ({ sticker }) => sticker.kind === 'quality' && this.#blockReads?.add(sticker.number),
    );
  }

  view(): View {
    const { controller, journal } = this.#line;
    const { checkpoint, causeCount } = controller;
    const { job, lanes } = checkpoint.context;
    const [canResume, canRecord] = [controller.obstacle === null, controller.problem('storage') === null];
    const key = [checkpoint.context, checkpoint.scans, checkpoint.table, canResume, canRecord];
    if (!this.#cached?.key.every((input, index) => input === key[index])) {
      const [state, tasks] = [stateOf(checkpoint), tasksOf(checkpoint.context)];
      const currentDefect = nextStepOf(state, tasks)?.cause.defect;
      const possibleActions = possibleActionsOf(checkpoint, canResume, canRecord, currentDefect, state);
      this.#cached = {
        key,
        parts: {
          state,
          offers: possibleActions,
          rolls: keptRollsOf(checkpoint.context).map(tagOf),
          samples: lanesOf(checkpoint.context).flatMap(({ samples }) => samples),
          block: this.#block(checkpoint),
          tasks,
          unread: unreadCodesOf(checkpoint.context),
          proposal: possibleActions.some(({ action }) => action === 'start-order')
            ? proposalOf(checkpoint.context)
            : null,
        },
      };
    }
    return {
      ...this.#cached.parts,
      prefixes: {
        enumerated: currentJob(checkpoint.context).codes
          ? ''
          : currentJob(checkpoint.context).prefixes.enumerated,
        newRoll: formatCode(job, 'newRoll', 0).slice(0, -job.markerDigits),
      },
      isCapturing: controller.isCapturing,
      hasMarkers: currentJob(checkpoint.context).markers !== 'none',
      needsOrder: awaitedElements(checkpoint.context.job).length > 0,
      isAlarm: !controller.mayRun && signalsOf(checkpoint).buzzer,
      causeCount,
      stillWrong: this.#stillWrong,
      rate: this.#rate.of(checkpoint.scans, this.#clock.now()),
      reach: reachOf(checkpoint.context),
      laneReach: lanes?.map(({ context }) => reachOf(context)),
      vitals: this.#vitals.readAsMessages(),
      recorded: journal.durableEvent,
    };
  }

  #block({ phase, context }: Checkpoint): View['block'] {
    const { block, causes } = context;
    if (!block || (phase !== 'qcBlock' && !causes.some(({ reason }) => reason === 'quality-control')))
      return [];
    const job = currentJob(context);
    return Array.from({ length: job.quality.size }, (_, index) => ({
      code: formatCode(job, 'quality', index + 1),
      hasPassed: this.#blockReads?.has(index + 1) ?? index + 1 < block.next,
    }));
  }
}
