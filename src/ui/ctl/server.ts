import { once } from 'node:events';
import { chmod, rm } from 'node:fs/promises';
import { createServer, type Server, type Socket } from 'node:net';
import * as z from 'zod';
import { currentJob } from '../../../machines/roll/context.ts';
import { type Clock, Timer } from '../../base/clock.ts';
import { messageOf } from '../../base/errors.ts';
import type { Log } from '../../base/log.ts';
import { parseRequest } from '../../line/commands/requests.ts';
import type { SignIn } from '../../line/commands/sign-in.ts';
import type { PublishedState, Result } from '../../line/published.ts';
import { publishedResult } from '../../line/published.ts';
import type { VitalSigns, Vitals } from '../../line/vitals.ts';
import type { ReportingLine } from '../../links/mqtt/reporter.ts';
import { type Task, tasksOf } from '../guide/tasks.ts';
import { readLine, socketPath } from './socket.ts';

const MAX_MESSAGE_LENGTH = 4096;
const MAX_CONNECTIONS = 20;
const SPEAK_WITHIN_MS = 5000;
const RETRY_MS = 2000;

const message = z.object({
  request: z.record(z.string(), z.unknown()).optional(),
  pin: z.string().optional(),
  /** The users' file has changed. */
  users: z.boolean().optional(),
});

/** With no request, it asks only for the state. */
export type Message = z.output<typeof message>;
/** `tasks` is there while a hand has something to mend, and `hasMarkers` for a job that has none. */
export type GuidedState = PublishedState & { tasks?: Task[]; hasMarkers?: false };
export type Answer = Result<string> & { state: GuidedState | null; vitals: VitalSigns };

/** Takes the commands of `rollcall ctl`. Its failure never takes the line down. */
export class ControlServer {
  readonly #line: ReportingLine;
  readonly #dataDir: string;
  readonly #signIn: SignIn;
  readonly #vitals: Vitals;
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #retry: Timer;
  readonly #server: Server;
  #problem = '';

  constructor(line: ReportingLine, signIn: SignIn, vitals: Vitals, dataDir: string, clock: Clock, log: Log) {
    this.#line = line;
    this.#dataDir = dataDir;
    this.#signIn = signIn;
    this.#vitals = vitals;
    this.#clock = clock;
    this.#log = log;
    this.#retry = new Timer(clock);
    this.#server = createServer({ allowHalfOpen: true }, (socket) => void this.#serve(socket)).on(
      'error',
      () => {},
    );
    this.#server.maxConnections = MAX_CONNECTIONS;
  }

  /** Call it with the lock on `dataDir` held: a socket that lies there is then a dead controller's. */
  async listen(): Promise<void> {
    try {
      const path = socketPath(this.#dataDir);
      await rm(path, { force: true });
      await once(this.#server.listen(path), 'listening');
      await chmod(path, 0o660);
    } catch (error) {
      if (messageOf(error) !== this.#problem)
        this.#log.warn(`"rollcall ctl" cannot reach this line yet: ${messageOf(error)}`);
      this.#problem = messageOf(error);
      this.#server.close();
      this.#retry.set(RETRY_MS, () => void this.listen());
    }
  }

  close(): void {
    this.#retry.clear();
    this.#server.close();
  }

  async #serve(socket: Socket): Promise<void> {
    socket.on('error', () => {});
    const cancel = this.#clock.after(SPEAK_WITHIN_MS, () => socket.destroy());
    const text = await readLine(socket, MAX_MESSAGE_LENGTH);
    cancel();
    const answer: Answer = {
      ...publishedResult(await this.#answer(text)),
      state: this.#state(),
      vitals: this.#vitals.read(),
    };
    socket.end(`${JSON.stringify(answer)}\n`, () => socket.destroy());
  }

  #state(): GuidedState | null {
    const { reporter, controller } = this.#line;
    const [{ state }, tasks] = [reporter, tasksOf(controller.checkpoint.context)];
    const isMarkerless = currentJob(controller.checkpoint.context).markers === 'none';
    return (
      state && { ...state, ...(tasks.length > 0 && { tasks }), ...(isMarkerless && { hasMarkers: false }) }
    );
  }

  async #answer(text: string | null): Promise<Result> {
    let parsed: Message;
    try {
      parsed = message.parse(JSON.parse(text ?? ''));
    } catch {
      return {
        ok: false,
        error: `The message is not one line of JSON of at most ${MAX_MESSAGE_LENGTH} characters.`,
      };
    }
    if (parsed.users) await this.#signIn.users().catch(() => {});
    if (parsed.request === undefined) return { ok: true };
    const request = parseRequest(parsed.request);
    if (typeof request === 'string') return { ok: false, error: request };
    const { commands, controller } = this.#line;
    // A stop waits for no PIN, so the name that comes with it is only what its sender says.
    if (request.action === 'stop' || request.user === undefined)
      return commands.submit({ request, source: 'cli', role: undefined });
    const { seenCauses } = controller;
    const user = await this.#signIn.check(request.user, parsed.pin ?? '', 'cli');
    if (typeof user === 'string') return { ok: false, error: user };
    return commands.submit({
      request: { ...request, user: user.name },
      source: 'cli',
      role: user.role,
      seenCauses,
    });
  }
}
