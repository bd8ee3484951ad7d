/** The Set-up tab, which is a menu of the parts of the set-up. Only supervisors see it. */

import type { JSX } from 'preact';
import { hasDrafts } from '../kit/drafts.ts';
import { Sheet } from '../kit/sheet.tsx';
import { useWords } from '../kit/words.tsx';
import { Backup } from './backup/backup.tsx';
import { Broker } from './devices/broker.tsx';
import { Pins } from './devices/pins.tsx';
import { Scanner } from './devices/scanner.tsx';
import { Checklist } from './first-run/checklist.tsx';
import { Jobs } from './jobs/jobs.tsx';
import { useAsk, useWork } from './kit/calls.ts';
import { type SectionProps, useSetup } from './kit/context.ts';
import { Drafts } from './kit/drafts.tsx';
import { useWorkState } from './kit/long-call.tsx';
import { WorkFooter } from './kit/work-footer.tsx';
import { Clock } from './technician/clock.tsx';
import { GoBack } from './technician/fall-back.tsx';
import { Findings } from './technician/findings.tsx';
import { Log } from './technician/log.tsx';
import { Scans } from './technician/scans.tsx';
import { Settings } from './technician/settings.tsx';
import { Storage } from './technician/storage.tsx';
import { Users } from './technician/users.tsx';

interface Section {
  Screen(props: SectionProps): JSX.Element;
  /**
   * `devices` means that the part needs the scanner or the pins, so no line may run. `line` means that a line must run.
   */
  needs?: 'devices' | 'line';
}

const sections = {
  jobs: { Screen: Jobs },
  users: { Screen: Users },
  backup: { Screen: Backup },
  scanner: { Screen: Scanner, needs: 'devices' },
  pins: { Screen: Pins, needs: 'devices' },
  broker: { Screen: Broker },
  settings: { Screen: Settings },
  clock: { Screen: Clock },
  checklist: { Screen: Checklist, needs: 'line' },
  findings: { Screen: Findings },
  scans: { Screen: Scans, needs: 'line' },
  log: { Screen: Log },
  storage: { Screen: Storage },
} satisfies Record<string, Section>;

const entries = Object.entries(sections) as [keyof typeof sections, Section][];

function Restart({ into }: { into: 'line' | 'setup' }): JSX.Element {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  return (
    <WorkFooter
      work={work}
      label={t(into === 'line' ? 'setup.menu.startLine' : 'setup.menu.takeDevices')}
      run={() => ask('restart', { into })}
    />
  );
}

/** Says on the menu that a backup or a check is running, or that its outcome waits. */
function WorkNote(): JSX.Element | null {
  const [t, state] = [useWords(), useWorkState()];
  if (!state) return null;
  return <small>{state.outcome ? t('setup.work.hasEnded') : t.progress(state.share)}</small>;
}

export function Setup(): JSX.Element {
  const t = useWords();
  const { section, show, noLine } = useSetup();
  const offered = entries.filter(([, { needs }]) => needs !== 'line' || !noLine);
  const open = offered.find(([name]) => name === section);
  const close = (): void => show(null);
  if (open) {
    const [name, { Screen, needs }] = open;
    return (
      <Sheet key={name} title={t(`setup.section.${name}`)} onClose={close}>
        {needs === 'devices' && !noLine ? (
          <>
            <p class="question">{t('setup.menu.needsDevices')}</p>
            <Restart into="setup" />
          </>
        ) : (
          <Drafts scope={name}>
            <Screen onDone={close} />
          </Drafts>
        )}
      </Sheet>
    );
  }
  return (
    <section class="sheet" aria-label={t('setUp')}>
      {noLine && <p class="reason">{noLine.problem ? t.say(noLine.problem) : t('setup.menu.beingSetUp')}</p>}
      {noLine?.problem && <GoBack />}
      <div class="choices menu">
        {offered.map(([name]) => (
          <button key={name} type="button" onClick={() => show(name)}>
            <span>
              {t(`setup.section.${name}`)} {hasDrafts(name) && <small>{t('setup.draft.notSaved')}</small>}
              {name === 'backup' && <WorkNote />}
            </span>
          </button>
        ))}
      </div>
      {noLine && <Restart into="line" />}
    </section>
  );
}
