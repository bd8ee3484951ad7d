import { expect } from 'vitest';
import { Replay } from '../../src/cli/replay/replay.ts';
import { jobSchema } from '../../src/settings/job-schema.ts';

/** Plays an incident file and returns its events. It fails if the replay refuses a line. */
export async function playIncident(text) {
  const replay = new Replay(jobSchema.parse({}));
  const events = [];
  for (const [at, line] of text.trim().split('\n').entries()) {
    const answer = await replay.step(JSON.parse(line));
    expect(answer.error, `line ${at + 1}: ${line}`).toBeNull();
    events.push(...answer.events);
  }
  return JSON.parse(JSON.stringify(events));
}

/** The events about one roll's defects, their repairs and its verdicts, without the fields that differ in a replay. */
export function findingsOn(roll, events) {
  const types = ['fault', 'resolved', 'proved', 'roll-closed', 'roll-amended'];
  return events
    .filter((event) => event.roll === roll && types.includes(event.type))
    .map(({ seq, time, source, role, ...finding }) => finding);
}
