/** How a call from the Set-up tab is declared, checked and answered. */

import type * as z from 'zod';
import type { Message } from '../../machines/message.ts';
import { message } from '../../machines/message.ts';
import { problemOf, UserError } from '../base/errors.ts';
import { clip, printable } from '../base/text.ts';
import { beginChange } from '../record/waiting-changes.ts';
import type { Places, Request, SetupHost } from '../ui/setup/api.ts';
import { LongWork } from './long-work.ts';
import { type Machine, machineOf } from './machine.ts';
import { complaintsOf, shortened } from './problems.ts';
import { SettingsFile } from './settings-file.ts';
import { Transfers } from './transfers.ts';

const MAX_PROBLEM_LENGTH = 500;

/** Calls a method of the controller. It works the same from the main thread and from the set-up's thread. */
export type AskHost = <Name extends keyof SetupHost>(
  name: Name,
  ...args: Parameters<SetupHost[Name]>
) => Promise<Awaited<ReturnType<SetupHost[Name]>>>;

/** What a handler is given besides its input. */
export interface Context extends Omit<Request, 'name' | 'input'> {
  places: Places;
  settings: SettingsFile;
  machine: Machine;
  transfers: Transfers;
  askHost: AskHost;
  /** Ends the call. The page shows the problem in its own language. */
  refuse(problem: Message): never;
  /**
   * Does `work`, and records it as the command `setup-ACTION` under the caller's name. The entry is written before the
   * work begins, so that a power cut cannot leave a change that is not on record.
   */
  change<T>(action: string, details: Record<string, unknown>, work: () => Promise<T>): Promise<T>;
  /** Does `work` while no call writes. It is for a long call, which must not keep the others waiting until its end. */
  inTurn<T>(work: () => Promise<T>): Promise<T>;
  longWork: LongWork;
}

interface Handler<Input, Answer> {
  input: z.ZodType<Input>;
  /** The call is refused while the line runs, because it could switch a pin or change a verdict. */
  needsStoppedLine?: true;
  /** The call writes files, so it waits until earlier calls that write have ended. */
  writes?: true;
  answer(input: Input, context: Context): Answer | Promise<Answer>;
}

export type Handlers<Calls> = {
  [Name in keyof Calls]: Calls[Name] extends (input: infer Input) => infer Answer
    ? Handler<Input, Answer>
    : never;
};

/**
 * Makes the function that answers requests: it finds the handler, checks the input, and runs the handler in its turn.
 */
export function answererOf<Calls>(
  handlers: Handlers<Calls>,
  places: Places,
  askHost: AskHost,
  longWork = new LongWork(),
): (request: Request) => Promise<unknown> {
  const machine = machineOf();
  const shared = {
    places,
    machine,
    askHost,
    longWork,
    inTurn,
    settings: new SettingsFile(places, machine),
    transfers: new Transfers(places.dataDir),
  };
  let writing: Promise<unknown> = Promise.resolve();

  function inTurn<T>(work: () => Promise<T>): Promise<T> {
    const turn = writing.then(work);
    writing = turn.catch(() => {});
    return turn;
  }

  function contextOf({ author, sender }: Request): Context {
    return {
      ...shared,
      author,
      sender,
      refuse(problem) {
        throw new UserError(problem);
      },
      async change(action, details, work) {
        const who = { user: author?.name ?? null, role: author?.role ?? null };
        const end = await beginChange(places.dataDir, { action: `setup-${action}`, details, ...who });
        let failure: Message | null = null;
        try {
          return await work();
        } catch (error) {
          failure = shortened(problemOf(error), MAX_PROBLEM_LENGTH);
          throw error;
        } finally {
          await end(failure).catch(() => {});
          await askHost('recordChanges');
        }
      },
    };
  }

  return async (request) => {
    const { name } = request;
    if (!Object.hasOwn(handlers, name))
      throw new UserError(message('setup.noSuchCall', { name: printable(clip(name, 64)) }));
    const handler: Handler<unknown, unknown> = Reflect.get(handlers, name);
    const { data, error } = handler.input.safeParse(request.input);
    if (error)
      throw new UserError(
        shortened(message('sentences', { sentences: complaintsOf(error) }), MAX_PROBLEM_LENGTH, printable),
      );
    const context = contextOf(request);
    const answer = async (): Promise<unknown> => {
      if (handler.needsStoppedLine && !(await askHost('isStopped')))
        context.refuse(message('setup.stopLineFirst'));
      return handler.answer(data, context);
    };
    return handler.writes ? inTurn(answer) : answer();
  };
}
