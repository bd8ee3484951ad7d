import { type ComponentChild, createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { About, PossibleAction, View } from '../../line-server/view.ts';
import type { Done, SendOptions } from './commands.ts';
import type { SignedIn } from './session.ts';

/** What every part of the page can see and do. */
export interface Page extends SignedIn {
  view: View;
  about: About;
  /** Whether records and reports may be shown. A line can be set to show them only after a sign-in. */
  mayRead: boolean;
  /** The actions that the line would accept now, and that the signed-in person's role allows. */
  possibleActions: PossibleAction[];
  /** The latest verdict came a short while ago. */
  isVerdictNew: boolean;
  /** Sends a command. If it is accepted, the page returns to the Line tab. If it is refused, the page shows why. */
  send(fields: object, options?: SendOptions): Promise<void>;
  /** The action that has just been carried out. */
  done: Done | null;
  /** Opens a sheet, or closes the open one if given null. */
  open(sheet: ComponentChild): void;
  /** Shows why a request has failed, or clears that notice if given null. */
  complain(error: unknown): void;
}

export const PageContext = createContext<Page | null>(null);

export function usePage(): Page {
  const page = useContext(PageContext);
  if (page === null) throw new Error('This part needs a live view.');
  return page;
}
