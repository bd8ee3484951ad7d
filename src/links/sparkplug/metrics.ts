/** The line's Sparkplug B metrics, with its PackML state. */

import type { TypeStr } from 'sparkplug-payload/lib/sparkplugbpayload.js';
import { type ReasonTraits, reasons } from '../../../machines/job/reasons.ts';
import { version } from '../../base/version.ts';
import type { PublishedState } from '../../line/published.ts';
import type { LaneState } from '../../line/state.ts';

/** The PackML states that a line can be in, each with its number in PackML's `StateCurrent`. */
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

/** The state while the machine brakes, and the state once it is at rest. */
function statesOf({ isDeliberate, isFinish, isFailure }: ReasonTraits): [PackMl, PackMl] {
  if (isDeliberate) return ['Stopping', 'Stopped'];
  if (isFinish) return ['Completing', 'Complete'];
  return isFailure ? ['Aborting', 'Aborted'] : ['Holding', 'Held'];
}

function packMlOf({ stop, web }: PublishedState): PackMl {
  if (stop === null) return 'Execute';
  const [braking, atRest] = statesOf(reasons[stop.reason]);
  return web === 'braking' ? braking : atRest;
}

export type Value = string | number | boolean | null;

type Metrics<From> = Record<string, [type: TypeStr, read: (from: From) => Value | undefined]>;

const rollMetrics: Metrics<Pick<PublishedState, 'roll' | 'good'>> = {
  'Roll/Id': ['UInt64', ({ roll }) => roll?.id],
  'Roll/Marker': ['String', ({ roll }) => roll?.marker],
  'Roll/Status': ['String', ({ roll }) => roll?.status],
  'Roll/AwaitingQuality': ['Boolean', ({ roll }) => roll?.awaitingQuality],
  'Roll/Count': ['UInt64', ({ roll }) => roll?.count],
  'Roll/Good': ['UInt64', ({ good }) => good],
};

export const metrics: Metrics<PublishedState> = {
  'Properties/Version': ['String', () => version],
  'Line/Phase': ['String', ({ phase }) => phase],
  'Line/Job': ['String', ({ job }) => job],
  'Line/Expected': ['String', ({ expected }) => expected],
  'Line/Last': ['String', ({ last }) => last],
  'Line/Scans': ['UInt64', ({ scans }) => scans],
  ...rollMetrics,
  'Stop/Reason': ['String', ({ stop }) => stop?.reason],
  'Stop/Message': ['String', ({ stop }) => stop?.message],
  'PackML/State': ['String', packMlOf],
  'PackML/StateCurrent': ['Int32', (state) => packMl[packMlOf(state)]],
};

/** Further metrics of the whole line, which exist only while the job has lanes. */
export const acrossMetrics: Metrics<PublishedState> = {
  'Line/Lanes': ['Int32', ({ lanes }) => lanes?.length],
  'Stop/Lane': ['Int32', ({ stop }) => stop?.lane],
};

/** Each lane has these, under `Lanes/` and its number. */
export const laneMetrics: Metrics<LaneState> = {
  Expected: ['String', ({ expected }) => expected],
  ...rollMetrics,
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

export function readingsOf(state: PublishedState): Reading[] {
  return [
    ...readAll(metrics, state),
    ...(state.lanes ? readAll(acrossMetrics, state) : []),
    ...(state.lanes ?? []).flatMap((lane) => readAll(laneMetrics, lane, `Lanes/${lane.lane}/`)),
  ];
}
