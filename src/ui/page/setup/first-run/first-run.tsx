/** The page of a line that has no settings yet. */
import type { JSX } from 'preact';
import { useLanguage } from '../../kit/words.tsx';
import { useSetup } from '../kit/context.ts';
import { Choice } from '../kit/fields.tsx';
import { TakeOwnership } from './take-ownership.tsx';
import { Wizard } from './wizard.tsx';
import './first-run.css';

export function FirstRun(): JSX.Element {
  const [{ t, choices, choose }, { session }] = [useLanguage(), useSetup()];
  const Screen = session?.role === 'supervisor' ? Wizard : TakeOwnership;
  return (
    <Screen>
      <Choice label={t('language')} value={t.language} options={choices} onChange={choose} />
    </Screen>
  );
}
