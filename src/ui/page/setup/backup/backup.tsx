/** The screen that downloads a backup. It also leads to restoring one. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useWords } from '../../kit/words.tsx';
import { save, useAsk, useWork } from '../kit/calls.ts';
import { type SectionProps, useSetup } from '../kit/context.ts';
import { Field } from '../kit/fields.tsx';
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

export function Backup({ onDone }: SectionProps): JSX.Element {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  const { noLine } = useSetup();
  const [passphrase, setPassphrase] = useState('');
  const [made, setMade] = useState<{ name: string; isSound: boolean } | null>(null);
  const [isRestoring, setRestoring] = useState(() => {
    const wasAsked = isRestartedToRestore && noLine !== undefined;
    isRestartedToRestore = false;
    return wasAsked;
  });
  async function make(): Promise<void> {
    setMade(null);
    const { file, isSound } = await ask('backup.make', { passphrase });
    save(file);
    setMade({ name: file.name, isSound });
  }
  if (isRestoring)
    return noLine ? <Restore onDone={onDone} /> : <Restart onCancel={() => setRestoring(false)} />;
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
      <WorkFooter
        work={work}
        label={t(work.isBusy ? 'setup.backup.making' : 'setup.backup.make')}
        run={make}
        error={made?.isSound === false ? t('setup.backup.failsAudit') : null}
      >
        <button type="button" disabled={work.isBusy} onClick={() => setRestoring(true)}>
          {t('setup.backup.toRestore')}
        </button>
      </WorkFooter>
    </>
  );
}
