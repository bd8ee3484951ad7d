/** Opens the page of a line: it gives the page's thread the calls that it may make, and sends it the line's view. */

import { setTimeout as sleep } from 'node:timers/promises';
import { askedOfOrders } from '../../../machines/job/elements.ts';
import { isMessage, message } from '../../../machines/message.ts';
import type { Clock } from '../../base/clock.ts';
import { UserError } from '../../base/errors.ts';
import type { Log } from '../../base/log.ts';
import { localTimeZone } from '../../base/time-zone.ts';
import { version } from '../../base/version.ts';
import { parseRequest } from '../../line/commands/requests.ts';
import type { SignIn } from '../../line/commands/sign-in.ts';
import type { Line } from '../../line/line.ts';
import type { Vitals } from '../../line/vitals.ts';
import { jobNames } from '../../settings/jobs/job-files.ts';
import { loadJob } from '../../settings/load.ts';
import { readProgramToken } from '../../settings/program-token.ts';
import { denial } from '../../settings/roles.ts';
import type { Settings, WebSettings } from '../../settings/schema.ts';
import type { Places, SetupHost } from '../setup/api.ts';
import { effectOf } from './effects.ts';
import { PageHost } from './host.ts';
import { withoutPassingCodes } from './passing-codes.ts';
import { peopleOf } from './people.ts';
import type { DemoView, LineApi, View } from './view.ts';
import { ViewBuilder } from './view-builder.ts';

/** What the demo adds to the page: the simulated machine's state, and its controls. */
export interface PageExtras {
  view(): DemoView;
  control(name: string): boolean;
  onListening(url: string, host: PageHost): void;
}

/** A stop waits at most this long for the users' file, and is otherwise recorded without a name. */
const NAME_WITHIN_MS = 200;

interface Parts {
  line: Line;
  /** Resolves when the line has started. The page's thread loads before that, but does not listen yet. */
  started: Promise<unknown>;
  signIn: SignIn;
  vitals: Vitals;
  clock: Clock;
  log: Log;
  /** Null where there is nothing to set up. */
  places: Places | null;
  setup: Omit<SetupHost, 'isStopped'>;
}

/**
 * What the page's thread may ask of the line. Its commands go through the same role check as those from anywhere else.
 */
export function lineApiOf(
  line: Line,
  signIn: SignIn,
  vitals: Vitals,
  settings: Settings,
  setup: Omit<SetupHost, 'isStopped'>,
  demo: LineApi['demo'] = () => false,
): LineApi {
  const people = peopleOf(signIn, settings.roles);
  return {
    ...people,
    ...setup,
    isStopped: () => !line.controller.mayRun,
    answerWithDevices: () => Promise.reject(new UserError(message('server.devicesInUse'))),
    noteVisit() {},
    jobs: () => jobNames(settings),
    askedOfOrders(name) {
      const { job } = line.controller.checkpoint.context;
      try {
        return askedOfOrders(name === job.name ? job : loadJob(settings, name));
      } catch (error) {
        // Starting the order says what is wrong with the job.
        if (error instanceof UserError) return [];
        throw error;
      }
    },
    async stop(person) {
      const lookedUp = person && people.recall(person).catch(() => null);
      const user = lookedUp && (await Promise.race([lookedUp, sleep(NAME_WITHIN_MS, null, { ref: false })]));
      return line.commands.submit({
        request: { action: 'stop', user: user?.name },
        source: 'web',
        role: undefined,
      });
    },
    async command(fields, role, seenCauses) {
      const request = parseRequest(fields);
      return isMessage(request)
        ? { ok: false, error: request }
        : line.commands.submit({ request, source: 'web', role, seenCauses });
    },
    effect: (fields) => effectOf(line.controller.checkpoint, fields),
    async capture(job, role) {
      const error = denial(settings.roles, role, 'start-order');
      return error === null ? line.captureCode(job) : { error };
    },
    endCapture: () => line.controller.endCapture(),
    lendScanner: (after) => line.lendScanner(after),
    takeScannerBack: () => line.takeScannerBack(),
    health: () => vitals.health(),
    demo,
  };
}

export function openPage(
  settings: Settings,
  web: WebSettings,
  { line, started, signIn, vitals, clock, log, places, setup }: Parts,
  extras?: PageExtras,
): PageHost {
  const { dataDir, shifts, language } = settings;
  const needsSignInToRead = web.signInToRead === true;
  const viewBuilder = new ViewBuilder(line, vitals, clock);
  function view(): View {
    const whole = viewBuilder.view();
    return { ...(needsSignInToRead ? withoutPassingCodes(whole) : whole), demo: extras?.view() };
  }
  const host: PageHost = new PageHost(
    {
      web,
      programToken: readProgramToken(web),
      about: {
        line: settings.line,
        version,
        language,
        canSetUp: places !== null,
        timeZone: localTimeZone(),
        shifts,
        needsSignInToRead,
      },
      places,
      source: { line: settings.line, dataDir, shifts },
    },
    lineApiOf(line, signIn, vitals, settings, setup, extras?.control),
    view,
    clock,
    log,
    (url) => {
      vitals.notePage(url);
      extras?.onListening(url, host);
    },
    started,
  );
  line.controller.on('decided', () => host.hurry());
  line.controller.on('braking', () => host.hurry());
  line.controller.on('scanned', () => line.controller.checkpoint.halted && host.hurry());
  return host;
}
