/** The calls with which the Set-up tab teaches, edits and tries jobs. */

import type { FormTab } from '../../../../machines/job/form-hints.ts';
import type { Cause } from '../../../../machines/job/reasons.ts';
import type { Message } from '../../../../machines/message.ts';
import type { Scan } from '../../../codes/scan.ts';
import type { Outcome } from '../../../line/outcomes.ts';
import type { FormField, Keys } from '../job-keys.ts';

/** A job as it stands in the form. The page never names a path: the list is an upload, or `kept` from the job `from`. */
export interface Draft {
  /** The job that it was opened from. */
  from: string | null;
  keys: Keys;
  list: { upload: string; name: string } | 'kept' | null;
}

export interface JobEntry {
  name: string;
  isRetired: boolean;
  /** Why it cannot be loaded. */
  problem: Message | null;
}

export interface OpenedJob extends Checked {
  keys: Keys;
  listName: string | null;
  /** The line has chosen this job. */
  isInUse: boolean;
  /** A hash of the job as it was opened. Saving is refused if somebody has changed the job since. */
  version: string;
}

/** The questions that the scans may leave open, in the order in which they are asked. */
export const doubts = ['reading', 'checkDigit', 'counter', 'alphabet', 'padded', 'step', 'copies'] as const;
export type Doubt = (typeof doubts)[number];

/** A job that could have printed the scanned stickers. */
export interface Proposal {
  keys: Keys;
  /** The first code, taken apart. */
  parts: [prefix: string, counter: string, check: string, suffix: string];
  /** For a job with the key `parts`: the answers that the keys of a plain job would give, and how it goes on. */
  ofParts?: Keys & { nextCodes: string[] };
  /** False if, in this job, other stickers would lie between the ones that were scanned. */
  areNeighbours: boolean;
  /** Unlikely proposals are offered only if the person asks for more. */
  isLikely: boolean;
}

export interface Proposals {
  /** How many scans the proposals were made from. The page tells by this whether the answer is up to date. */
  scans: number;
  /** The likeliest comes first. There are none if the codes do not count up or down. */
  proposals: Proposal[];
  /** The keys to start from if the person takes the codes from a list instead. */
  listKeys: Keys;
}

export interface Checked {
  /** `key` is dotted, and empty for the job as a whole. */
  complaints: { key: string; problem: Message }[];
  /** How the list's file was read, such as which rows were skipped. */
  notes?: Message[];
  /** The codes of the first roll. Null if there are complaints. */
  run: {
    first: string;
    next: string | null;
    last: string;
    count: number;
    continues: boolean;
    /** For a job with several counters: the codes before and after the first carry on the roll. */
    carry?: [string, string];
    /** Each lane's first and last code. The fields above are those of the first lane. */
    lanes?: [string, string][];
  } | null;
}

export interface ListPreview {
  sheets: string[];
  sheet: string | null;
  rows: string[][];
  /** Where the codes seem to be, from 1. */
  column: number | null;
}

export interface Trial {
  text: string;
  is: 'newRoll' | 'enumerated' | 'quality' | 'endRoll' | 'bad';
  does: 'run' | 'warn' | 'stop';
  verdict: Outcome['verdict'];
  /** What the sticker has caused. It is empty for a good sticker, and for one whose defect has been reported already. */
  causes: Cause[];
  /** Which lane each code of a row has gone to. */
  lanes?: { lane: number; code: string; isGood: boolean }[];
}

export interface JobCalls {
  'jobs.form'(input: Record<string, never>): { tabs: readonly FormTab[]; fields: FormField[] };
  'jobs.list'(input: Record<string, never>): JobEntry[];
  'jobs.open'(input: { name: string }): OpenedJob;
  'jobs.teach'(input: { scans: string[] }): Proposals;
  /** Returns the keys with the marker and the QC sticker added. `marker` or `quality` is null if the rolls have none. */
  'jobs.teachMarkers'(input: {
    keys: Keys;
    sample: string;
    marker: string | null;
    quality: string | null;
  }): Keys;
  'jobs.check'(input: { draft: Draft }): Checked;
  'jobs.previewList'(input: { upload: string; sheet: string | null }): ListPreview;
  'jobs.try'(input: { draft: Draft; scans: Pick<Scan, 'text' | 'symbology' | 'problem'>[] }): Trial[];
  /** Without a `version` it makes a new job. A change to the line's own job restarts a line that runs. */
  'jobs.save'(input: { name: string; draft: Draft; version: string | null }): { name: string };
  'jobs.rename'(input: { name: string; to: string }): { name: string };
  'jobs.retire'(input: { name: string }): null;
  'jobs.bringBack'(input: { name: string }): null;
}
