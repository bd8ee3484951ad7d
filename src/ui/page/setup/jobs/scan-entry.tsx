import type { JSX } from 'preact';
import { isMessage } from '../../../../../machines/message.ts';
import { MAX_CODE_LENGTH, type Scan } from '../../../../codes/scan.ts';
import { useDraft } from '../../kit/drafts.ts';
import { complaint, useWords } from '../../kit/words.tsx';
import { useScans } from '../devices/use-scans.ts';
import { Field } from '../kit/fields.tsx';

/** Takes codes that are scanned, and codes that are typed. */
export function ScanEntry({ onScan }: { onScan(scan: Scan): void }): JSX.Element {
  const t = useWords();
  const [typed, setTyped] = useDraft('code', '');
  const { error, isListening } = useScans(onScan);
  function add(): void {
    if (typed !== '') onScan({ text: typed });
    setTyped('');
  }
  return (
    <>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: it only passes the field's Enter on to the button. */}
      <div
        class="entry"
        data-listening={isListening}
        onKeyDown={({ key, target }) => key === 'Enter' && target instanceof HTMLInputElement && add()}
      >
        <Field label={t('jobs.typeCode')} value={typed} onChange={setTyped} maxLength={MAX_CODE_LENGTH} />
        <button type="button" disabled={typed === ''} onClick={add}>
          {t('jobs.addCode')}
        </button>
      </div>
      {!!error && <p class="quiet">{isMessage(error) ? t.say(error) : complaint(t, error)}</p>}
    </>
  );
}
