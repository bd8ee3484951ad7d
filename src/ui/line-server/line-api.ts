/** What the page's thread may ask of the line. */

import { isMessage } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { parseRequest } from '../../line/commands/requests.ts';
import type { SignIn } from '../../line/commands/sign-in.ts';
import type { Line } from '../../line/line.ts';
import type { Vitals } from '../../line/vitals.ts';
import { jobNames } from '../../settings/load.ts';
import { denial } from '../../settings/roles.ts';
import type { Settings } from '../../settings/schema.ts';
import type { SetupHost } from '../setup/api.ts';
import { peopleOf } from './people.ts';
import type { LineApi } from './view.ts';

/** Commands from the page go the same way as all others, and so through the same role check. */
export function lineApiOf(
  line: Line,
  signIn: SignIn,
  vitals: Vitals,
  settings: Settings,
  setup: Omit<SetupHost, 'isStopped'>,
  demo: LineApi['demo'] = () => false,
): LineApi {
  return {
    ...peopleOf(signIn, settings.roles),
    ...setup,
    isStopped: () => !line.controller.mayRun,
    answerWithDevices: () => Promise.reject(new UserError('The line has the scanner and the pins.')),
    noteVisit() {},
    jobs: () => jobNames(settings),
    async command(fields, role, seenCauses) {
      const request = parseRequest(fields);
      return isMessage(request)
        ? { ok: false, error: request }
        : line.commands.submit({ request, source: 'web', role, seenCauses });
    },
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
