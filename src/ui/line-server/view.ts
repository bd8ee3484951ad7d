/** What a page is told, and what it may ask of the line. Only types: the page imports this too. */

import type { Wording } from '../../../machines/message.ts';
import type { Captured, Lent } from '../../line/line.ts';
import type { Result } from '../../line/published.ts';
import type { LineState } from '../../line/state.ts';
import type { Health, VitalSigns } from '../../line/vitals.ts';
import type { Language } from '../../locales/words.ts';
import type { CommandName, Role } from '../../settings/roles.ts';
import type { Task } from '../guide/tasks.ts';
import type { NoLineReason, Request, SetupHost } from '../setup/api.ts';
import type { OrderProposal } from './order-proposal.ts';

/** An action that the statechart would take now, and what it would be about. */
export interface PossibleAction {
  action: CommandName;
  defect?: number;
  roll?: number;
  block?: number;
  /** The lane of its defect or roll. */
  lane?: number;
  all?: true;
}

export interface DemoView {
  pins: [name: string, pin: string][];
  plants: string[];
  /** What can be done at the simulated machine now. */
  hands: string[];
}

export interface View {
  state: LineState;
  isAlarm: boolean;
  /** Rises with each cause. A resume that gives it as `seenCauses` is refused once it has risen. */
  causeCount: number;
  /** Stickers a minute. */
  rate: number;
  /** How far along its run the roll is. */
  reach: number;
  /** The same for each lane, where the job has lanes. */
  laneReach?: number[] | undefined;
  /** The QC block that is passing, or that the line has stopped for. */
  block: { code: string; hasPassed: boolean }[];
  /** The actions that are possible now. */
  offers: PossibleAction[];
  /** What is to be done on the web about the open defects. */
  tasks: Task[];
  /** The next scan goes to the form for a new order. */
  isCapturing: boolean;
  hasMarkers: boolean;
  /** Null unless an order could be started now. */
  proposal: OrderProposal | null;
  /** The defects of this stop that have taken the place of an earlier one. */
  stillWrong: number[];
  /** What a code that is typed in begins with. */
  prefixes: { enumerated: string; newRoll: string };
  vitals: VitalSigns<Wording>;
  /** The last event on disk: when it rises, the history may have changed. */
  recorded: number;
  demo?: DemoView | undefined;
}

/** In the place of a view, while no line runs. */
export interface NoLine {
  noLine: NoLineReason;
  /** Why it could not start. */
  problem?: string;
}

/** What stays the same for as long as the controller runs. */
export interface About {
  line: string;
  version: string;
  language: Language;
  canSetUp?: boolean;
}

/** A beat. `at` is when it left the decision thread, by that thread's clock. `view` comes only when it has changed. */
export interface Beat<Seen = View> {
  at: number;
  about?: About;
  view?: Seen;
}

export interface Person {
  name: string;
  role: Role;
  may: CommandName[];
  /** Changes with the PIN, which ends the sessions that were opened with the old one. */
  key: string;
}

export type Session = Omit<Person, 'key'> & { token: string; idleMs: number };

/** The line, as the page's thread reaches it. */
export interface LineApi extends SetupHost {
  /** A call of the set-up that needs the scanner or the pins. */
  answerWithDevices(request: Request): Promise<unknown>;
  /** A supervisor is at work in the set-up. */
  noteVisit(): void;
  names(): Promise<string[]>;
  jobs(): Promise<string[]>;
  /** Gives the person, or the reason for a refusal. */
  signIn(name: string, pin: string): Promise<Person | Wording>;
  /** The same person as they are on file now, if they still are. */
  recall(person: Person): Promise<Person | null>;
  command(
    fields: Record<string, unknown>,
    role: Role | undefined,
    seenCauses: number | undefined,
  ): Promise<Result>;
  /** Waits for the next scan, and reads it as a code of that job. */
  capture(job: string, role: Role): Promise<Captured>;
  endCapture(): void;
  /** Gives the set-up the scans since `after`. */
  lendScanner(after: number | null): Lent;
  takeScannerBack(): void;
  /** Null where there is no line. */
  health(): Health | null;
  demo(control: string): boolean;
}
