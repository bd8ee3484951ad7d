/** The sheet on which a user picks their name and enters their PIN. */
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { useAnswer } from '../kit/api.ts';
import { Keypad, submitting } from '../kit/keypad.tsx';
import { Sheet } from '../kit/sheet.tsx';
import { complaint, useChoice, useWords, Waiting } from '../kit/words.tsx';
import { NoUsers } from '../setup/first-run/no-users.tsx';
import type { SignedIn } from './session.ts';

const [SHORTEST_PIN, LONGEST_PIN] = [4, 12];

export function SignIn({ signIn, onClose }: Pick<SignedIn, 'signIn'> & { onClose(): void }): JSX.Element {
  const t = useWords();
  const { answer: names, error } = useAnswer<string[]>('names');
  const [chosen, choose] = useChoice('name');
  const [pin, setPin] = useState('');
  const [refusal, setRefusal] = useState<unknown>(null);
  const field = useRef<HTMLInputElement>(null);
  const name = names?.length === 1 ? names[0] : names?.find((user) => user === chosen);

  function edit(change: (text: string) => string): void {
    setRefusal(null);
    setPin((text) => change(text).replace(/\D/g, '').slice(0, LONGEST_PIN));
  }
  function submit(): void {
    setPin('');
    signIn(name ?? '', pin).then(onClose, setRefusal);
  }
  function pick(user: string): void {
    choose(user);
    // Focus the field only if there is a mouse. On a phone, the focus would bring up a keyboard over the keypad.
    if (matchMedia('(pointer: fine)').matches) field.current?.focus();
  }
  if (names?.length === 0) return <NoUsers onClose={onClose} />;
  return (
    <Sheet title={t('do.sign-in')} onClose={onClose}>
      {!names && <Waiting error={error} />}
      {names && (
        <form class="keyed" onSubmit={submitting(submit)}>
          <div class="fields">
            <fieldset class="choices names" aria-label={t('name')}>
              {names.map((user) => (
                <button key={user} type="button" aria-pressed={user === name} onClick={() => pick(user)}>
                  {user}
                </button>
              ))}
            </fieldset>
            {refusal !== null && (
              <p class="problem" role="alert">
                {complaint(t, refusal)}
              </p>
            )}
            <label class="active">
              {t('pin')}
              <input
                ref={field}
                class="secret"
                inputMode="none"
                autocomplete="off"
                value={pin}
                onInput={({ currentTarget: { value } }) => edit(() => value)}
              />
            </label>
          </div>
          <Keypad
            onEdit={edit}
            submit={t('confirm')}
            canSubmit={name !== undefined && pin.length >= SHORTEST_PIN}
          />
        </form>
      )}
    </Sheet>
  );
}
