import type { JSX } from 'preact';
import type { Reason } from '../../../../machines/job/reasons.ts';
import type { LabelId } from '../../../../machines/message.ts';
import { nextStepOf } from '../../guide/next-step.ts';
import type { DemoView } from '../../line-server/view.ts';
import { request } from '../kit/api.ts';
import { useWords } from '../kit/words.tsx';
import { type Page, usePage } from './context.ts';

function tipOf({ view: { state, tasks, demo }, session }: Page): LabelId {
  if (state.stop === null) return 'tip.plant';
  const step = nextStepOf(state, tasks);
  if (step?.is === 'wait' || step?.is === 'windBack' || step?.is === 'toTable') return 'tip.wind';
  if (session === null) return 'tip.signIn';
  if (step?.is === 'duplicateReel' || step?.is === 'earlyReel') return 'tip.reel';
  if (step?.is === 'newOrder') return 'tip.order';
  if (demo?.hands.includes('repair')) return 'tip.repair';
  return step?.is === 'repair' ? 'tip.tap' : 'tip.resume';
}

/**
 * The controls of the demo's simulated machine. They are shown beside the page, which is the same as on a real line.
 */
export function Demo({ demo }: { demo: DemoView }): JSX.Element {
  const t = useWords();
  const page = usePage();
  const act = (control: string): unknown => request('demo', { body: { control } }).catch(page.complain);
  return (
    <aside class="demo" aria-label={t('demo')}>
      <h2>{t('demo')}</h2>
      <p class="tip" aria-live="polite">
        {t(tipOf(page))}
      </p>
      <h3>{t('plantIn')}</h3>
      <div>
        {demo.plants.map((name) => (
          <button key={name} type="button" onClick={() => act(name)}>
            {t.reason(name as Reason)}
          </button>
        ))}
      </div>
      {demo.reels.length > 0 && (
        <>
          <h3>{t('mountReel')}</h3>
          <div>
            {demo.reels.map(([name, isPossible]) => (
              <button key={name} type="button" disabled={!isPossible} onClick={() => act(name)}>
                {t.named('mount', name)}
              </button>
            ))}
          </div>
        </>
      )}
      <h3>{t('hands')}</h3>
      <div>
        {['rewind', 'repair', 'back', 'forward'].map((name) => (
          <button key={name} type="button" disabled={!demo.hands.includes(name)} onClick={() => act(name)}>
            {t.named('hand', name)}
          </button>
        ))}
      </div>
      <h3>{t('pin')}</h3>
      <p>{demo.pins.map((pair) => pair.join('\u00a0')).join(' · ')}</p>
    </aside>
  );
}
