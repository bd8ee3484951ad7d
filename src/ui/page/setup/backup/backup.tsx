/** Makes a backup, and leads to restoring one. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { save, useAsk, useWork } from '../kit/calls.ts';
import { type SectionProps, useSetup } from '../kit/context.ts';
import { Field } from '../kit/fields.tsx';
import { useTexts } from '../kit/use-texts.ts';
import { WorkFooter } from '../kit/work-footer.tsx';
import { Restore } from './restore.tsx';
import { texts } from './texts.ts';

/** The screen is built anew when the controller restarts, and must then go on with the restore. */
let isRestartedToRestore = false;

function Restart({ onCancel }: { onCancel(): void }): JSX.Element {
  const [t, ask, work] = [useTexts(texts), useAsk(), useWork()];
  async function restart(): Promise<void> {
    await ask('restart', { into: 'setup' });
    isRestartedToRestore = true;
  }
  return (
    <>
      <p class="question">{t('needsRestart')}</p>
      <WorkFooter work={work} label={t('restart')} run={restart} onCancel={onCancel} />
    </>
  );
}

export function Backup({ onDone }: SectionProps): JSX.Element {
  const [t, ask, work] = [useTexts(texts), useAsk(), useWork()];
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
      <p>{t('holds')}</p>
      <Field
        label={t('newPassphrase')}
        kind="address"
        maxLength={128}
        value={passphrase}
        onChange={setPassphrase}
      />
      <p role="status">
        {made ? t('made', { name: made.name }) : t(passphrase ? 'withSecrets' : 'withoutSecrets')}
      </p>
      <WorkFooter
        work={work}
        label={t(work.isBusy ? 'making' : 'make')}
        run={make}
        error={made?.isSound === false ? t('unsound') : null}
      >
        <button type="button" disabled={work.isBusy} onClick={() => setRestoring(true)}>
          {t('toRestore')}
        </button>
      </WorkFooter>
    </>
  );
}
