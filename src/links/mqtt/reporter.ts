/** The line's MQTT topics, and what goes on each. */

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
import { UntoldCauses } from './untold-causes.ts';

/** One connection to the broker. */
export type Session = (topic: Topic) => Send;

export interface ReporterParts {
  controller: Controller;
  commands: Commands;
  journal: Journal;
  clock: Clock;
  log: Log;
  commandRole: Role | undefined;
}

export type ReportingLine = Line & { reporter: Reporter };

/** What the line says on its topics, and how it answers commands, over whichever connection there is. */
export class Reporter {
  readonly #parts: ReporterParts;
  readonly #untold: UntoldCauses;
  readonly #causeCounts = new WeakMap<PublishedState, number>();
  #state: PublishedState | null = null;
  #connection: { session: Session; feed: StateFeed; stopEvents: () => void } | null = null;

  constructor(parts: ReporterParts) {
    this.#parts = parts;
    this.#untold = new UntoldCauses(parts.controller, parts.clock);
    parts.controller.on('state', (state, causeCount) => {
      this.#causeCounts.set(state, causeCount);
      this.#state = state;
      this.#connection?.feed.update(state);
    });
  }

  /** The latest that may be told. */
  get state(): PublishedState | null {
    return this.#state;
  }

  connected(session: Session): void {
    const sendState = session('state');
    const feed = new StateFeed(
      (payload, onDone, state) =>
        sendState(payload, (isSkipped) => {
          if (!isSkipped) this.#untold.acknowledge(this.#causeCounts.get(state) ?? 0);
          onDone();
        }),
      this.#parts.clock,
    );
    // The state goes first, so that nobody takes a retained "running" from before a crash for a live one.
    if (this.#state) feed.update(this.#state);
    session('availability')('online', () => {});
    this.#connection = { session, feed, stopEvents: sendEvents(this.#parts.journal, session('event')) };
  }

  disconnected(): void {
    this.#connection?.feed.close();
    this.#connection?.stopEvents();
    this.#connection = null;
  }

  /** `clashingHost` is the host of another controller that hears the same commands. */
  async command(payload: Buffer, isRetained: boolean, clashingHost: string | null = null): Promise<void> {
    const { controller, commands, commandRole, log } = this.#parts;
    if (isRetained) {
      // An empty one is somebody clearing it.
      if (payload.length > 0)
        log.warn('A retained command was ignored. Publish commands without the retain flag.');
      return;
    }
    let command = parseCommand(payload);
    // Nothing says which of the two machines the sender has in mind.
    if (clashingHost !== null && 'request' in command && command.request.action !== 'stop')
      command = {
        id: command.id,
        error: `Another controller, on ${clashingHost}, has this line's name, so only "stop" is taken.`,
      };
    const seenCauses = this.#untold.lastTold ?? controller.causeCount;
    const result: Result =
      'error' in command
        ? { ok: false, error: command.error }
        : await commands.submit({ ...command, source: 'mqtt', role: commandRole, seenCauses });
    this.#connection?.session('response')(
      JSON.stringify({ id: command.id, ...publishedResult(result) }),
      () => {},
    );
  }
}
