/**
 * What the service does when it runs no line: before the first set-up, while a supervisor tests the devices, or after a
 * start has failed. It keeps the machine stopped, says why, and serves the page with the Set-up tab.
 */

import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemClock as clock } from '../base/clock.ts';
import { InUseError } from '../base/errors.ts';
import { openLog } from '../base/log.ts';
import { leaveNote } from '../base/service-notes.ts';
import { localTimeZone } from '../base/time-zone.ts';
import { version } from '../base/version.ts';
import { openPins } from '../devices/pins/open.ts';
import { Panel } from '../devices/pins/panel.ts';
import { english } from '../locales/english.ts';
import { type Lock, lockDataDir } from '../record/journal/lock.ts';
import { loadOutputs, loadParts } from '../settings/load.ts';
import { settingsSchema } from '../settings/schema.ts';
import type { Folders } from '../setup/places.ts';
import { PageHost } from '../ui/line-server/host.ts';
import type { NoLine } from '../ui/line-server/view.ts';
import type { NextStart, Places } from '../ui/setup/api.ts';
import { openNoLineApi } from './no-line-api.ts';
import { ANSWER_MS } from './restart.ts';
import { systemdNotifier } from './systemd.ts';

/** A failed start is tried again even if the settings have not changed, because a job file or a device may have. */
const TRY_AGAIN_MS = 60_000;
/** A supervisor can leave the page for this long, to work in the cabinet for example, and find the set-up as it was. */
const AWAY_MS = 1_800_000;
const POLL_MS = 250;

export type Address = Places['address'];

/** Only another controller's lock counts. If locking fails for any other reason, the machine must still be stopped. */
function lockUnlessBroken(dataDir: string): Lock | null {
  try {
    return lockDataDir(dataDir);
  } catch (error) {
    if (error instanceof InUseError) throw error;
    return null;
  }
}

/**
 * Sets the outputs to "stop", and throws if another controller is running this line. It releases the lock afterwards,
 * because the test of a pin and the restore of a backup each take it themselves.
 */
async function stopTheMachine({ config, dataDir }: Folders): Promise<void> {
  let lock: Lock | null = null;
  try {
    const gpio = loadOutputs(config);
    lock = lockUnlessBroken(dataDir);
    // Making a panel sets every output to its safe level.
    new Panel(await openPins(gpio), gpio);
  } catch (error) {
    if (error instanceof InUseError) throw error;
    // The settings do not say which pins to use, or the pins cannot be opened. Guessing a pin could start the machine.
  } finally {
    lock?.release();
  }
}

/**
 * Returns what a supervisor has asked to start. If nobody is using the page, it returns null once the settings file has
 * changed or it is time for another try. The heartbeat pin stays still meanwhile. `fallback` is where to serve the page
 * if the settings do not say.
 */
export async function runWithoutLine(
  folders: Folders,
  why: NoLine,
  fallback?: Address,
): Promise<NextStart | null> {
  const { config } = folders;
  const changedAt = (): number | undefined => statSync(config, { throwIfNoEntry: false })?.mtimeMs;
  const changedAtStart = changedAt();
  const deadline = clock.now() + { failed: TRY_AGAIN_MS, asked: AWAY_MS, 'first-run': Infinity }[why.noLine];
  await stopTheMachine(folders);
  const log = await openLog();
  if (why.problem) {
    const sentence = english.say(why.problem);
    log.error(`The line is held, since Rollcall cannot start: ${sentence}`);
    leaveNote('status', `The line is held, since Rollcall cannot start:\n\n${sentence}`);
  } else log.info('The line is held while it is set up.');

  const { shape } = settingsSchema;
  const readPart = loadParts(config);
  const line = readPart?.(['line'], shape.line) ?? 'Rollcall';
  const webSettings = readPart?.(['web'], shape.web) ?? (fallback && { ...fallback, names: [] });
  if (webSettings === undefined) return null;
  const web = { ...webSettings, idleMs: AWAY_MS };
  const about = {
    line,
    version,
    language: readPart?.(['language'], shape.language) ?? 'en',
    canSetUp: true,
    timeZone: localTimeZone(),
  };
  const places = { ...folders, noLine: why.noLine, address: { host: web.host, port: web.port } };

  let next: NextStart | null = null;
  let visitedAt = -Infinity;
  const { api, close } = await openNoLineApi(places, log, {
    restart: async (into) => void clock.after(ANSWER_MS, () => (next = into)),
    noteVisit: () => (visitedAt = clock.now()),
  });
  const page = new PageHost({ web, about, source: null, places }, api, () => why, clock, log);
  const notifySystemd = systemdNotifier(clock, log.warn);
  const isVisited = (): boolean => clock.now() < visitedAt + AWAY_MS;
  while (next === null && (isVisited() || (changedAt() === changedAtStart && clock.now() < deadline))) {
    notifySystemd();
    await sleep(POLL_MS);
  }
  await Promise.all([page.close(), close()]);
  return next;
}
