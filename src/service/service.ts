/**
 * Runs a line and its extensions as this process, until a signal, a restart or a failure ends it. The order matters for
 * safety: the run output is set to "stop" before anything slow is loaded, and `ending.ts` drops it before anything else
 * is closed.
 */

import { systemClock as clock } from '../base/clock.ts';
import { type ExplainedError, messageOf } from '../base/errors.ts';
import { type Log, openLog } from '../base/log.ts';
import { putTheLoopFirst } from '../base/priority.ts';
import { leaveNote } from '../base/service-notes.ts';
import { systemTimeSync } from '../base/time-sync.ts';
import { keepHeapsSmall } from '../base/v8-flags.ts';
import { version } from '../base/version.ts';
import { bootWarning } from '../devices/pins/boot-level.ts';
import { DeadMan } from '../devices/pins/dead-man.ts';
import { openPins } from '../devices/pins/open.ts';
import { Panel } from '../devices/pins/panel.ts';
import type { Pins } from '../devices/pins/pins.ts';
import { connectorFor } from '../devices/scanner/connector.ts';
import type { Connect } from '../devices/scanner/scanner.ts';
import { watchHealth } from '../line/heartbeat.ts';
import type { Line } from '../line/line.ts';
import { Vitals } from '../line/vitals.ts';
import { loadLinks } from '../links/links.ts';
import { loadCredentials } from '../links/mqtt/credentials.ts';
import { english } from '../locales/english.ts';
import { ThreadedDisk } from '../record/journal/threaded-disk.ts';
import { JobLibrary, prepare } from '../settings/jobs/library.ts';
import type { Settings } from '../settings/schema.ts';
import { addressTrialMs } from '../setup/kept-settings.ts';
import type { PageExtras } from '../ui/line-server/open.ts';
import type { NextStart } from '../ui/setup/api.ts';
import type { AddressTrial, RunningLine } from './address-trial.ts';
import type { AssembledLine } from './assemble.ts';
import { DISK_GRACE_MS, dropOutputsOnExit, shutDown, within } from './ending.ts';
import type { LineFolders, LinePage } from './line-page.ts';
import { SIGNALS } from './restart.ts';
import { systemdNotifier } from './systemd.ts';

/** The socket of `rollcall ctl` lies on the card. If the card hangs, the controller must still get ready and say so. */
const SOCKET_GRACE_MS = 1000;
/**
 * Code is slow the first time that it runs. So the dead-man process starts to enforce `gpio.guardMs` only after this
 * long, or earlier if the line is resumed.
 */
const WARM_UP_MS = 10_000;

/** `rollcall run` gives `folders` and `onStarted`. The demo gives the others, in place of the real devices. */
export interface Overrides {
  folders?: LineFolders;
  /**
   * Called with null once the line is ready and its page listens, and before that with the reason if the page cannot be
   * served. It may return what to start instead of this line.
   */
  onStarted?: (failure: ExplainedError | null) => Promise<NextStart | null>;
  pins?: Pins;
  connectScanner?: Connect;
  log?: Log;
  onLine?: (line: Line) => void;
  page?: PageExtras;
}

/** Returns what is to be started next, or null if a signal has ended the service. */
export async function runService(settings: Settings, overrides: Overrides = {}): Promise<NextStart | null> {
  keepHeapsSmall();
  // This locks the data folder before the pins are opened, so that a second controller never touches those of the
  // first.
  const disk = new ThreadedDisk(settings.dataDir);
  try {
    return await runLine(settings, disk, overrides);
  } catch (error) {
    await within(
      DISK_GRACE_MS,
      disk.close().catch(() => {}),
    );
    throw error;
  }
}

