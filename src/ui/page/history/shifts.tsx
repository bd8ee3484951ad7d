/** The sheet with the summaries of the shifts: this one, the last, and those of any day. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Icon } from '../kit/icons.tsx';
import { Sheet } from '../kit/sheet.tsx';
import { useWords } from '../kit/words.tsx';
import { usePage } from '../line/context.ts';
import { Downloads } from './downloads.tsx';

const DAY_MS = 86_400_000;
/** A date field passes through years such as 0020 while one is typed. */
const DAY = /^2\d{3}-\d\d-\d\d$/;

const daysAfter = (day: string, days: number): string =>
  new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);

export function Shifts(): JSX.Element {
  const t = useWords();
  const { about, open } = usePage();
  const [day, setDay] = useState(() => daysAfter(t.time(Date.now()).slice(0, 10), -1));
  const starts = [...new Set(about.shifts)].sort();
  const step = (days: number, label: string, icon: 'back' | 'forward'): JSX.Element => (
    <button type="button" aria-label={label} onClick={() => setDay(daysAfter(day, days))}>
      <Icon name={icon} />
    </button>
  );

  return (
    <Sheet title={t('shiftSummary')} onClose={() => open(null)}>
      <Downloads title={t('thisShift')} path="shift/now" />
      <Downloads title={t('lastShift')} path="shift/last" />
      <div class="day-choice">
        {step(-1, t('shifts.dayBefore'), 'back')}
        <label>
          {t('shifts.ofDay', { zone: about.timeZone })}
          <input
            type="date"
            value={day}
            onInput={({ currentTarget: { value } }) => DAY.test(value) && setDay(value)}
          />
        </label>
        {step(1, t('shifts.dayAfter'), 'forward')}
      </div>
      {starts.map((start, index) => (
        <Downloads
          key={start}
          title={`${day} ${start} – ${starts[(index + 1) % starts.length]}`}
          path={`shift/${day}T${start}`}
        />
      ))}
    </Sheet>
  );
}
