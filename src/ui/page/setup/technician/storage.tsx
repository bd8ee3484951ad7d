/** The screen that shows what takes up the card, and deletes what the line no longer needs. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Words } from '../../../../locales/words.ts';
import type { Disposable } from '../../../setup/calls/storage.ts';
import { useWords, Waiting } from '../../kit/words.tsx';
import { useAsk, useAsked } from '../kit/calls.ts';
import { Confirm } from '../kit/confirm.tsx';
import type { SectionProps } from '../kit/context.ts';

const sizeOf = (t: Words, bytes: number): string => `${t.number(Math.round(bytes / 1e5) / 10)} MB`;

const nameOf = (t: Words, { kind, name, time }: Disposable): string =>
  t(`setup.storage.kind.${kind}`, { name, time: t.time(time).slice(0, -3) });

export function Storage(_props: SectionProps): JSX.Element {
  const [t, ask] = [useWords(), useAsk()];
  const { answer, error, again } = useAsked('storage.read', {});
  const [chosen, choose] = useState<Disposable | null>(null);
  if (!answer) return <Waiting error={error} />;
  const { totalBytes, freeBytes, journalBytes, keptListBytes, disposable } = answer;

  function close(): void {
    choose(null);
    again();
  }

  if (chosen)
    return (
      <Confirm
        question={t('setup.storage.confirm', { what: nameOf(t, chosen), size: sizeOf(t, chosen.bytes) })}
        consequences={[t(`setup.storage.follows.${chosen.kind}`)]}
        label={t('setup.storage.delete')}
        run={() => ask('storage.free', { kind: chosen.kind, name: chosen.name }).then(close)}
        onCancel={close}
      />
    );

  const ownBytes = disposable.reduce((sum, { bytes }) => sum + bytes, journalBytes + keptListBytes);
  const kept = [
    ['journal', journalBytes],
    ['keptLists', keptListBytes],
    ['others', Math.max(0, totalBytes - freeBytes - ownBytes)],
  ] as const;
  const room = t('setup.storage.free', { free: sizeOf(t, freeBytes), total: sizeOf(t, totalBytes) });
  return (
    <>
      <div class="work-progress">
        <p>
          <b>{room}</b>
        </p>
        <progress aria-label={room} value={totalBytes - freeBytes} max={totalBytes} />
      </div>
      <ul class="entries storage">
        {disposable.map((entry) => (
          <li key={entry.name}>
            <span class="entry">{nameOf(t, entry)}</span>
            <b>{sizeOf(t, entry.bytes)}</b>
            <button type="button" onClick={() => choose(entry)}>
              {t('setup.storage.delete')}
            </button>
          </li>
        ))}
        {kept.map(([name, bytes]) => (
          <li key={name}>
            <span class="entry">{t(`setup.storage.${name}`)}</span>
            <b>{sizeOf(t, bytes)}</b>
          </li>
        ))}
      </ul>
      <p class="quiet">{t('setup.storage.journalHint')}</p>
    </>
  );
}
