/** Uploads a backup, shows what it holds, and asks before it replaces the line. It works only while no line runs. */
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { BackupContents } from '../../../setup/calls/backup.ts';
import { useSteady } from '../../kit/steady.ts';
import { useWords } from '../../kit/words.tsx';
import { useAsk, useUpload, useWork } from '../kit/calls.ts';
import { type SectionProps, useSetup } from '../kit/context.ts';
import { Field, Footer, Problem } from '../kit/fields.tsx';
import { WorkFooter } from '../kit/work-footer.tsx';
import { AddressTrial } from '../technician/fall-back.tsx';
import './backup.css';

type Chosen = BackupContents & { upload: string };

function Choose({ onChosen }: { onChosen(chosen: Chosen): void }): JSX.Element {
  const [t, ask, send, work] = [useWords(), useAsk(), useUpload(), useWork()];
  const [share, setShare] = useState(0);
  const picker = useRef<HTMLInputElement>(null);
  function take(input: HTMLInputElement): void {
    const file = input.files?.[0];
    // Clearing the input lets the same file be chosen again.
    input.value = '';
    if (file === undefined) return;
    setShare(0);
    work.run(async () => {
      const upload = await send(file, setShare);
      onChosen({ ...(await ask('backup.look', { upload })), upload });
    });
  }
  const progress =
    share < 1
      ? t('setup.restore.sending', { percent: Math.floor(share * 100) })
      : t('setup.restore.checking');
  return (
    <>
      <p class="question" role="status">
        {work.isBusy ? progress : t('setup.restore.chooseHint')}
      </p>
      <Problem error={work.error} />
      <input ref={picker} type="file" hidden onChange={({ currentTarget }) => take(currentTarget)} />
      <Footer>
        <button type="button" class="main" disabled={work.isBusy} onClick={() => picker.current?.click()}>
          {t('setup.restore.choose')}
        </button>
      </Footer>
    </>
  );
}

function Facts({ line, madeAt, rolls }: BackupContents): JSX.Element {
  const t = useWords();
  const { language, number } = t;
  const facts = [
    ['line', line?.name],
    [
      'date',
      madeAt && new Date(madeAt).toLocaleString(language, { dateStyle: 'medium', timeStyle: 'short' }),
    ],
    ['rolls', number(rolls)],
    ['jobs', line && number(line.jobs)],
    ['users', line && number(line.users)],
  ] as const;
  return (
    <dl class="backup-facts">
      {facts.map(
        ([name, value]) =>
          value && (
            <div key={name}>
              <dt>{t(`setup.restore.fact.${name}`)}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

function Confirm({
  chosen,
  onCancel,
  onDone,
}: SectionProps & { chosen: Chosen; onCancel(): void }): JSX.Element {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  const { showLine } = useSetup();
  const [passphrase, setPassphrase] = useState('');
  const [isStarting, setStarting] = useState(false);
  // The button appears where "Choose the file" was, so it is disabled for a moment in case of a double tap.
  const isReady = useSteady(chosen.upload);
  const { upload, line, lacking } = chosen;
  const toEnterAgain = [
    ...(lacking.pins.length > 0 ? [t('setup.restore.lacks.pins', { names: lacking.pins.join(', ') })] : []),
    ...lacking.keys.map((key) => t(`setup.restore.lacks.${key}`)),
  ].join('; ');
  async function restore(): Promise<void> {
    if (!(await ask('backup.restore', { upload, passphrase })).isStarting) return onDone();
    setStarting(true);
    showLine();
  }
  if (isStarting)
    return (
      <p class="question" role="status">
        {t('setup.restore.starting')}
      </p>
    );
  return (
    <>
      <Facts {...chosen} />
      <p>{t(line ? 'setup.restore.replacesLine' : 'setup.restore.replacesJournal')}</p>
      {line && <AddressTrial />}
      {line?.hasSecrets && (
        <Field
          label={t('setup.restore.passphrase')}
          kind="password"
          maxLength={128}
          value={passphrase}
          onChange={setPassphrase}
        />
      )}
      {toEnterAgain && !passphrase && (
        <p>
          {t(line?.hasSecrets ? 'setup.restore.enterAgainWithoutPassphrase' : 'setup.restore.enterAgain', {
            items: toEnterAgain,
          })}
        </p>
      )}
      <WorkFooter
        work={work}
        label={t(work.isBusy ? 'setup.restore.restoring' : 'setup.restore.confirm')}
        run={restore}
        isReady={isReady}
        onCancel={onCancel}
      />
    </>
  );
}

/** `onDone` is called only if the set-up has to go on. Otherwise the controller starts by itself. */
export function Restore({ onDone }: SectionProps): JSX.Element {
  const [chosen, setChosen] = useState<Chosen | null>(null);
  return chosen ? (
    <Confirm chosen={chosen} onCancel={() => setChosen(null)} onDone={onDone} />
  ) : (
    <Choose onChosen={setChosen} />
  );
}
