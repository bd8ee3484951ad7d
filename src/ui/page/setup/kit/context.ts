import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { NoLine, View } from '../../../line-server/view.ts';
import type { SignedIn } from '../../line/session.ts';

/** What every part of the set-up can see and do. */
export interface SetupPage extends SignedIn {
  /** `view` is set while a line runs, and `noLine` otherwise. */
  view: View | undefined;
  noLine: NoLine | undefined;
  /** The part of the set-up that is open. It stays open when the controller restarts. */
  section: string | null;
  show(section: string | null): void;
  showLine(): void;
}

/** The props of a part of the set-up, which is opened from the menu or as a step of the first run. */
export interface SectionProps {
  onDone(): void;
}

export const SetupContext = createContext<SetupPage | null>(null);

export function useSetup(): SetupPage {
  const setup = useContext(SetupContext);
  if (setup === null) throw new Error('This part belongs in the set-up.');
  return setup;
}
