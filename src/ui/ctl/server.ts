import { once } from 'node:events';
import { chmod, rm } from 'node:fs/promises';
import { createServer, type Server, type Socket } from 'node:net';
import * as z from 'zod';
import { isMessage, message } from '../../../machines/message.ts';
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

const MAX_QUESTION_LENGTH = 4096;
const MAX_CONNECTIONS = 20;
/** A client that has not sent its question after this long is disconnected. */
const SPEAK_WITHIN_MS = 5000;
const RETRY_MS = 2000;

const questionSchema = z.object({
  request: z.record(z.string(), z.unknown()).optional(),
  pin: z.string().optional(),
  /** The users' file has changed, so the controller should read it and record the change. */
  users: z.boolean().optional(),
});

/** What a client sends. With no `request`, it only asks for the state. */
export type Question = z.output<typeof questionSchema>;
/** The published state, with `tasks` while there is something to repair, and `hasMarkers: false` if the job has no markers. */
export type GuidedState = PublishedState & { tasks?: Task[]; hasMarkers?: false };
export type Answer = Result<string> & { state: GuidedState | null; vitals: VitalSigns };

/** Takes the commands of `rollcall ctl`. If it cannot listen it keeps trying, and the line runs on without it. */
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

  /** The caller must have the lock on `dataDir`. Any socket there was then left by a dead controller, and is safe to delete. */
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
    const text = await readLine(socket, MAX_QUESTION_LENGTH);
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
    let question: Question;
    try {
      question = questionSchema.parse(JSON.parse(text ?? ''));
    } catch {
      return {
        ok: false,
        error: message('ctl.unreadable', { length: MAX_QUESTION_LENGTH }),
      };
    }
    if (question.users) await this.#signIn.users().catch(() => {});
    if (question.request === undefined) return { ok: true };
    const request = parseRequest(question.request);
    if (isMessage(request)) return { ok: false, error: request };
    const { commands, controller } = this.#line;
    // A stop needs no PIN, so its user is recorded unchecked. Any other command without a user has no role, and is refused.
    if (request.action === 'stop' || request.user === undefined)
      return commands.submit({ request, source: 'cli', role: undefined });
    // Checking the PIN takes time. A resume must not cover a cause that comes meanwhile.
    const { seenCauses } = controller;
    const user = await this.#signIn.check(request.user, question.pin ?? '', 'cli');
    if (isMessage(user)) return { ok: false, error: user };
    return commands.submit({
      request: { ...request, user: user.name },
      source: 'cli',
      role: user.role,
      seenCauses,
    });
  }
}
