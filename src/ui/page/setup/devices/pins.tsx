/** Every output and input, with the pin that it has. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { PinSettings } from '../../../../settings/gpio-schema.ts';
import type { PinsNow } from '../../../setup/calls/devices.ts';
import { useAsk, useAsked, useWork } from '../kit/calls.ts';
import type { SectionProps } from '../kit/context.ts';
import { Problem } from '../kit/fields.tsx';
import { useTexts } from '../kit/use-texts.ts';
import { WorkFooter } from '../kit/work-footer.tsx';
import { MarkerEditor, TableEditor } from './distances.tsx';
import { PinEditor, RunWarnings } from './pin-editor.tsx';
import { placeOf } from './pin-header.tsx';
import { pinNames, texts } from './texts.ts';
import './devices.css';

function PinList({ now, onDone }: SectionProps & { now: PinsNow }): JSX.Element {
  const [t, nameOf, ask, work] = [useTexts(texts), useTexts(pinNames), useAsk(), useWork()];
  const { uses, chipProblem, hasHeader } = now;
  const [pins, setPins] = useState(now.pins);
  const [driver, setDriver] = useState(chipProblem ? 'simulated' : now.driver);
  const [open, setOpen] = useState<PinsNow['uses'][number] | null>(null);
  const [table, setTable] = useState(now.table);
  const [marker, setMarker] = useState(now.marker);
  const [measuring, setMeasuring] = useState<'table' | 'marker' | null>(null);
  const isReal = driver === 'onoff';
  if (measuring === 'table')
    return (
      <TableEditor
        first={table}
        onDone={(next) => {
          setTable(next);
          setMeasuring(null);
        }}
      />
    );
  if (measuring === 'marker')
    return (
      <MarkerEditor
        first={marker}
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
        first={pins[open.name]}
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
    `${hasHeader ? t('pinAt', { pin, place: placeOf(pin) }) : `GPIO${pin}`}, ${t(activeLow ? 'onLow' : 'onHigh')}`;
  const save = async (): Promise<void> => {
    await ask('devices.savePins', { driver, pins, marker, table });
    onDone();
  };
  return (
    <>
      {!isReal && (
        <p class="pin-caution" title={chipProblem ?? undefined}>
          {chipProblem && `${t('noChip')} `}
          {t('simulated')}
        </p>
      )}
      {isReal && pins.run && <RunWarnings run={pins.run} saved={now.pins.run} />}
      <div class="device-list">
        {uses.map((use) => {
          const pin = pins[use.name];
          return (
            <button key={use.name} type="button" class={pin && 'wired'} onClick={() => setOpen(use)}>
              {nameOf(use.name)} <small>{pin ? wiringOf(pin) : t('unused')}</small>
            </button>
          );
        })}
        <button type="button" class={table ? 'wired' : undefined} onClick={() => setMeasuring('table')}>
          {t('table')} <small>{table ? t('pastScanner', { count: table.distance }) : t('unused')}</small>
        </button>
      </div>
      <WorkFooter work={work} label={t(isReal ? 'save' : 'useSimulated')} run={save}>
        {!isReal && !chipProblem && (
          <button type="button" onClick={() => setDriver('onoff')}>
            {t('useReal')}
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
