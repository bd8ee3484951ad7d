/** Test support: a line with lanes that runs on `Replay`, and functions that make the rows of its web. */

import { Replay } from '../../../src/cli/replay/replay.ts';
import { jobSchema } from '../../../src/settings/job-schema.ts';

export const code = (number) => `NN${String(number).padStart(4, '0')}`;
export const DOWN = { count: 8, lanes: { count: 3, offset: 100 } };
export const ACROSS = { count: 8, step: 3, lanes: { count: 3, offset: 1 } };
export const MARKERS = 'XX0001,XX0001,XX0001';

export async function lineOf(settings, others = {}) {
  const job = jobSchema.parse(settings);
  const replay = new Replay(job, async (name) => ({ ...jobSchema.parse(others[name]), name }));
  const line = {
    events: [],
    state: undefined,
    /**
     * The scan of a row, counted from 0. The order of its codes changes from row to row. `changes` gives other texts
     * for some lanes: `{ 2: 'N?' }` garbles lane 2, and `{ 2: null }` leaves it out.
     */
    row(index, changes = {}) {
      const codes = Array.from({ length: job.lanes.count }, (_, lane) =>
        lane + 1 in changes
          ? changes[lane + 1]
          : code(job.first + lane * job.lanes.offset + index * job.step),
      ).filter((text) => text !== null);
      const turn = index % Math.max(1, codes.length);
      return [...codes.slice(turn), ...codes.slice(0, turn)].join(job.lanes.separator);
    },
    rows: (from, to) =>
      Array.from({ length: Math.abs(to - from) + 1 }, (_, index) =>
        line.row(from + index * Math.sign(to - from)),
      ),
    async ask(input) {
      const answer = await replay.answer(typeof input === 'string' ? { scan: input } : input);
      line.events.push(...answer.events);
      line.state = answer.state;
      return answer;
    },
    async take(...inputs) {
      for (const input of inputs.flat()) {
        const { error } = await line.ask(input);
        if (error) throw new Error(`${JSON.stringify(input)}: ${error}`);
      }
    },
    of: (type) => line.events.filter((event) => event.type === type),
    faults: () => line.of('fault').map(({ lane, reason }) => `${lane} ${reason}`),
    verdicts: () => line.state.lanes.map(({ verdict }) => verdict && `${verdict.status} ${verdict.good}`),
  };
  await line.take(RESUME);
  line.events.length = 0;
  return line;
}

export const RESUME = { action: 'resume' };
export const STANDSTILL = { standstill: true };
export const STOP = { action: 'stop' };
