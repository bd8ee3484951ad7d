/** What a service does in the place of a line: it holds the machine, says why, and serves the set-up. */
import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemClock as clock } from '../base/clock.ts';
import { InUseError } from '../base/errors.ts';
import { openLog } from '../base/log.ts';
import { leaveNote } from '../base/service-notes.ts';
import { version } from '../base/version.ts';
import { openPins } from '../devices/pins/open.ts';
import { Panel } from '../devices/pins/panel.ts';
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

/** The cause may lie in another file, or in a device that comes late. */
const TRY_AGAIN_MS = 60_000;
/** A supervisor may be away at the cabinet for so long, and find the set-up as it was. */
const AWAY_MS = 1_800_000;
const LOOK_MS = 250;

export type Address = Places['address'];

/** A folder that cannot be locked for any other reason must not keep the machine from being stopped. */
function lockUnlessBroken(dataDir: string): Lock | null {
  try {
    return lockDataDir(dataDir);
  } catch (error) {
    if (error instanceof InUseError) throw error;
    return null;
  }
}

/** Throws if another controller has the line. The lock is given back, since a pin's test and a restore each take it. */
async function holdTheMachine({ config, dataDir }: Folders): Promise<void> {
  let lock: Lock | null = null;
  try {
    const gpio = loadOutputs(config);
    lock = lockUnlessBroken(dataDir);
    new Panel(await openPins(gpio), gpio);
  } catch (error) {
    if (error instanceof InUseError) throw error;
    // No pin is driven on a guess.
  } finally {
    lock?.release();
  }
}

/**
 * There is no heartbeat meanwhile. It gives what a supervisor wants started. With none at work, it gives null once the
 * settings change or a failed start is worth another try.
 */
export async function hold(folders: Folders, why: NoLine, fallback?: Address): Promise<NextStart | null> {
  const { config } = folders;
  const changedAt = (): number | undefined => statSync(config, { throwIfNoEntry: false })?.mtimeMs;
  const since = changedAt();
  const until = clock.now() + { failed: TRY_AGAIN_MS, asked: AWAY_MS, 'first-run': Infinity }[why.noLine];
  await holdTheMachine(folders);
  const log = await openLog();
  if (why.noLine === 'failed') {
    log.error(`The line is held, since Rollcall cannot start: ${why.problem}`);
    leaveNote('status', `The line is held, since Rollcall cannot start:\n\n${why.problem}`);
  } else log.info('The line is held while it is set up.');

  const { shape } = settingsSchema;
  const part = loadParts(config);
  const line = part?.(['line'], shape.line) ?? 'Rollcall';
  const given = part?.(['web'], shape.web) ?? (fallback && { ...fallback, names: [] });
  if (given === undefined) return null;
  const web = { ...given, idleMs: AWAY_MS };
  const about = { line, version, language: part?.(['language'], shape.language) ?? 'en', canSetUp: true };
  const places = { ...folders, noLine: why.noLine, address: { host: web.host, port: web.port } };

  let asked: NextStart | null = null;
  let visitedAt = -Infinity;
  const { api, close } = await openNoLineApi(places, log, {
    restart: async (into) => void clock.after(ANSWER_MS, () => (asked = into)),
    noteVisit: () => (visitedAt = clock.now()),
  });
  const page = new PageHost({ web, about, source: null, places }, api, () => why, clock, log);
  const notify = systemdNotifier(clock, log.warn);
  const isVisited = (): boolean => clock.now() < visitedAt + AWAY_MS;
  while (asked === null && (isVisited() || (changedAt() === since && clock.now() < until))) {
    notify();
    await sleep(LOOK_MS);
  }
  await Promise.all([page.close(), close()]);
  return asked;
}
