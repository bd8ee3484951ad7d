/** The screen that downloads a backup and checks the record. It also leads to restoring a backup. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { BackupCalls } from '../../../setup/calls/backup.ts';
import { hasDrafts } from '../../kit/drafts.ts';
import { useWords } from '../../kit/words.tsx';
import { save, useAsk, useWork } from '../kit/calls.ts';
import { type SectionProps, useSetup } from '../kit/context.ts';
import { Field, Problem } from '../kit/fields.tsx';
import { useLongCalls, WorkProgress } from '../kit/long-call.tsx';
import { WorkFooter } from '../kit/work-footer.tsx';
import { Restore } from './restore.tsx';

/**
 * The controller must restart before a restore, and this screen is then mounted again. This flag tells it to go on with
 * the restore.
 */
let isRestartedToRestore = false;

function Restart({ onCancel }: { onCancel(): void }): JSX.Element {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  async function restart(): Promise<void> {
    await ask('restart', { into: 'setup' });
    isRestartedToRestore = true;
  }
  return (
    <>
      <p class="question">{t('setup.restore.needsRestart')}</p>
      <WorkFooter work={work} label={t('setup.restore.restart')} run={restart} onCancel={onCancel} />
    </>
  );
}

type Checked = ReturnType<BackupCalls['audit.run']>;

function AuditResult({ isSound, seal, problems }: Checked): JSX.Element {
  const t = useWords();
  if (isSound)
    return (
      <p class="works" role="status" ref={(shown) => shown?.scrollIntoView({ block: 'center' })}>
        {t('setup.audit.isSound')}{' '}
        {seal && (
          <>
            {t('setup.audit.seal')} <code class="seal">{seal}</code>
          </>
        )}
      </p>
    );
  return (
    <>
      <Problem error={t('setup.audit.isAltered')} />
      <p class="lines quiet" lang="en">
        {problems.join('\n')}
      </p>
    </>
  );
}

export function Backup({ onDone }: SectionProps): JSX.Element {
  const { noLine } = useSetup();
  const [isRestoring, setRestoring] = useState(() => {
    const wasAsked = (isRestartedToRestore || hasDrafts('backup')) && noLine !== undefined;
    isRestartedToRestore = false;
    return wasAsked;
  });
  if (!isRestoring) return <Make onRestore={() => setRestoring(true)} />;
  return noLine ? <Restore onDone={onDone} /> : <Restart onCancel={() => setRestoring(false)} />;
}

function Make({ onRestore }: { onRestore(): void }): JSX.Element {
  const t = useWords();
  const [passphrase, setPassphrase] = useState('');
  const [made, setMade] = useState<{ name: string; isSound: boolean } | null>(null);
  const [checked, setChecked] = useState<Checked | null>(null);
  const { work, running, call } = useLongCalls({
    'backup.make'({ file, isSound }) {
      save(file);
      setMade({ name: file.name, isSound });
    },
    'audit.run': setChecked,
  });

  function afresh(start: () => Promise<void>): Promise<void> {
    setMade(null);
    setChecked(null);
    return start();
  }

  return (
    <>
      <p>{t('setup.backup.contents')}</p>
      <Field
        label={t('setup.backup.newPassphrase')}
        kind="address"
        maxLength={128}
        value={passphrase}
        onChange={setPassphrase}
      />
      <p role="status">
        {made
          ? t('setup.backup.made', { name: made.name })
          : t(passphrase ? 'setup.backup.withSecrets' : 'setup.backup.withoutSecrets')}
      </p>
      <WorkProgress state={running} />
      {running && <p class="quiet">{t('setup.work.goesOn')}</p>}
      {checked && <AuditResult {...checked} />}
      <WorkFooter
        work={work}
        label={t(running?.call === 'backup.make' ? 'setup.backup.making' : 'setup.backup.make')}
        run={() => afresh(() => call('backup.make', { passphrase }))}
        error={made?.isSound === false ? t('setup.backup.failsAudit') : null}
      >
        <button type="button" disabled={work.isBusy} onClick={onRestore}>
          {t('setup.backup.toRestore')}
        </button>
        <button
          type="button"
          disabled={work.isBusy}
          onClick={() => work.run(() => afresh(() => call('audit.run', {})))}
        >
          {t('setup.audit.run')}
        </button>
      </WorkFooter>
    </>
  );
}
