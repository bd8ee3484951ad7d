/**
 * The steps of taking ownership that a new line and a running line share: typing the set-up code, and creating the
 * first supervisor.
 */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type OwnershipCalls, SETUP_CODE_DIGITS } from '../../../setup/calls/first-run.ts';
import { useWords, Waiting } from '../../kit/words.tsx';
import { useAsk, useAsked, useWork } from '../kit/calls.ts';
import { useSetup } from '../kit/context.ts';
import { Frame } from './frame.tsx';
import { Prompt } from './prompt.tsx';

const WATCH_MS = 500;
const PIN_LENGTH: [number, number] = [4, 12];

const questions = {
  name: 'setup.firstRun.yourName',
  pin: 'setup.firstRun.choosePin',
  pinAgain: 'setup.firstRun.pinAgain',
} as const;

/** This browser's secret. The controller ties the proof of being at the line to it. */
const ticket = [...crypto.getRandomValues(new Uint8Array(16))]
  .map((byte) => byte.toString(16).padStart(2, '0'))
  .join('');

type Watched = ReturnType<OwnershipCalls['claim.watch']>;

export function useOwnership(): { state: Watched | undefined; error: unknown; again(): void } {
  const { answer, error, again } = useAsked('claim.watch', { ticket }, { everyMs: WATCH_MS });
  // The last answer is kept, so that one failed request does not clear what is being typed.
  const [state, setState] = useState(answer);
  if (answer && answer !== state) setState(answer);
  return { state, error, again };
}

export function Code({
  title,
  onBack,
  onProven,
}: {
  title: string;
  onBack(): void;
  onProven(): void;
}): JSX.Element {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  return (
    <Frame title={title} onBack={onBack}>
      <Prompt
        label={t('setup.firstRun.code')}
        kind="digits"
        length={[SETUP_CODE_DIGITS, SETUP_CODE_DIGITS]}
        hint={t('setup.firstRun.whereCodeIs')}
        error={work.error}
        onEnter={(code) => work.run(() => ask('claim.code', { ticket, code }).then(onProven))}
      />
    </Frame>
  );
}

interface SupervisorProps {
  onSending(isSending: boolean): void;
  onSignedIn?(): void;
}

export function FirstSupervisor({ onSending, onSignedIn }: SupervisorProps): JSX.Element {
  const [t, ask, { signIn }] = [useWords(), useAsk(), useSetup()];
  const [asked, setAsked] = useState<'name' | 'pin' | 'pinAgain' | 'nothing'>('name');
  const [[name, pin], setAnswers] = useState(['', '']);
  const [error, setError] = useState<unknown>(null);
  function go(next: typeof asked, why: unknown = null): void {
    setAsked(next);
    setError(why);
    onSending(next === 'nothing');
  }
  function onEnter(text: string): void {
    if (asked !== 'pinAgain') {
      setAnswers(asked === 'name' ? [text.trim(), ''] : [name, text]);
      go(asked === 'name' ? 'pin' : 'pinAgain');
    } else if (text !== pin) go('pin', t('setup.firstRun.pinsDiffer'));
    else {
      go('nothing');
      ask('claim.supervisor', { ticket, name, pin })
        .then(() => signIn(name, pin))
        .then(onSignedIn)
        .catch((why: unknown) => go('name', why));
    }
  }
  return (
    <Frame
      title={t('setup.firstRun.supervisor')}
      onBack={asked.startsWith('pin') ? () => go('name') : undefined}
    >
      {asked === 'nothing' ? (
        <Waiting />
      ) : (
        <Prompt
          key={asked}
          label={t(questions[asked])}
          error={error}
          onEnter={onEnter}
          {...(asked === 'name'
            ? { kind: 'name', length: [1, 64], initial: name }
            : { kind: 'pin', length: PIN_LENGTH, hint: t('setup.firstRun.pinHint', { name }) })}
        />
      )}
    </Frame>
  );
}
