/** The line's Sparkplug B metrics, with its PackML state. */

import type { TypeStr } from 'sparkplug-payload/lib/sparkplugbpayload.js';
import type { Reason } from '../../../machines/job/reasons.ts';
import { version } from '../../base/version.ts';
import type { LaneState, LineState } from '../../line/state.ts';

/** With the numbers of PackML's `StateCurrent`. */
const packMl = {
  Stopped: 2,
  Execute: 6,
  Stopping: 7,
  Aborting: 8,
  Aborted: 9,
  Holding: 10,
  Held: 11,
  Completing: 16,
  Complete: 17,
};
type PackMl = keyof typeof packMl;

/** While the machine brakes, and once it stands. A defect or a QC block holds it. */
const halts: Partial<Record<Reason, [PackMl, PackMl]>> = {
  startup: ['Stopping', 'Stopped'],
  operator: ['Stopping', 'Stopped'],
  'end-of-roll': ['Completing', 'Complete'],
  'order-complete': ['Completing', 'Complete'],
  'scanner-lost': ['Aborting', 'Aborted'],
  'scanner-silent': ['Aborting', 'Aborted'],
  storage: ['Aborting', 'Aborted'],
  stalled: ['Aborting', 'Aborted'],
};

function packMlOf({ stop, web }: LineState): PackMl {
  if (stop === null) return 'Execute';
  const [braking, standing] = halts[stop.reason] ?? ['Holding', 'Held'];
  return web === 'braking' ? braking : standing;
}

export type Value = string | number | boolean | null;

type Metrics<From> = Record<string, [type: TypeStr, read: (from: From) => Value | undefined]>;

const ofRoll: Metrics<Pick<LineState, 'roll' | 'good'>> = {
  'Roll/Id': ['UInt64', ({ roll }) => roll?.id],
  'Roll/Marker': ['String', ({ roll }) => roll?.marker],
  'Roll/Status': ['String', ({ roll }) => roll?.status],
  'Roll/AwaitingQuality': ['Boolean', ({ roll }) => roll?.awaitingQuality],
  'Roll/Count': ['UInt64', ({ roll }) => roll?.count],
  'Roll/Good': ['UInt64', ({ good }) => good],
};

export const metrics: Metrics<LineState> = {
  'Properties/Version': ['String', () => version],
  'Line/Phase': ['String', ({ phase }) => phase],
  'Line/Job': ['String', ({ job }) => job],
  'Line/Expected': ['String', ({ expected }) => expected],
  'Line/Last': ['String', ({ last }) => last],
  'Line/Scans': ['UInt64', ({ scans }) => scans],
  ...ofRoll,
  'Stop/Reason': ['String', ({ stop }) => stop?.reason],
  'Stop/Message': ['String', ({ stop }) => stop?.message],
  'PackML/State': ['String', packMlOf],
  'PackML/StateCurrent': ['Int32', (state) => packMl[packMlOf(state)]],
};

/** Only while the job has lanes. */
export const acrossMetrics: Metrics<LineState> = {
  'Line/Lanes': ['Int32', ({ lanes }) => lanes?.length],
  'Stop/Lane': ['Int32', ({ stop }) => stop?.lane],
};

/** Each lane has these, under `Lanes/` and its number. */
export const laneMetrics: Metrics<LaneState> = {
  Expected: ['String', ({ expected }) => expected],
  ...ofRoll,
};

export interface Reading {
  name: string;
  type: TypeStr;
  value: Value;
}

function readAll<From>(table: Metrics<From>, from: From, folder = ''): Reading[] {
  return Object.entries(table).map(([name, [type, read]]) => ({
    name: folder + name,
    type,
    value: read(from) ?? null,
  }));
}

export function readingsOf(state: LineState): Reading[] {
  return [
    ...readAll(metrics, state),
    ...(state.lanes ? readAll(acrossMetrics, state) : []),
    ...(state.lanes ?? []).flatMap((own) => readAll(laneMetrics, own, `Lanes/${own.lane}/`)),
  ];
}
