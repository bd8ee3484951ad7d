/**
 * Lets one thread call methods on another and await the result. A UserError or a StorageError keeps its class and its
 * message on the way.
 */
import type { MessagePort, Worker } from 'node:worker_threads';
import type { Message } from '../../machines/message.ts';
import { messageOf, StorageError, UserError } from './errors.ts';

type Failure = { text: string } | { problem: Message; isFinal?: boolean };
type Envelope = { id: number } & (
  | { method: string; args: unknown[] }
  | { value: unknown }
  | { failure: Failure }
);

type Methods<Api> = { [Name in keyof Api]: (...args: never[]) => unknown };

function failureOf(error: unknown): Failure {
  if (error instanceof StorageError) return { problem: error.problem, isFinal: error.isFinal };
  return error instanceof UserError ? { problem: error.problem } : { text: messageOf(error) };
}

function errorOf(failure: Failure): Error {
  if ('text' in failure) return new Error(failure.text);
  const { problem, isFinal } = failure;
  return isFinal === undefined ? new UserError(problem) : new StorageError(problem, isFinal);
}

/** One end of a channel. It answers calls with the methods of `local`, and calls those of the other end. */
export class Peer<Remote extends Methods<Remote>> {
  readonly #port: Worker | MessagePort;
  readonly #waiting = new Map<
    number,
    { resolve: (value: unknown) => void; reject: (error: Error) => void }
  >();
  #lastId = 0;
  #end: Error | null = null;

  constructor(port: Worker | MessagePort | null, local: object = {}) {
    if (port === null) throw new Error('This file runs only as a worker thread.');
    this.#port = port;
    port.on('message', async (message: Envelope) => {
      const { id } = message;
      if ('method' in message) {
        try {
          port.postMessage({
            id,
            value: await Reflect.apply(Reflect.get(local, message.method), local, message.args),
          });
        } catch (error) {
          port.postMessage({ id, failure: failureOf(error) });
        }
        return;
      }
      const caller = this.#waiting.get(id);
      this.#waiting.delete(id);
      if ('value' in message) caller?.resolve(message.value);
      else caller?.reject(errorOf(message.failure));
    });
  }

  /** How many calls have no answer yet. */
  get waiting(): number {
    return this.#waiting.size;
  }

  call<Name extends keyof Remote & string>(
    method: Name,
    ...args: Parameters<Remote[Name]>
  ): Promise<Awaited<ReturnType<Remote[Name]>>> {
    return new Promise<unknown>((resolve, reject) => {
      if (this.#end) return reject(this.#end);
      const id = ++this.#lastId;
      this.#waiting.set(id, { resolve, reject });
      this.#port.postMessage({ id, method, args });
    }) as Promise<Awaited<ReturnType<Remote[Name]>>>;
  }

  /** Call this when the other thread is gone. All waiting calls fail with this error, and so do all later ones. */
  abandon(error: Error): void {
    this.#end ??= error;
    for (const { reject } of this.#waiting.values()) reject(this.#end);
    this.#waiting.clear();
  }
}
