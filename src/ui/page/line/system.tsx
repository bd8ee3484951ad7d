/** The tab with the controller's health and its job. */

import type { JSX } from 'preact';
import { printable } from '../../../base/text.ts';
import type { Vital } from '../../../line/vitals.ts';
import { brakingOf } from '../../guide/braking.ts';
import type { View } from '../../line-server/view.ts';
import { useWords } from '../kit/words.tsx';
import { ActionButton } from './action-button.tsx';
import { usePage } from './context.ts';

const tones = { ok: 'pass', warning: 'warning', failed: 'fail', unused: 'open' } satisfies Record<
  Vital['status'],
  string
>;

/** The wiring and the clock are shown only when something is wrong with them. */
export function cautionsOf(vitals: View['vitals']): ('pins' | 'clock')[] {
  return (['pins', 'clock'] as const).filter((name) => vitals[name].status === 'warning');
}

export function System(): JSX.Element {
  const t = useWords();
  const { view, possibleActions } = usePage();
  const selectJob = possibleActions.find(({ action }) => action === 'select-job');
  const startOrder = possibleActions.find(({ action }) => action === 'start-order');
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the cards scroll, and a keyboard must be able to reach them.
    <section class="sheet cards" aria-label={t('health')} tabIndex={0}>
      {cautionsOf(view.vitals).map((name) => (
        <article key={name} aria-label={t(`vital.${name}`)}>
          <h2>{t(`vital.${name}`)}</h2>
          <span class="status warning">{t('health.warning')}</span>
          <p>{t(`caution.${name}`)}</p>
          {name === 'pins' && view.vitals.pins.note && <p>{t.say(view.vitals.pins.note)}</p>}
        </article>
      ))}
      {(['scanner', 'broker', 'disk'] as const).map((name) => {
        const { status, note, unsent, freeMb } = view.vitals[name];
        return (
          <article key={name} aria-label={t(name)}>
            <h2>{t(name)}</h2>
            <span class={`status ${tones[status]}`}>{t(`health.${status}`)}</span>
            {note && <p>{printable(t.say(note))}</p>}
            {unsent !== undefined && <p>{t('unsent', { count: unsent })}</p>}
            {freeMb !== undefined && <p>{t('free', { megabytes: t.number(freeMb) })}</p>}
          </article>
        );
      })}
      {view.state.table && (
        <article aria-label={t('table')}>
          <h2>{t('table')}</h2>
          {brakingOf(t, view.state.table).map((line) => (
            <p key={line}>{line}</p>
          ))}
        </article>
      )}
      <article aria-label={t('job')}>
        <h2>{t('job')}</h2>
        <b>{view.state.job}</b>
        {selectJob ? <ActionButton possible={selectJob} /> : <p>{t('jobWhen')}</p>}
        {startOrder && <ActionButton possible={startOrder} />}
      </article>
    </section>
  );
}
