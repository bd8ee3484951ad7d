/** The Settings screen: a menu of the form's groups, and the whole file as text. */

import { withoutSecrets } from '../../../../base/secrets.ts';
import type { ShownSettings } from '../../../setup/calls/settings.ts';
import { useDraft, useOpenScreen } from '../../kit/drafts.ts';
import './technician.css';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useWords, Waiting } from '../../kit/words.tsx';
import { useAsk, useAsked, useWork } from '../kit/calls.ts';
import { type SectionProps, useSetup } from '../kit/context.ts';
import { Footer } from '../kit/fields.tsx';
import { WorkFooter } from '../kit/work-footer.tsx';
import { AddressTrial, GoBack } from './fall-back.tsx';
import { type Group, groups, SettingsForm } from './settings-form.tsx';

interface TextProps {
  label: string;
  file: Pick<ShownSettings, 'text' | 'version'>;
  /** Without this, the text is read-only. */
  onSave?(file: TextProps['file']): Promise<void>;
  onCancel(): void;
}

function FileText({ label, file, onSave, onCancel }: TextProps): JSX.Element {
  const [t, work] = [useWords(), useWork()];
  // The draft has the version that it began with. If the file has changed since, the save is refused and says so.
  const [draft, setDraft] = useDraft<TextProps['file'] | null>(
    'text',
    null,
    (kept) => kept && { ...kept, text: withoutSecrets(kept.text) },
  );
  const { text, version } = draft ?? file;
  return (
    <>
      <textarea
        class="file-text"
        aria-label={label}
        value={text}
        readOnly={!onSave}
        autocapitalize="off"
        spellcheck={false}
        onInput={({ currentTarget }) => setDraft({ text: currentTarget.value, version })}
      />
      {onSave ? (
        <WorkFooter
          work={work}
          label={t('setup.save')}
          run={() => onSave({ text, version })}
          isReady={text !== file.text}
          onCancel={onCancel}
        />
      ) : (
        <Footer>
          <button type="button" onClick={onCancel}>
            {t('dismiss')}
          </button>
        </Footer>
      )}
    </>
  );
}

export function Settings({ onDone }: SectionProps): JSX.Element {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  const { noLine } = useSetup();
  const { answer: shown, error, again } = useAsked('settings.read', {});
  const { fellBack, failedText } = useAsked('settings.fallBack', {}).answer ?? {};
  const [open, setOpen] = useOpenScreen<Group | 'file' | 'failed' | null>('group', null);
  // After a save, wait until the file has been read again. A form would otherwise open with the old values.
  const [stale, setStale] = useState<unknown>(null);
  if (!shown || shown === stale) return <Waiting error={error} />;
  const { version, values, problem } = shown;
  function close(): void {
    setOpen(null);
    setStale(shown);
    again();
  }
  if (open === 'failed')
    return (
      <FileText
        label={t('setup.fallBack.failedText')}
        file={{ text: failedText ?? '', version }}
        onCancel={close}
      />
    );
  if (open === 'file')
    return (
      <FileText
        label={t('setup.settings.group.file')}
        file={shown}
        onSave={(file) => ask('settings.write', file).then(close)}
        onCancel={close}
      />
    );
  if (open && values)
    return (
      <SettingsForm
        group={open}
        values={values}
        onSave={(changed) => ask('settings.set', { version, values: changed }).then(close)}
        onCancel={close}
      />
    );
  const reason = problem ?? fellBack?.why;
  return (
    <>
      {fellBack && !problem && <p>{t('setup.fallBack.notice')}</p>}
      {reason && <p class="reason">{t.say(reason)}</p>}
      {noLine && <GoBack />}
      <div class="choices menu">
        {[...(values ? groups : []), 'file' as const].map((group) => (
          <button key={group} type="button" onClick={() => setOpen(group)}>
            {t(`setup.settings.group.${group}`)}
          </button>
        ))}
        {failedText && (
          <button type="button" onClick={() => setOpen('failed')}>
            {t('setup.fallBack.failedText')}
          </button>
        )}
      </div>
      {shown.awaitsRestart && !problem && (
        <>
          <p role="status">{t('setup.settings.awaitsRestart')}</p>
          <AddressTrial />
          <WorkFooter
            work={work}
            label={t('setup.settings.restart')}
            run={() => ask('restart', { into: 'line' }).then(onDone)}
          />
        </>
      )}
    </>
  );
}
