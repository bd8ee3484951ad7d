/**
 * Decides what the line publishes on its topics, and answers the commands that come over MQTT. It knows nothing of the
 * network, so the simulation can drive it without a broker.
 */

import { message } from '../../../machines/message.ts';
import type { Clock } from '../../base/clock.ts';
import type { Log } from '../../base/log.ts';
import type { Commands } from '../../line/commands/commands.ts';
import type { Controller } from '../../line/controller.ts';
import type { Line } from '../../line/line.ts';
import type { PublishedState } from '../../line/published.ts';
import { publishedResult, type Result } from '../../line/published.ts';
import type { Journal } from '../../record/journal/journal.ts';
import type { Role } from '../../settings/roles.ts';
import { parseCommand } from './command.ts';
import type { Topic } from './names.ts';
import { type Send, sendEvents } from './outbox.ts';
import { StateFeed } from './state-feed.ts';
import { UndeliveredCauses } from './undelivered-causes.ts';

/** One connection to the broker. It gives the function that publishes on a topic. */
export type Session = (topic: Topic) => Send;

type ValidCommand = Extract<ReturnType<typeof parseCommand>, { request: unknown }>;

export interface ReporterParts {
  controller: Controller;
  commands: Commands;
  journal: Journal;
  clock: Clock;
  log: Log;
  commandRole: Role | undefined;
}

export type ReportingLine = Line & { reporter: Reporter };

export class Reporter {
  readonly #parts: ReporterParts;
  readonly #undelivered: UndeliveredCauses;
  /** For each state, how many causes the controller had counted when it was made. */
  readonly #causeCounts = new WeakMap<PublishedState, number>();
  #state: PublishedState | null = null;
  #connection: { session: Session; feed: StateFeed; stopEvents: () => void } | null = null;

  constructor(parts: ReporterParts) {
    this.#parts = parts;
    this.#undelivered = new UndeliveredCauses(parts.controller, parts.clock);
    parts.controller.on('state', (state, causeCount) => {
      this.#causeCounts.set(state, causeCount);
      this.#state = state;
      this.#connection?.feed.update(state);
    });
  }

  /** The latest state that the controller has released for publishing. */
  get state(): PublishedState | null {
    return this.#state;
  }

  connected(session: Session): void {
    const sendState = session('state');
    const feed = new StateFeed(
      (payload, onDone, state) =>
        sendState(payload, (isSkipped) => {
          if (!isSkipped) this.#undelivered.acknowledge(this.#causeCounts.get(state) ?? 0);
          onDone();
        }),
      this.#parts.clock,
    );
    // The state is published before "online". Otherwise a subscriber could take a retained state from before a crash,
    // in which the line was running, for the present one.
    if (this.#state) feed.update(this.#state);
    session('availability')('online', () => {});
    this.#connection = { session, feed, stopEvents: sendEvents(this.#parts.journal, session('event')) };
  }

  disconnected(): void {
    this.#connection?.feed.close();
    this.#connection?.stopEvents();
    this.#connection = null;
  }

  /** `clashingHost` is the host of another controller with this line's name, which receives the same commands. */
  async command(payload: Buffer, isRetained: boolean, clashingHost: string | null = null): Promise<void> {
    if (isRetained) {
      // An empty payload only means that somebody has cleared the retained command.
      if (payload.length > 0)
        this.#parts.log.warn('A retained command was ignored. Publish commands without the retain flag.');
      return;
    }
    const command = parseCommand(payload);
    const result: Result =
      'error' in command ? { ok: false, error: command.error } : await this.#submit(command, clashingHost);
    const response = JSON.stringify({ id: command.id, ...publishedResult(result) });
    this.#connection?.session('response')(response, () => {});
  }

  #submit(command: ValidCommand, clashingHost: string | null): Promise<Result> | Result {
    const { controller, commands, commandRole } = this.#parts;
    // The sender may have meant the other controller's machine, so only a stop is safe to obey.
    if (clashingHost !== null && command.request.action !== 'stop')
      return { ok: false, error: message('broker.onlyStopIsTaken', { host: clashingHost }) };
    const seenCauses = this.#undelivered.lastDelivered ?? controller.causeCount;
    return commands.submit({ ...command, source: 'mqtt', role: commandRole, seenCauses });
  }
}
