/** Joins a line to its page. */
import type { Clock } from '../../base/clock.ts';
import type { Log } from '../../base/log.ts';
import { version } from '../../base/version.ts';
import type { SignIn } from '../../line/commands/sign-in.ts';
import type { Line } from '../../line/line.ts';
import type { Vitals } from '../../line/vitals.ts';
import type { Settings, WebSettings } from '../../settings/schema.ts';
import type { Places, SetupHost } from '../setup/api.ts';
import { PageHost } from './host.ts';
import { lineApiOf } from './line-api.ts';
import type { DemoView, View } from './view.ts';
import { ViewBuilder } from './view-builder.ts';

/** What the demo adds. */
export interface PageExtras {
  view(): DemoView;
  control(name: string): boolean;
  onListening(url: string, host: PageHost): void;
}

interface Parts {
  line: Line;
  /** The page's thread loads meanwhile, and listens once the line knows where it stands. */
  started: Promise<unknown>;
  signIn: SignIn;
  vitals: Vitals;
  clock: Clock;
  log: Log;
  /** Null where there is nothing to set up. */
  places: Places | null;
  setup: Omit<SetupHost, 'isStopped'>;
}

export function openPage(
  settings: Settings,
  web: WebSettings,
  { line, started, signIn, vitals, clock, log, places, setup }: Parts,
  extras?: PageExtras,
): PageHost {
  const { dataDir, shifts, language } = settings;
  const viewBuilder = new ViewBuilder(line, vitals, clock);
  const host: PageHost = new PageHost(
    {
      web,
      about: { line: settings.line, version, language, canSetUp: places !== null },
      places,
      source: { line: settings.line, dataDir, shifts },
    },
    lineApiOf(line, signIn, vitals, settings, setup, extras?.control),
    (): View => ({ ...viewBuilder.view(), demo: extras?.view() }),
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
