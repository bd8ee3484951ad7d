/** Opens the page of a running line, and gives its Set-up tab the few things that it needs from that line. */

import { setTimeout as sleep } from 'node:timers/promises';
import type { Message } from '../../machines/message.ts';
import { systemClock as clock, Timer } from '../base/clock.ts';
import { ExplainedError, messageOf } from '../base/errors.ts';
import { type Log, recentLog } from '../base/log.ts';
import type { SignIn } from '../line/commands/sign-in.ts';
import type { Vitals } from '../line/vitals.ts';
import { giveUpBegunChanges, recordChanges } from '../record/waiting-changes.ts';
import type { Settings } from '../settings/schema.ts';
import { KeptSettings } from '../setup/kept-settings.ts';
import type { Folders } from '../setup/places.ts';
import { watchReserve } from '../setup/storage/reserve.ts';
import type { PageExtras } from '../ui/line-server/open.ts';
import type { NextStart, Places, SetupHost } from '../ui/setup/api.ts';
import type { AssembledLine } from './assemble.ts';
import { ANSWER_MS } from './restart.ts';

/** The page's server tries again after 5 s, when the port may be free. A problem counts only if that try fails too. */
const PROBLEM_MS = 6500;
const POLL_MS = 100;
/** A change that a failed journal has not taken, such as the freeing of a full card, is offered to it again this often. */
const RECORD_AGAIN_MS = 2000;

/** `startedWith` is the text of the settings file with which the line was started. */
export type LineFolders = Folders & Pick<Places, 'startedWith'>;

interface Parts {
  line: AssembledLine;
  started: Promise<unknown>;
  signIn: SignIn;
  vitals: Vitals;
  log: Log;
  folders: LineFolders | undefined;
  end(next: NextStart): void;
}

export interface LinePage {
  /** The controller's own addresses at which somebody has opened the page. */
  reachedAt: ReadonlySet<string>;
  close(): Promise<void>;
  /** Calls `report` with null once the page listens. If a problem lasts, it first calls it once with that problem. */
  watch(report: (failure: ExplainedError | null) => Promise<void>): Promise<void>;
}

function setupHostOf({ dataDir }: Settings, parts: Parts): Omit<SetupHost, 'isStopped'> {
  const { line, started, vitals, log, folders, end } = parts;
  const kept = folders && new KeptSettings(folders);
  const fellBack = kept?.read('fell-back');
  vitals.fellBack = fellBack ? { reason: fellBack.reason, pinsDiffer: fellBack.pinsDiffer } : null;
  if (vitals.fellBack)
    log.warn(`The last settings that worked are back, with their pins. ${vitals.fellBack.reason}`);
  // Each call waits for the one before, so that no change is recorded twice.
  let recording: Promise<unknown> = Promise.all([started, giveUpBegunChanges(dataDir).catch(() => {})]);
  const retry = new Timer(clock);
  async function record(): Promise<void> {
    recording = recording
      .then(() => recordChanges(dataDir, line.journal))
      .then((isDone) => isDone || retry.set(RECORD_AGAIN_MS, () => void record()))
      .catch((error: unknown) => log.warn(messageOf(error)));
    await recording;
  }
  return {
    recordChanges: record,
    async restart(into) {
      line.controller.beginClosing();
      clock.after(ANSWER_MS, () => end(into));
    },
    recentLog,
    vitals: () => vitals.readAsMessages(),
    forgetFallBack() {
      vitals.fellBack = null;
    },
  };
}

/** Changes that were made while no line ran are recorded here, even if the settings have no `web` and so no page. */
export async function openLinePage(settings: Settings, parts: Parts, extras?: PageExtras): Promise<LinePage> {
  const { web } = settings;
  const { folders, vitals } = parts;
  const setup = setupHostOf(settings, parts);
  void setup.recordChanges();
  if (!web) return { reachedAt: new Set(), close: async () => {}, watch: (report) => report(null) };

  let isClosed = false;
  const places = folders ? { ...folders, noLine: null, address: { host: web.host, port: web.port } } : null;
  if (folders) watchReserve(settings.dataDir);
  const { openPage } = await import('../ui/line-server/open.ts');
  const page = openPage(settings, web, { ...parts, clock, setup, places }, extras);
  return {
    reachedAt: page.reachedAt,
    close() {
      isClosed = true;
      return page.close();
    },
    async watch(report) {
      let first: { problem: Message; time: number } | null = null;
      for (let isReported = false; !isClosed; await sleep(POLL_MS, undefined, { ref: false })) {
        if (vitals.page !== null) return report(null);
        first ??= page.problem && { problem: page.problem, time: clock.now() };
        if (isReported || !first || clock.now() < first.time + PROBLEM_MS) continue;
        isReported = true;
        await report(new ExplainedError(first.problem));
      }
    },
  };
}
