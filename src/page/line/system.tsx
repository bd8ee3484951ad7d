import type { JSX } from 'preact';
import type { Vital } from '../../controller/vitals.ts';
import { printable } from '../../text.ts';
import { useWords } from '../kit/words.tsx';
import { OfferButton } from './actions.tsx';
import { usePage } from './context.ts';

const tones = { ok: 'pass', warning: 'warning', failed: 'fail', unused: 'open' } satisfies Record<
  Vital['status'],
  string
>;

export function System(): JSX.Element {
  const t = useWords();
  const { view, offers } = usePage();
  const selectJob = offers.find(({ action }) => action === 'select-job');
  return (
    <section class="sheet cards" aria-label={t('health')}>
      {(['scanner', 'broker', 'disk'] as const).map((name) => {
        const { status, note, unsent, freeMb } = view.vitals[name];
        return (
          <article key={name} aria-label={t(name)}>
            <h2>{t(name)}</h2>
            <span class={`status ${tones[status]}`}>{t(`health.${status}`)}</span>
            {note && <p lang="en">{printable(note)}</p>}
            {unsent !== undefined && <p>{t('unsent', { count: t.number(unsent) })}</p>}
            {freeMb !== undefined && <p>{t('free', { megabytes: t.number(freeMb) })}</p>}
          </article>
        );
      })}
      <article aria-label={t('job')}>
        <h2>{t('job')}</h2>
        <b>{view.state.job}</b>
        {selectJob ? <OfferButton offer={selectJob} /> : <p>{t('jobWhen')}</p>}
      </article>
    </section>
  );
}
