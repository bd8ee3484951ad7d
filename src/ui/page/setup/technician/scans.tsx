/** The screen that lists the latest scans as they come, with what the line made of each. */
import './technician.css';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { RecentScan } from '../../../setup/calls/technician.ts';
import { useWords, Waiting } from '../../kit/words.tsx';
import { useAsked } from '../kit/calls.ts';
import type { SectionProps } from '../kit/context.ts';
import { Footer } from '../kit/fields.tsx';

const EVERY_MS = 500;

const harmless = ['ok', 'retraced', 'found', 'replacement', 'waste'] as const;
const isHarmless = (verdict: string): verdict is (typeof harmless)[number] =>
  harmless.some((name) => name === verdict);

export function Scans(_props: SectionProps): JSX.Element {
  const t = useWords();
  const { answer, error } = useAsked('scans.recent', {}, { everyMs: EVERY_MS });
  const [frozen, setFrozen] = useState<RecentScan[] | null>(null);
  const scans = frozen ?? answer;
  if (!scans) return <Waiting error={error} />;
  return (
    <>
      {scans.length === 0 && <p>{t('setup.scans.nothingYet')}</p>}
      <ul class="entries">
        {scans.map(({ seq, time, text, verdict }) => (
          <li key={seq}>
            <time class="quiet">{t.time(time).slice(11)}</time>
            <code class="entry">{text.replaceAll(' ', '␣')}</code>
            {isHarmless(verdict) ? (
              <span class={`status ${verdict === 'ok' ? 'pass' : 'open'}`}>
                {t(`setup.scans.verdict.${verdict}`)}
              </span>
            ) : (
              <span class="status fail">{t.reason(verdict)}</span>
            )}
          </li>
        ))}
      </ul>
      <Footer>
        <button type="button" aria-pressed={frozen !== null} onClick={() => setFrozen(frozen ? null : scans)}>
          {t('setup.scans.freeze')}
        </button>
      </Footer>
    </>
  );
}