async function runLine(
  settings: Settings,
  disk: ThreadedDisk,
  overrides: Overrides,
): Promise<NextStart | null> {
  // Making the panel sets the run output to "stop". A controller that has crashed may have left it at "run", so the
  // rest of the program is imported only after this.
  const pins = overrides.pins ?? (await openPins(settings.gpio));
  const panel = new Panel(pins, settings.gpio);
  let line: AssembledLine | undefined;
  dropOutputsOnExit(panel, async () => {
    line?.controller.beginClosing();
    await line?.journal.flush();
  });
  const deadMan = panel.runOutputOff && new DeadMan(panel.runOutputOff, settings.gpio.guardMs, clock);
  const deadManStarted = deadMan?.start();

  disk.warmUp();
  // The broker's files are read now, so that a wrong one fails the start before anything is recorded.
  const broker = settings.mqtt && { url: settings.mqtt.url, credentials: loadCredentials(settings.mqtt) };
  const log = overrides.log ?? (await openLog());
  const notifySystemd = systemdNotifier(clock, log.warn);
  warnAboutPins(settings, log);
  const connectScanner = overrides.connectScanner ?? connectorFor(settings.scanner, clock);
  const jobs = new JobLibrary(settings, await prepare(settings.job), log.warn);

  let end: (next: NextStart | null) => void = () => {};
  const ended = new Promise<NextStart | null>((resolve) => (end = resolve));
  // The listeners stay after the first signal, so that a second one cannot cut the shutdown short.
  for (const signal of SIGNALS)
    process.on(signal, () => {
      line?.controller.beginClosing();
      end(null);
    });

  line = (await import('./assemble.ts')).assembleLine(settings, {
    pins,
    panel,
    deadMan,
    disk,
    jobs,
    connectScanner,
    clock,
    timeSync: systemTimeSync(),
    log,
  });
  const vitals = new Vitals(line, settings, clock);
  overrides.onLine?.(line);
  const started = Promise.race([Promise.all([line.start(), deadManStarted]), ended]);

  // The page, the links and the control socket are loaded while the line opens its journal and its scanner.
  const [{ SignIn }, { openLinePage }] = await Promise.all([
    import('../line/commands/sign-in.ts'),
    import('./line-page.ts'),
  ]);
  const signIn = new SignIn(settings.dataDir, line.journal, clock, log);
  const { folders } = overrides;
  const page = await openLinePage(
    settings,
    { line, started, signIn, vitals, log, folders, end },
    overrides.page,
  );
  const [extensions, { ControlServer }] = await Promise.all([
    loadLinks(settings, broker, { line, vitals, clock, log }),
    import('../ui/ctl/server.ts'),
    started,
  ]);
  for (const extension of extensions) extension.start();
  const control = new ControlServer(line, signIn, vitals, settings.dataDir, clock, log);
  await within(SOCKET_GRACE_MS, control.listen());

  const stopHeartbeat = watchHealth(panel, clock, notifySystemd, settings.gpio.heartbeat?.intervalMs);
  clock.after(WARM_UP_MS, () => deadMan?.watch());
  announceReady(settings, overrides, log);
  // This comes last, because threads that are started after it do not inherit the service's niceness.
  if (settings.gpio.driver !== 'simulated') askForRealTimePriority(log);

  const { controller } = line;
  let hasEnded = false;
  const running: RunningLine = {
    reachedAt: page.reachedAt,
    isStopped: () => !controller.mayRun,
    scans: () => controller.checkpoint.scans,
    hasEnded: () => hasEnded,
  };
  void judgeStart(settings, overrides, { page, running, log, end });

  const next = await ended;
  hasEnded = true;
  stopHeartbeat();
  control.close();
  await shutDown(settings, { line, panel, pins, deadMan, extensions, page, log });
  return next;
}

function warnAboutPins({ gpio }: Settings, log: Log): void {
  if (gpio.driver === 'simulated') log.warn('The pins are simulated: no machine will be stopped.');
  const warning = bootWarning(gpio);
  if (warning) log.warn(english.say(warning));
}

function askForRealTimePriority(log: Log): void {
  putTheLoopFirst().catch(() =>
    log.info(
      'Without real-time priority, a stop can be some milliseconds late. It takes chrt and an rtprio limit of 2.',
    ),
  );
}

/** Says in the log and in the status file that the line has started. */
function announceReady(settings: Settings, { folders }: Overrides, log: Log): void {
  log.info(`Line ${settings.line} is ready.`);
  const status = `Rollcall ${version} has started line ${settings.line}. The settings are in order.`;
  leaveNote('status', status);
  if (folders && settings.web) void announceSetupCode(settings.dataDir, status, log);
}

/** A line that has no supervisor yet shows a set-up code, with which somebody can become one on the page. */
async function announceSetupCode(dataDir: string, status: string, log: Log): Promise<void> {
  try {
    const invitation = await (await import('../setup/first-run/setup-code.ts')).ownershipInvitation(dataDir);
    if (invitation === null) return;
    log.info(invitation);
    leaveNote('status', `${status}\n${invitation}`);
  } catch (error) {
    log.warn(`The set-up code cannot be made or withdrawn: ${messageOf(error)}`);
  }
}

interface StartedParts {
  page: LinePage;
  running: RunningLine;
  log: Log;
  end(next: NextStart): void;
}

/**
 * New settings have worked only if the page can still be reached. This reports to `onStarted` whether the page listens,
 * and then restarts the line if a new network address has had to be taken back.
 */
function judgeStart(
  settings: Settings,
  { folders, onStarted }: Overrides,
  { page, running, log, end }: StartedParts,
): Promise<void> {
  const warn = (error: unknown): void => log.warn(`The address cannot be tried: ${messageOf(error)}`);
  return page.watch(async (failure) => {
    const trial = failure === null && folders ? await addressTrialOf(folders) : null;
    await trial?.begin(settings, folders?.startedWith).catch(warn);
    const instead = await onStarted?.(failure);
    if (instead) end(instead);
    else if (await trial?.isLost(running).catch(warn)) end('line');
  });
}

async function addressTrialOf(folders: LineFolders): Promise<AddressTrial | null> {
  const withinMs = addressTrialMs();
  return withinMs === null ? null : new (await import('./address-trial.ts')).AddressTrial(folders, withinMs);
}
