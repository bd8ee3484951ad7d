import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { NoLine, View } from '../../../line-server/view.ts';
import type { SignedIn } from '../../line/session.ts';

/** What every part of the set-up can see and do. */
export interface SetupPage extends SignedIn {
  /** One of these two is there. */
  view: View | undefined;
  noLine: NoLine | undefined;
  /** Which part is open. It outlasts a restart of the controller. */
  section: string | null;
  show(section: string | null): void;
  showLine(): void;
}

/** A part of the set-up, in the menu or as a step of the first run. */
export interface SectionProps {
  onDone(): void;
}

export const SetupContext = createContext<SetupPage | null>(null);

export function useSetup(): SetupPage {
  const setup = useContext(SetupContext);
  if (setup === null) throw new Error('This part belongs in the set-up.');
  return setup;
}
