/** The screen that chooses the scanner, either from those that are plugged in or by its address. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { FoundScanner, ScannerChoice } from '../../../setup/calls/devices.ts';
import { addressKeys } from '../../../setup/calls/devices.ts';
import { useDraft, useOpenScreen } from '../../kit/drafts.ts';
import { useWords } from '../../kit/words.tsx';
import { useAsked } from '../kit/calls.ts';
import type { SectionProps } from '../kit/context.ts';
import { Choice, Field, Footer, Problem } from '../kit/fields.tsx';
import { ScannerTrial } from './scanner-trial.tsx';
import { useNoTyping } from './use-no-typing.ts';
import './devices.css';

const LOOK_EVERY_MS = 2000;
const MAX_PORT = 65_535;

const addressOf = (scanner: ScannerChoice): string => JSON.stringify(scanner, ['type', ...addressKeys]);

function describeAddress(scanner: ScannerChoice): string {
  if (scanner.type === 'hid') return 'USB';
  if (scanner.type === 'serial') return scanner.path;
  return scanner.listen ? `${scanner.from} → ${scanner.listen}` : `${scanner.host}:${scanner.port}`;
}

interface AddressProps {
  present: ScannerChoice;
  onChoose(scanner: ScannerChoice | null): void;
}

function Address({ present, onChoose }: AddressProps): JSX.Element {
  const t = useWords();
  const tcp = present.type === 'tcp' ? present : undefined;
  const [way, setWay] = useDraft('way', tcp?.listen ? 'listen' : 'connect');
  const [host, setHost] = useDraft('host', tcp?.from ?? tcp?.host ?? '');
  const [port, setPort] = useDraft('port', String(tcp?.listen ?? tcp?.port ?? ''));
  const [path, setPath] = useDraft('path', present.type === 'serial' ? present.path : '/dev/serial0');
  const network =
    way === 'listen'
      ? { listen: Number(port), from: host.trim() }
      : { host: host.trim(), port: Number(port) };
  const ways = [
    ['connect', t('setup.scanner.callsReader')],
    ['listen', t('setup.scanner.readerCalls')],
    ['serial', t('setup.scanner.mode.serial')],
  ] as const;
  return (
    <>
      <Choice<string> label={t('setup.scanner.connection')} value={way} options={ways} onChange={setWay} />
      {way === 'serial' ? (
        <Field
          label={t('setup.scanner.path')}
          kind="address"
          maxLength={1024}
          value={path}
          onChange={setPath}
        />
      ) : (
        <div class="form">
          <Field
            label={t('setup.scanner.readerAddress')}
            kind="address"
            maxLength={255}
            value={host}
            onChange={setHost}
          />
          <Field
            label={t('setup.scanner.port')}
            kind="digits"
            note={t('range', { first: 1, last: MAX_PORT })}
            maxLength={5}
            value={port}
            onChange={setPort}
          />
        </div>
      )}
      <Footer>
        <button type="button" onClick={() => onChoose(null)}>
          {t('setup.scanner.otherScanner')}
        </button>
        <button
          type="button"
          class="main"
          disabled={way === 'serial' ? !path : !host || !(Number(port) >= 1 && Number(port) <= MAX_PORT)}
          onClick={() => onChoose(way === 'serial' ? { type: 'serial', path } : { type: 'tcp', ...network })}
        >
          {t('setup.scanner.connectNow')}
        </button>
      </Footer>
    </>
  );
}

function Chooser({
  present,
  found,
  onDone,
}: SectionProps & { present: ScannerChoice; found: FoundScanner[] }): JSX.Element {
  const t = useWords();
  const isChosen = present.type !== 'hid' || present.vendorId !== undefined;
  const [step, setStep] = useOpenScreen<ScannerChoice | 'list' | 'address'>(
    'step',
    isChosen ? present : (found.length === 1 && found[0]?.scanner) || 'list',
  );
  const choose = (scanner: ScannerChoice | null): void =>
    setStep(scanner && addressOf(scanner) === addressOf(present) ? present : (scanner ?? 'list'));
  if (step === 'address') return <Address present={present} onChoose={choose} />;
  if (step !== 'list') {
    const name =
      found.find(({ scanner }) => addressOf(scanner) === addressOf(step))?.name ?? describeAddress(step);
    return (
      <ScannerTrial
        name={name}
        initial={step}
        isPresent={addressOf(step) === addressOf(present)}
        onOther={() => setStep('list')}
        onDone={onDone}
      />
    );
  }
  return (
    <>
      <p class="question">{t(found.length > 0 ? 'setup.scanner.whichScanner' : 'setup.scanner.noneFound')}</p>
      <div class="device-list">
        {found.map(({ name, modes, scanner }) => (
          <button key={addressOf(scanner)} type="button" onClick={() => choose(scanner)}>
            {name} <small>{modes.map((mode) => t(`setup.scanner.mode.${mode}`)).join(', ')}</small>
          </button>
        ))}
        <button type="button" onClick={() => setStep('address')}>
          {t('setup.scanner.giveAddress')}
        </button>
      </div>
    </>
  );
}

export function Scanner({ onDone }: SectionProps): JSX.Element {
  const { answer, error } = useAsked('devices.scanners', {}, { everyMs: LOOK_EVERY_MS });
  // The last answer is kept, so that one failed request does not clear what has been typed.
  const [known, setKnown] = useState(answer);
  if (answer && answer !== known) setKnown(answer);
  useNoTyping();
  return known ? <Chooser {...known} onDone={onDone} /> : <Problem error={error} />;
}
