/** The screen that lists every output and input with its pin, and saves them. */

import type { JSX } from 'preact';
import type { PinSettings } from '../../../../settings/gpio-schema.ts';
import type { PinsNow } from '../../../setup/calls/devices.ts';
import { useDraft, useOpenScreen } from '../../kit/drafts.ts';
import { useWords } from '../../kit/words.tsx';
import { useAsk, useAsked, useWork } from '../kit/calls.ts';
import type { SectionProps } from '../kit/context.ts';
import { Problem } from '../kit/fields.tsx';
import { WorkFooter } from '../kit/work-footer.tsx';
import { MarkingDeviceEditor, TableEditor } from './distances.tsx';
import { PinEditor, RunWarnings } from './pin-editor.tsx';
import { headerPinOf } from './pin-header.tsx';
import './devices.css';

function PinList({ now, onDone }: SectionProps & { now: PinsNow }): JSX.Element {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  const { uses, chipProblem, hasHeader } = now;
  const [pins, setPins] = useDraft('pins', now.pins);
  const [driver, setDriver] = useDraft('driver', chipProblem ? 'simulated' : now.driver);
  const [open, setOpen] = useOpenScreen<PinsNow['uses'][number] | null>('pin', null);
  const [table, setTable] = useDraft('table', now.table);
  const [marker, setMarker] = useDraft('marker', now.marker);
  const [measuring, setMeasuring] = useOpenScreen<'table' | 'marker' | null>('distances', null);
  const isReal = driver === 'onoff';
  if (measuring === 'table')
    return (
      <TableEditor
        initial={table}
        onDone={(next) => {
          setTable(next);
          setMeasuring(null);
        }}
      />
    );
  if (measuring === 'marker')
    return (
      <MarkingDeviceEditor
        initial={marker}
        onDone={(next) => {
          setMarker(next);
          setMeasuring(null);
        }}
      />
    );
  if (open)
    return (
      <PinEditor
        {...open}
        initial={pins[open.name]}
        saved={now.pins[open.name]}
        hasHeader={hasHeader}
        isReal={isReal}
        taken={uses.flatMap(({ name }) => (name === open.name ? [] : (pins[name]?.pin ?? [])))}
        onDone={(pin) => {
          setPins({ ...pins, [open.name]: pin });
          setOpen(null);
          if (open.name === 'mark' && pin) setMeasuring('marker');
        }}
      />
    );

  const wiringOf = ({ pin, activeLow }: PinSettings): string =>
    `${hasHeader ? t('setup.pins.gpioAndHeaderPin', { pin, headerPin: headerPinOf(pin) }) : `GPIO${pin}`}, ${t(activeLow ? 'setup.pins.onLow' : 'setup.pins.onHigh')}`;
  const save = async (): Promise<void> => {
    await ask('devices.savePins', { driver, pins, marker, table });
    onDone();
  };
  return (
    <>
      {!isReal && (
        <p class="pin-caution" title={chipProblem ? t.say(chipProblem) : undefined}>
          {chipProblem && `${t('setup.pins.noChip')} `}
          {t('setup.pins.simulated')}
        </p>
      )}
      {isReal && pins.run && <RunWarnings run={pins.run} saved={now.pins.run} />}
      <div class="device-list">
        {uses.map((use) => {
          const pin = pins[use.name];
          return (
            <button key={use.name} type="button" class={pin && 'wired'} onClick={() => setOpen(use)}>
              {t(`setup.pinName.${use.name}`)} <small>{pin ? wiringOf(pin) : t('setup.pins.unused')}</small>
            </button>
          );
        })}
        <button type="button" class={table ? 'wired' : undefined} onClick={() => setMeasuring('table')}>
          {t('setup.pins.table')}{' '}
          <small>
            {table ? t('setup.pins.pastScanner', { count: table.distance }) : t('setup.pins.unused')}
          </small>
        </button>
      </div>
      <WorkFooter work={work} label={t(isReal ? 'setup.save' : 'setup.pins.useSimulated')} run={save}>
        {!isReal && !chipProblem && (
          <button type="button" onClick={() => setDriver('onoff')}>
            {t('setup.pins.useReal')}
          </button>
        )}
      </WorkFooter>
    </>
  );
}

export function Pins({ onDone }: SectionProps): JSX.Element {
  const { answer, error } = useAsked('devices.pins', {});
  return answer ? <PinList now={answer} onDone={onDone} /> : <Problem error={error} />;
}
