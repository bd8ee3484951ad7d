/**
 * Answers the calls of the page's thread while no line runs. Signing in and the set-up work, and the rest is refused.
 */
import { type Message, message } from '../../machines/message.ts';
import { systemClock as clock } from '../base/clock.ts';
import { type Log, openLog, recentLog } from '../base/log.ts';
import { SignIn } from '../line/commands/sign-in.ts';
import type { TakenCommand } from '../line/line-journal.ts';
import { noteChange } from '../record/waiting-changes.ts';
import { rolesSchema } from '../settings/roles.ts';
import { type AskHost, answererOf } from '../setup/calls.ts';
import { openDeviceTests } from '../setup/devices/handlers.ts';
import { openOwnership } from '../setup/first-run/ownership.ts';
import { peopleOf } from '../ui/line-server/people.ts';
import type { LineApi } from '../ui/line-server/view.ts';
import type { NoLineCalls, Places, SetupHost } from '../ui/setup/api.ts';

const NOT_STARTED = message('service.notStarted');
/** Each attempt to sign in is noted in a file. Anyone can try, so without a limit anyone could fill the card. */
const MAX_SIGN_INS_NOTED = 200;

export async function openNoLineApi(
  places: Places,
  log: Log,
  callbacks: Pick<LineApi, 'restart' | 'noteVisit'>,
): Promise<{ api: LineApi; close(): Promise<unknown> }> {
  let signIns = 0;
  // There is no journal without a line, so sign-ins wait in files until the next line records them.
  const journal = {
    recordCommand:
      ({ action, user, role }: TakenCommand) =>
      (error: Message | null): void => {
        if (signIns++ < MAX_SIGN_INS_NOTED)
          noteChange(places.dataDir, { action, user, role, details: {}, error }).catch(() => {});
      },
    recordSettings() {},
    flush: async () => true,
  };
  const host: SetupHost = {
    isStopped: () => true,
    recordChanges: async () => {},
    restart: callbacks.restart,
    recentLog,
    vitals: () => null,
    forgetFallBack() {},
  };
  const askHost = (async (name, ...args) => Reflect.apply(host[name], host, args)) as AskHost;
  const devices = openDeviceTests(places);
  const firstRun = await openOwnership(places, await openLog({ isSecret: true }));
  const api: LineApi = {
    ...host,
    ...callbacks,
    ...peopleOf(new SignIn(places.dataDir, journal, clock, log), rolesSchema.parse({})),
    answerWithDevices: answererOf<NoLineCalls>(
      { ...devices.handlers, ...firstRun.handlers },
      places,
      askHost,
    ),
    jobs: async () => [],
    askedOfOrders: () => [],
    stop: async () => ({ ok: true }),
    command: async () => ({ ok: false, error: NOT_STARTED }),
    effect: () => NOT_STARTED,
    capture: async () => ({ error: NOT_STARTED }),
    endCapture() {},
    lendScanner: () => ({ error: NOT_STARTED }),
    takeScannerBack() {},
    health: () => null,
    demo: () => false,
  };
  return { api, close: () => Promise.all([devices.close(), firstRun.close()]) };
}
