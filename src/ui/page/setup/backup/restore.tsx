/** Uploads a backup, shows what it holds, and asks before it replaces the line. It works only while no line runs. */

import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { BackupContents } from '../../../setup/calls/backup.ts';
import type { GuardedKey } from '../../../setup/calls/settings.ts';
import { useDraft } from '../../kit/drafts.ts';
import { useSteady } from '../../kit/steady.ts';
import { useWords } from '../../kit/words.tsx';
import { useUpload } from '../kit/calls.ts';
import { type SectionProps, useSetup } from '../kit/context.ts';
import { Field, Footer, Problem } from '../kit/fields.tsx';
import { ProgressBar, useLongCalls, WorkProgress } from '../kit/long-call.tsx';
import { WorkFooter } from '../kit/work-footer.tsx';
import { AddressTrial } from '../technician/fall-back.tsx';
import './backup.css';

type Chosen = BackupContents & { upload: string };

function Choose({ onChosen }: { onChosen(chosen: Chosen): void }): JSX.Element {
  const [t, send] = [useWords(), useUpload()];
  const { work, running, call } = useLongCalls({ 'backup.look': onChosen });
  const [sentShare, setSentShare] = useState<number | null>(null);
  const picker = useRef<HTMLInputElement>(null);
  function take(input: HTMLInputElement): void {
    const file = input.files?.[0];
    // Clearing the input lets the same file be chosen again.
    input.value = '';
    if (file === undefined) return;
    setSentShare(0);
    work.run(async () => {
      const upload = await send(file, setSentShare).finally(() => setSentShare(null));
      await call('backup.look', { upload });
    });
  }

  return (
    <>
      <p class="question" role="status">
        {t(work.isBusy && sentShare === null ? 'setup.restore.checking' : 'setup.restore.chooseHint')}
      </p>
      {sentShare !== null && <ProgressBar label={t('setup.restore.sending')} share={sentShare} />}
      <WorkProgress state={running} />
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
  const { number } = t;
  const facts = [
    ['line', line?.name],
    ['date', madeAt && t.time(madeAt).slice(0, -3)],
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

function kindOf(key: GuardedKey): 'sshKeys' | 'users' | 'scanner' | 'site' | 'certificate' {
  if (key === 'system.sshKeys') return 'sshKeys';
  if (key === 'system.users') return 'users';
  if (key === 'scanner.path') return 'scanner';
  return key === 'site' ? key : 'certificate';
}

function Confirm({
  chosen,
  onCancel,
  onDone,
}: SectionProps & { chosen: Chosen; onCancel(): void }): JSX.Element {
  const t = useWords();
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
  const leftOut = [...new Set(lacking.leftOut.map((key) => t(`setup.restore.leftOut.${kindOf(key)}`)))].join(
    '; ',
  );
  const { work, running, call } = useLongCalls({
    'backup.restore'(answer) {
      if (!answer.isStarting) return onDone();
      setStarting(true);
      showLine();
    },
  });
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
      {leftOut && <p class="caution">{t('setup.restore.leftOut', { items: leftOut })}</p>}
      {lacking.lists.length > 0 && (
        <p class="caution">{t('setup.restore.listsLacking', { jobs: lacking.lists.join(', ') })}</p>
      )}
      <WorkProgress state={running} />
      <WorkFooter
        work={work}
        label={t(work.isBusy ? 'setup.restore.restoring' : 'setup.restore.confirm')}
        run={() => call('backup.restore', { upload, passphrase })}
        isReady={isReady}
        onCancel={onCancel}
      />
    </>
  );
}

/** `onDone` is called only if the set-up has to go on. Otherwise the controller starts by itself. */
export function Restore({ onDone }: SectionProps): JSX.Element {
  const [chosen, setChosen] = useDraft<Chosen | null>('chosen', null);
  return chosen ? (
    <Confirm chosen={chosen} onCancel={() => setChosen(null)} onDone={onDone} />
  ) : (
    <Choose onChosen={setChosen} />
  );
}
