/** Runs a line as this process, until a signal or a fault ends it. */

import { systemClock as clock } from '../base/clock.ts';
import { messageOf } from '../base/errors.ts';
import { type Log, openLog } from '../base/log.ts';
import { putTheLoopFirst } from '../base/priority.ts';
import { leaveNote } from '../base/service-notes.ts';
import { systemTimeSync } from '../base/time-sync.ts';
import { keepHeapsSmall, optimiseEarly } from '../base/v8-flags.ts';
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
import { loadCredentials } from '../links/mqtt/credentials.ts';
import { ThreadedDisk } from '../record/journal/threaded-disk.ts';
import { JobLibrary, prepare } from '../settings/jobs/library.ts';
import type { Settings } from '../settings/schema.ts';
import { addressTrialMs } from '../setup/kept-settings.ts';
import type { PageExtras } from '../ui/line-server/open.ts';
import type { NextStart } from '../ui/setup/api.ts';
import type { AddressTrial, RunningLine } from './address-trial.ts';
import type { AssembledLine } from './assemble.ts';
import { DISK_GRACE_MS, latchAtTheEnd, shutDown, within } from './ending.ts';
import type { LineFolders } from './line-page.ts';
import { SIGNALS } from './restart.ts';
import { systemdNotifier } from './systemd.ts';

/** A disk that hangs must not keep the controller from getting ready, and saying so. */
const SOCKET_GRACE_MS = 1000;
/** Code that runs for the first time is slow. Until then a line that has not yet run is not held to `gpio.guardMs`. */
const WARM_UP_MS = 10_000;

/** A real line has `folders`. The rest is what the demo puts in the place of the real thing. */
export interface Overrides {
  folders?: LineFolders;
  /** The line is ready, and its page listens or has this problem. It may give what is to be started instead. */
  onStarted?: (problem: string | null) => Promise<NextStart | null>;
  pins?: Pins;
  connectScanner?: Connect;
  log?: Log;
  onLine?: (line: Line) => void;
  page?: PageExtras;
}

/** Gives what a supervisor wants started next, or null after a signal. */
export async function runService(settings: Settings, overrides: Overrides = {}): Promise<NextStart | null> {
  keepHeapsSmall();
  // The lock comes before the pins, so that a second controller never touches those of the first.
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

async function inviteToClaim(dataDir: string, status: string, log: Log): Promise<void> {
  try {
    const invitation = await (await import('../setup/first-run/claim-code.ts')).invitationToClaim(dataDir);
    if (invitation === null) return;
    log.info(invitation);
    leaveNote('status', `${status}\n${invitation}`);
  } catch (error) {
    log.warn(`The set-up code cannot be made or withdrawn: ${messageOf(error)}`);
  }
}

async function addressTrialOf(folders: LineFolders): Promise<AddressTrial | null> {
  const withinMs = addressTrialMs();
  return withinMs === null ? null : new (await import('./address-trial.ts')).AddressTrial(folders, withinMs);
}

async function runLine(
  settings: Settings,
  disk: ThreadedDisk,
  overrides: Overrides,
): Promise<NextStart | null> {
  const pins = overrides.pins ?? (await openPins(settings.gpio));
  const panel = new Panel(pins, settings.gpio);
  let line: AssembledLine | undefined;
  latchAtTheEnd(panel, async () => {
    line?.controller.beginClosing();
    await line?.journal.flush();
  });

  const deadMan = panel.runOutputOff && new DeadMan(panel.runOutputOff, settings.gpio.guardMs, clock);
  const guarded = deadMan?.start();
  disk.warmUp();
  const broker = settings.mqtt && { url: settings.mqtt.url, credentials: loadCredentials(settings.mqtt) };
  const log = overrides.log ?? (await openLog());
  const notify = systemdNotifier(clock, log.warn);
  if (settings.gpio.driver === 'simulated') log.warn('The pins are simulated: no machine will be stopped.');
  const atBoot = bootWarning(settings.gpio);
  if (atBoot) log.warn(atBoot);

  // Loaded only now: after a crash, the pin that the last controller left up has waited long enough.
  const connectScanner = overrides.connectScanner ?? connectorFor(settings.scanner, clock);
  const jobs = new JobLibrary(settings, await prepare(settings.job));
  let end: (next: NextStart | null) => void = () => {};
  const ended = new Promise<NextStart | null>((resolve) => (end = resolve));
  // A second signal must not cut the shutdown short.
  for (const signal of SIGNALS)
    process.on(signal, () => {
      line?.controller.beginClosing();
      end(null);
    });
  line = (await import('./assemble.ts')).assembleLine(settings, {
    pins,
    panel,
    guard: deadMan,
    disk,
    jobs,
    connectScanner,
    clock,
    timeSync: systemTimeSync(),
    log,
  });
  const vitals = new Vitals(line, settings, clock);
  overrides.onLine?.(line);
  const started = Promise.race([Promise.all([line.start(), guarded]), ended]);
  const [{ SignIn }, { openLinePage }] = await Promise.all([
    import('../line/commands/sign-in.ts'),
    import('./line-page.ts'),
  ]);
  const signIn = new SignIn(settings.dataDir, line.journal, clock, log);
  const { folders, onStarted } = overrides;
  const page = await openLinePage(
    settings,
    { line, started, signIn, vitals, log, folders, end },
    overrides.page,
  );
  const [mqtt, { ControlServer }] = await Promise.all([
    broker && import('../links/open.ts'),
    import('../ui/ctl/server.ts'),
    started,
  ]);
  const plant = broker && (await mqtt?.openPlant(settings, broker, { line, vitals, clock, log }));
  const control = new ControlServer(line, signIn, vitals, settings.dataDir, clock, log);
  await within(SOCKET_GRACE_MS, control.listen());
  const stopBeating = watchHealth(panel, clock, notify, settings.gpio.heartbeat?.intervalMs);
  clock.after(WARM_UP_MS, () => deadMan?.watch());
  log.info(`Line ${settings.line} is ready.`);
  const status = `Rollcall ${version} has started line ${settings.line}. The settings are in order.`;
  leaveNote('status', status);
  if (folders && settings.web) void inviteToClaim(settings.dataDir, status, log);
  optimiseEarly();
  // Last, since threads that start after it lose the service's niceness.
  if (settings.gpio.driver !== 'simulated')
    putTheLoopFirst().catch(() =>
      log.info(
        'Without real-time priority, a stop can be some milliseconds late. It takes chrt and an rtprio limit of 2.',
      ),
    );
  const { controller } = line;
  let hasEnded = false;
  const running: RunningLine = {
    reachedAt: page.reachedAt,
    isStopped: () => !controller.mayRun,
    scans: () => controller.checkpoint.scans,
    hasEnded: () => hasEnded,
  };
  void page.watch(async (problem) => {
    const complain = (error: unknown): void => log.warn(`The address cannot be tried: ${messageOf(error)}`);
    const trial = problem === null && folders ? await addressTrialOf(folders) : null;
    await trial?.begin(settings, folders?.startedWith).catch(complain);
    const instead = await onStarted?.(problem);
    if (instead) end(instead);
    else if (await trial?.isLost(running).catch(complain)) end('line');
  });

  const next = await ended;
  hasEnded = true;
  stopBeating();
  control.close();
  await shutDown(settings, { line, panel, pins, guard: deadMan, plant, page, log });
  return next;
}
