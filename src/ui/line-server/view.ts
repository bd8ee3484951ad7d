/**
 * What the page is told about the line, and what it may ask of it. This file holds only types, as the page imports it.
 */

import type { Filled } from '../../../machines/actions/offers.ts';
import type { CommandName } from '../../../machines/actions/table.ts';
import type { Message } from '../../../machines/message.ts';
import type { Context } from '../../../machines/roll/context.ts';
import type { Captured, Lent } from '../../line/line.ts';
import type { Result } from '../../line/published.ts';
import type { LineState } from '../../line/state.ts';
import type { Health, VitalSigns } from '../../line/vitals.ts';
import type { Language } from '../../locales/words.ts';
import type { Role } from '../../settings/roles.ts';
import type { Task } from '../guide/tasks.ts';
import type { NoLineReason, Request, SetupHost } from '../setup/api.ts';
import type { Effect, RollTag } from './effects.ts';
import type { OrderProposal } from './order-proposal.ts';
import type { UnreadCodes } from './unread-codes.ts';

/** An action that the line would accept now, with the defect, roll or QC block that it would apply to. */
export interface PossibleAction extends Filled {
  action: CommandName;
  /** The lane of its defect or roll. */
  lane?: number;
}

export interface DemoView {
  /** The demo's users, each with their PIN. */
  pins: [name: string, pin: string][];
  /** The kinds of defect that can be planted in the simulated web. */
  plants: string[];
  /** For a job whose numbers continue: the wrong reels that the press knows, and whether each can be mounted now. */
  reels: [name: string, isPossible: boolean][];
  /** What can be done at the simulated machine now. */
  hands: string[];
}

export interface View {
  state: LineState;
  isAlarm: boolean;
  /** Goes up by one with each new cause. A resume that sends it as `seenCauses` is refused if it has gone up since. */
  causeCount: number;
  /** Stickers a minute. */
  rate: number;
  /** How many of the open roll's numbers the run has passed, whether they were good or not. */
  reach: number;
  /** The same for each lane, where the job has lanes. */
  laneReach?: number[] | undefined;
  /** The QC block that is passing, or that the line has stopped for. */
  block: { code: string; hasPassed: boolean }[];
  /** The rolls that can still be changed, so that the page can name their numbers. */
  rolls: RollTag[];
  /** The QC blocks that await a result. With lanes, a block is listed once for each roll that it is a sample of. */
  samples: Context['samples'];
  /** The actions that are possible now. */
  offers: PossibleAction[];
  /** The work that the operator has to do on the web for each open defect. */
  tasks: Task[];
  /** The open defects that have left codes unread. */
  unread: UnreadCodes[];
  /** The next scan will fill in the form for a new order, and will not be checked. */
  isCapturing: boolean;
  hasMarkers: boolean;
  /** No label can pass until an order has given the job's lot or another element. */
  needsOrder: boolean;
  /** The values that the form for a new order starts with. It is null unless an order could be started now. */
  proposal: OrderProposal | null;
  /** The defects of this stop that were found where an earlier defect should have been repaired. */
  stillWrong: number[];
  /** The prefixes that the page puts before a number that the operator types in. */
  prefixes: { enumerated: string; newRoll: string };
  vitals: VitalSigns<Message>;
  /** The number of the last event that is on disk. When it goes up, the page fetches the roll's history again. */
  recorded: number;
  demo?: DemoView | undefined;
}

/** Sent instead of a view while no line runs. */
export interface NoLine {
  noLine: NoLineReason;
  /** Why the line could not start. */
  problem?: Message;
}

/** What stays the same for as long as the controller runs. */
export interface About {
  line: string;
  version: string;
  language: Language;
  canSetUp?: boolean;
  /** The zone in which the page shows times. Without it, that is the browser's. */
  timeZone?: string;
  /** When each shift begins, as `HH:MM`. */
  shifts?: string[];
  /** Records, reports and lists of codes are shown only to somebody who is signed in. */
  needsSignInToRead?: boolean;
}

/**
 * One message on the page's WebSocket. `at` is the time at which the decision thread sent it, by that thread's clock.
 * `about` comes with the first beat of a connection, and `view` only when it has changed.
 */
export interface Beat<Seen = View> {
  at: number;
  about?: About;
  view?: Seen;
}

export interface Person {
  name: string;
  role: Role;
  may: CommandName[];
  /** This changes whenever the PIN does, which ends the sessions that were opened with the old PIN. */
  key: string;
}

export type Session = Omit<Person, 'key'> & { token: string; linkKey: string; idleMs: number };

/** The calls that the page's thread can make to the line. */
export interface LineApi extends SetupHost {
  /**
   * Answers a call from the Set-up tab that needs the scanner or the pins. That is possible only while no line runs.
   */
  answerWithDevices(request: Request): Promise<unknown>;
  /** Notes that a supervisor is using the Set-up tab, so that the controller does not restart meanwhile. */
  noteVisit(): void;
  names(): Promise<string[]>;
  jobs(): Promise<string[]>;
  /** The identifiers of the GS1 elements that each order of this job must give. */
  askedOfOrders(job: string): string[];
  /** Gives the person, or the reason for a refusal. */
  signIn(name: string, pin: string): Promise<Person | Message>;
  /** Looks a signed-in person up again. It gives null if the user has been removed or the PIN has changed. */
  recall(person: Person): Promise<Person | null>;
  /** Stops the line. The stop is on record under that person's name if they are still a user. */
  stop(person: Person | undefined): Promise<Result>;
  command(
    fields: Record<string, unknown>,
    role: Role | undefined,
    seenCauses: number | undefined,
  ): Promise<Result>;
  /** What a command would do, or why it would be refused. */
  effect(fields: Record<string, unknown>): Effect | Message;
  /** Waits for the next scan, and reads it as a code of that job. */
  capture(job: string, role: Role): Promise<Captured>;
  endCapture(): void;
  /** Lends the scanner to the Set-up tab, and gives the scans that have come since the one numbered `after`. */
  lendScanner(after: number | null): Lent;
  takeScannerBack(): void;
  /** Null where there is no line. */
  health(): Health | null;
  /** Works a control of the demo's simulated machine, and returns whether that was possible. */
  demo(control: string): boolean;
}
