import type { Role } from '../config/schema.ts';
import { type CommandRow, REMEMBERED_COMMANDS } from '../journal/disk.ts';
import type { Journal } from '../journal/journal.ts';
import type { Controller } from './controller.ts';
import { explain } from './messages.ts';

/** Who may do what. */
export const permissions = {
  stop: 'anyone',
  resume: ['operator', 'quality', 'supervisor'],
} as const satisfies Record<string, 'anyone' | readonly Role[]>;

export type Action = keyof typeof permissions;

export interface Command {
  action: Action;
  source: 'button' | 'mqtt';
  role: Role | undefined;
  /** A command that comes again with the same id acts once. */
  id?: string | number;
  /** The controller's `causeCount` when the sender made up their mind, if that was earlier than now. */
  seenCauses?: number;
}

export type Result = { ok: true } | { ok: false; error: string };

/** Commands that may wait for the disk at one time. */
const MAX_WAITING = 100;

const INTERRUPTED = 'The controller restarted while it took this command. Send it again with a new id.';

function resultOf(error: string | null): Result {
  return error === null ? { ok: true } : { ok: false, error };
}

/** The one way in for commands, from whichever source: role check, record, action. */
export class Commands {
  readonly #controller: Controller;
  readonly #journal: Journal;
  readonly #seen = new Map<string, { action: string; result: Result | Promise<Result> }>();
  #waiting = 0;

  constructor(controller: Controller, journal: Journal) {
    this.#controller = controller;
    this.#journal = journal;
  }

  remember(rows: CommandRow[]): void {
    for (const { id, action, ok, error } of rows) {
      if (id !== null) this.#note(id, action, resultOf(ok === null ? INTERRUPTED : error));
    }
  }

  async submit(command: Command): Promise<Result> {
    const { action } = command;
    const id = command.id === undefined ? null : JSON.stringify(command.id);
    const earlier = id === null ? undefined : this.#seen.get(id);
    if (earlier?.action === action) return earlier.result;
    if (earlier) return resultOf(`This id was used for "${earlier.action}". Send the command with a new id.`);
    if (action !== 'stop' && this.#waiting >= MAX_WAITING)
      return resultOf('Too many commands are waiting. Send it again.');

    const result = this.#carryOut(command, id);
    if (id !== null) this.#note(id, action, result);
    return result;
  }

  #note(id: string, action: string, result: Result | Promise<Result>): void {
    this.#seen.set(id, { action, result });
    for (const oldest of this.#seen.keys()) {
      if (this.#seen.size <= REMEMBERED_COMMANDS) break;
      this.#seen.delete(oldest);
    }
  }

  async #carryOut(command: Command, id: string | null): Promise<Result> {
    const { action, source, role } = command;
    const allowed: 'anyone' | readonly Role[] = permissions[action];
    const finish = this.#journal.recordCommand({ source, id, action });
    this.#waiting++;
    const error =
      allowed === 'anyone' || (role && allowed.includes(role))
        ? await this.#actions[action](command)
        : `"${action}" needs one of these roles: ${allowed.join(', ')}. Set mqtt.commandRole to allow it.`;
    finish(error);
    await this.#journal.flush();
    this.#waiting--;
    return resultOf(error);
  }

  /** Each gives the reason for a refusal, or null. */
  readonly #actions: Record<Action, (command: Command) => Promise<string | null>> = {
    stop: async () => {
      this.#controller.halt('operator');
      return null;
    },
    resume: async ({ seenCauses = this.#controller.causeCount }) => {
      if (!this.#controller.position.halted) return null;
      // The id is on disk before the machine moves, so that no crash can make the command act twice.
      const refusal =
        this.#refusal(seenCauses) ?? (await this.#journal.flush().then(() => this.#refusal(seenCauses)));
      if (refusal === null) this.#controller.resume();
      return refusal;
    },
  };

  #refusal(seenCauses: number): string | null {
    const { obstacle, causeCount } = this.#controller;
    if (obstacle) return `Cannot resume (${obstacle.reason}). ${explain(obstacle).message}`;
    return causeCount > seenCauses
      ? 'A new cause came while the line was being resumed. Look at it, then resume again.'
      : null;
  }
}
