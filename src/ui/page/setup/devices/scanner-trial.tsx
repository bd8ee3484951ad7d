/**
 * Tests a scanner and shows what it sends. If that can be decoded in several ways, it asks what is printed on the
 * sticker.
 */

import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Layout } from '../../../../codes/keyboard-layouts.ts';
import type { Reading, Sample, ScannerChoice } from '../../../setup/calls/devices.ts';
import { useWords } from '../../kit/words.tsx';
import { useAsk, useAsked, useWork } from '../kit/calls.ts';
import type { SectionProps } from '../kit/context.ts';
import { useSetup } from '../kit/context.ts';
import { Choice, Footer, Problem } from '../kit/fields.tsx';

/** The baud rates to try after a garbled scan, the commonest first. */
const SPEEDS = [9600, 115200, 19200, 38400, 57600, 4800, 2400];
const PARITIES = { none: 'N', even: 'E', odd: 'O' } as const;
const FRAMES = ([8, 7] as const).flatMap((dataBits) =>
  (['none', 'even', 'odd'] as const).map((parity) => ({
    dataBits,
    parity,
    name: `${dataBits}${PARITIES[parity]}`,
  })),
);

type Serial = ScannerChoice & { type: 'serial' };

function SerialPort({
  scanner,
  onChange,
}: {
  scanner: Serial;
  onChange(scanner: Serial): void;
}): JSX.Element {
  const t = useWords();
  const { baudRate = 9600, dataBits = 8, parity = 'none', stopBits = 1 } = scanner;
  const speeds = [...new Set([...SPEEDS, baudRate])].sort((a, b) => a - b);
  return (
    <div class="form">
      <Choice
        label={t('setup.scanner.speed')}
        value={baudRate}
        options={speeds.map((speed) => [speed, String(speed)])}
        onChange={(speed) => onChange({ ...scanner, baudRate: speed })}
      />
      <Choice
        label={t('setup.scanner.frame')}
        value={FRAMES.find((frame) => frame.dataBits === dataBits && frame.parity === parity)}
        options={FRAMES.map((frame) => [frame, `${frame.name}${stopBits}`])}
        onChange={(frame) =>
          frame && onChange({ ...scanner, dataBits: frame.dataBits, parity: frame.parity })
        }
      />
    </div>
  );
}

interface Props extends SectionProps {
  name: string;
  initial: ScannerChoice;
  /** This is the scanner that the settings have. */
  isPresent: boolean;
  onOther(): void;
}

export function ScannerTrial({ name, initial, isPresent, onOther, onDone }: Props): JSX.Element {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  const [scanner, setScanner] = useState(initial);
  const [sample, setSample] = useState<Sample | null>(null);
  const [picked, setPicked] = useState<{ text: string; layout?: Layout } | null>(null);
  const { stayIn } = useSetup();
  const [isFresh, setFresh] = useState(false);
  const { answer, error } = useAsked('devices.tryScanner', { scanner, isFresh }, { everyMs: 250 });
  const carried = isPresent ? [] : (answer?.carried ?? []);
  const fresh = answer?.sample;
  useEffect(() => {
    if (!fresh || fresh.id === sample?.id) return;
    setSample(fresh);
    stayIn();
    if (fresh.readings.length > 0 || scanner.type !== 'serial') return;
    const baudRate = SPEEDS[(SPEEDS.indexOf(scanner.baudRate ?? 9600) + 1) % SPEEDS.length];
    setScanner({ ...scanner, baudRate });
  }, [fresh?.id]);

  const readings = sample?.readings ?? [];
  const reading = readings.length === 1 ? readings[0] : readings.find(({ text }) => text === picked?.text);
  const layout = reading?.layouts.find((fitting) => fitting === picked?.layout) ?? reading?.layouts[0];
  const chosen = reading?.scanner ?? scanner;
  const countries = new Intl.DisplayNames([t.language], { type: 'region' });
  const endingOf = ({ scanner: { suffix } }: Reading): string =>
    t(suffix === 'none' ? 'setup.scanner.noSuffix' : 'setup.scanner.hasSuffix');
  const save = async (): Promise<void> => {
    await ask('devices.saveScanner', {
      scanner: chosen.type === 'hid' && layout ? { ...chosen, layout } : chosen,
      isFresh,
    });
    onDone();
  };
  return (
    <>
      {!sample && <p class="question">{t('setup.scanner.scanAnything')}</p>}
      <p class="quiet">{name}</p>
      <Problem
        error={error ?? (answer?.problem && `${t('setup.scanner.notConnected')} ${t.say(answer.problem)}`)}
      />
      {sample && (
        <p class="arrived" role="status">
          <span class="quiet">{t('setup.scanner.arrived')}</span> <b class="code">{sample.arrived}</b>
        </p>
      )}
      {sample && readings.length === 0 && (
        <Problem
          error={
            scanner.type === 'serial'
              ? t('setup.scanner.nextSpeed', { speed: String(scanner.baudRate ?? 9600) })
              : t('setup.scanner.garbled')
          }
        />
      )}
      {readings.length > 1 && (
        <>
          <p class="question">{t('setup.scanner.whichReading')}</p>
          <div class="device-list">
            {readings.map(({ text }) => (
              <button
                key={text}
                type="button"
                aria-pressed={text === reading?.text}
                onClick={() => setPicked({ text })}
              >
                <b class="code">{text}</b>
              </button>
            ))}
          </div>
        </>
      )}
      {reading && (
        <p>
          {t('setup.scanner.readAs')} <b class="code">{reading.text}</b>{' '}
          <span class="quiet">{endingOf(reading)}</span>
        </p>
      )}
      {reading && layout && reading.layouts.length > 1 && (
        <Choice
          label={t('setup.scanner.layout')}
          value={layout}
          options={reading.layouts.map((option) => [option, countries.of(option.toUpperCase()) ?? option])}
          onChange={(option) => setPicked({ text: reading.text, layout: option })}
        />
      )}
      {chosen.type === 'serial' && (
        <SerialPort
          scanner={chosen}
          onChange={(next) => {
            setSample(null);
            setScanner(next);
          }}
        />
      )}
      {carried.length > 0 && (
        <div class="draft-note">
          <p>
            {t('setup.scanner.carries', {
              items: carried.map((key) => t(`setup.scanner.carried.${key}`)).join(', '),
            })}
          </p>
          <button
            type="button"
            onClick={() => {
              setSample(null);
              setScanner(initial);
              setFresh(true);
            }}
          >
            {t('setup.scanner.dropCarried')}
          </button>
        </div>
      )}
      <Problem error={work.error} />
      <Footer>
        <button type="button" onClick={onOther}>
          {t('setup.scanner.otherScanner')}
        </button>
        <button
          type="button"
          class={reading && 'main'}
          disabled={work.isBusy || (readings.length > 1 && !reading)}
          onClick={() => work.run(save)}
        >
          {t(readings.length > 0 ? 'setup.save' : 'setup.scanner.saveUntried')}
        </button>
      </Footer>
    </>
  );
}
