/** The screen that compares the controller's clock with the browser's, and sets it. */
import './technician.css';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { useWords, Waiting } from '../../kit/words.tsx';
import { useAsk, useAsked, useWork } from '../kit/calls.ts';
import type { SectionProps } from '../kit/context.ts';
import { Field } from '../kit/fields.tsx';
import { WorkFooter } from '../kit/work-footer.tsx';

const EVERY_MS = 1000;
const AGREE_MS = 5000;

/** The Swedish format is used because it gives `2030-01-31 14:05:00`, as the reports do. */
const shownIn = (timeZone: string, time: number): string => new Date(time).toLocaleString('sv', { timeZone });

/** The moment at which clocks in that zone show this day (YYYYMMDD) and time (HHMM). Null if they never do. */
function timeOf(timeZone: string, day: string, hour: string): number | null {
  const typed = `${day}${hour}`.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)$/, '$1-$2-$3 $4:$5:00');
  const asUtc = (shown: string): number => Date.parse(`${shown.replace(' ', 'T')}Z`);
  if (Number.isNaN(asUtc(typed))) return null;
  const corrected = (guess: number): number => guess + asUtc(typed) - asUtc(shownIn(timeZone, guess));
  // The guess is corrected twice, since summer time may begin between the first guess and the right moment.
  const time = corrected(corrected(asUtc(typed)));
  return shownIn(timeZone, time) === typed ? time : null;
}

export function Clock(_props: SectionProps): JSX.Element {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  const { answer, error } = useAsked('clock.read', {}, { everyMs: EVERY_MS });
  const browserTime = useMemo(() => Date.now(), [answer]);
  // On the line's own screen, the browser has the same wrong clock as the controller, so the time must be typed.
  const [[day, setDay], [hour, setHour]] = [useState(''), useState('')];
  if (!answer) return <Waiting error={error} />;
  const { time, timeZone, isSynchronised, canSet } = answer;
  const [apartMs, isTyped] = [Math.abs(time - browserTime), day + hour !== ''];
  async function set(): Promise<void> {
    const next = isTyped ? timeOf(timeZone, day, hour) : Date.now();
    if (next === null) return Promise.reject(t('setup.clock.badTime'));
    await ask('clock.set', { time: next });
    setDay('');
    setHour('');
  }
  return (
    <>
      <div class="form clocks">
        <p>
          {t('setup.clock.controllerTime')} <b>{shownIn(timeZone, time)}</b>
        </p>
        <p>
          {t('setup.clock.deviceTime')} <b>{shownIn(timeZone, browserTime)}</b>
        </p>
      </div>
      <p>
        {apartMs < AGREE_MS ? t('setup.clock.agree') : t('setup.clock.apart', { time: t.duration(apartMs) })}{' '}
        {t('setup.clock.inZone', { zone: timeZone })}{' '}
        {t(isSynchronised ? 'setup.clock.synchronised' : 'setup.clock.notSynchronised')}{' '}
        {!isSynchronised && !canSet && t('setup.clock.cannotSet')}
      </p>
      {!isSynchronised && canSet && (
        <>
          <div class="form">
            <Field label={t('setup.clock.day')} kind="digits" value={day} onChange={setDay} maxLength={8} />
            <Field
              label={t('setup.clock.hour')}
              kind="digits"
              value={hour}
              onChange={setHour}
              maxLength={4}
            />
          </div>
          <WorkFooter
            work={work}
            label={t(isTyped ? 'setup.clock.setTyped' : 'setup.clock.takeDeviceTime')}
            run={set}
          />
        </>
      )}
    </>
  );
}
