import type { ComponentChildren, JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { LineBasics } from '../../../setup/calls/first-run.ts';
import { useDraft } from '../../kit/drafts.ts';
import { useWords } from '../../kit/words.tsx';
import { useAsk, useWork } from '../kit/calls.ts';
import type { SectionProps } from '../kit/context.ts';
import { Choice, Field } from '../kit/fields.tsx';
import { WorkFooter } from '../kit/work-footer.tsx';
import { readerOptions } from '../technician/settings-form.tsx';

interface Props extends SectionProps {
  saved: LineBasics;
  /** True until this step has been saved once. The browser's time zone is then proposed. */
  isNew: boolean;
  onRestore(): void;
  /** The buttons that choose the language. */
  children: ComponentChildren;
}

function browserZone(): string {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  return timeZone?.includes('/') ? timeZone : 'UTC';
}

/** The wizard's first step, which asks for the line's language, name and time zone, and who may read its records. */
export function Basics({ saved, isNew, onRestore, onDone, children }: Props): JSX.Element {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  const [line, setLine] = useDraft('line', saved.line);
  const [signInToRead, setSignInToRead] = useDraft('signInToRead', saved.signInToRead ?? false);
  const [timeZone, setTimeZone] = useDraft('timeZone', isNew ? browserZone() : saved.timeZone);
  const zones = useMemo(
    () =>
      [...new Set(['UTC', timeZone, ...Intl.supportedValuesOf('timeZone')])]
        .sort()
        .map((zone) => [zone, zone.replaceAll('_', ' ')] as const),
    [],
  );
  return (
    <>
      {children}
      <div class="form">
        <Field
          label={t('setup.firstRun.lineName')}
          kind="address"
          maxLength={64}
          value={line}
          onChange={(name) => setLine(name.replaceAll(' ', '-'))}
        />
        <Choice
          label={t('setup.firstRun.timeZone')}
          value={timeZone}
          options={zones}
          onChange={setTimeZone}
        />
        <div class="wide">
          <Choice
            label={t('setup.settings.key.web.signInToRead')}
            value={signInToRead}
            options={readerOptions(t)}
            onChange={setSignInToRead}
          />
        </div>
      </div>
      <WorkFooter
        work={work}
        label={t('setup.firstRun.next')}
        run={() =>
          ask('firstRun.basics', { line, language: t.language, timeZone, signInToRead }).then(onDone)
        }
      >
        <button type="button" onClick={onRestore}>
          {t('setup.firstRun.restore')}
        </button>
      </WorkFooter>
    </>
  );
}
