/** The page of a line that runs, and what its set-up may ask of that line. */
import { setTimeout as sleep } from 'node:timers/promises';
import { systemClock as clock } from '../base/clock.ts';
import { messageOf } from '../base/errors.ts';
import { type Log, recentLog } from '../base/log.ts';
import type { SignIn } from '../line/commands/sign-in.ts';
import type { Vitals } from '../line/vitals.ts';
import { recordChanges } from '../record/waiting-changes.ts';
import type { Settings } from '../settings/schema.ts';
import { KeptSettings } from '../setup/kept-settings.ts';
import type { Folders } from '../setup/places.ts';
import type { PageExtras } from '../ui/line-server/open.ts';
import type { NextStart, Places, SetupHost } from '../ui/setup/api.ts';
import type { AssembledLine } from './assemble.ts';
import { ANSWER_MS } from './restart.ts';

/** The server tries again after 5 s, by when a port may be free or an address there. */
const PROBLEM_MS = 6500;
const LOOK_MS = 100;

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

interface LinePage {
  reachedAt: ReadonlySet<string>;
  close(): Promise<void>;
  /** Tells once the page listens, with null, and before that why it does not, if that lasts. */
  watch(tell: (problem: string | null) => Promise<void>): Promise<void>;
}

function setupHostOf({ dataDir }: Settings, parts: Parts): Omit<SetupHost, 'isStopped'> {
  const { line, started, vitals, log, folders, end } = parts;
  const kept = folders && new KeptSettings(folders);
  vitals.fellBack = kept?.read('fell-back') ?? null;
  if (vitals.fellBack)
    log.warn(`The last settings that worked are back, with their pins. ${vitals.fellBack.reason}`);
  let recording: Promise<void> = started.then(() => {});
  return {
    recordChanges: () =>
      (recording = recording
        .then(() => recordChanges(dataDir, line.journal))
        .catch((error: unknown) => log.warn(messageOf(error)))),
    async restart(into) {
      line.controller.beginClosing();
      clock.after(ANSWER_MS, () => end(into));
    },
    recentLog,
    vitals: () => vitals.read(),
    forgetFallBack() {
      vitals.fellBack = null;
    },
  };
}

/** Without `web` it only puts the changes that wait on the record. */
export async function openLinePage(settings: Settings, parts: Parts, extras?: PageExtras): Promise<LinePage> {
  const { web } = settings;
  const { folders, vitals, log } = parts;
  const setup = setupHostOf(settings, parts);
  void setup.recordChanges();
  if (!web) return { reachedAt: new Set(), close: async () => {}, watch: (tell) => tell(null) };

  let problem: { why: string; since: number } | undefined;
  let isClosed = false;
  // The page's host warns of nothing but that it is not being served.
  const warn = (why: string): void => {
    log.warn(why);
    problem ??= { why: why.replace(/ The line goes on\.$/, ''), since: clock.now() };
  };
  const places = folders ? { ...folders, noLine: null, address: { host: web.host, port: web.port } } : null;
  const { openPage } = await import('../ui/line-server/open.ts');
  const page = openPage(settings, web, { ...parts, clock, log: { ...log, warn }, setup, places }, extras);
  return {
    reachedAt: page.reachedAt,
    close() {
      isClosed = true;
      return page.close();
    },
    async watch(tell) {
      for (let isTold = false; !isClosed; await sleep(LOOK_MS, undefined, { ref: false })) {
        if (vitals.page !== null) return tell(null);
        if (isTold || !problem || clock.now() < problem.since + PROBLEM_MS) continue;
        isTold = true;
        await tell(problem.why);
      }
    },
  };
}
