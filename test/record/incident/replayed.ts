/** Test support: exports a line's rolls as incident files, and compares their replays with the record. */
import { expect } from 'vitest';
import { journalPath } from '../../../src/record/journal/files.ts';
import { query } from '../../support/query.ts';
import { findingsOn, playIncident } from '../../support/replay.ts';
import { reportOf } from '../../support/report.ts';

export const fileOf = (line, roll) => reportOf(line, { format: 'replay', roll });
export const eventsOf = ({ dataDir }) =>
  query(journalPath(dataDir), 'SELECT payload FROM events ORDER BY seq').map(({ payload }) =>
    JSON.parse(payload),
  );

export async function expectEachRollToReplay(line) {
  await line.close();
  const events = eventsOf(line);
  const rolls = query(journalPath(line.dataDir), 'SELECT id FROM rolls');
  expect(rolls.length).toBeGreaterThan(0);
  // Rolls that lie side by side usually have the same file, which is played only once.
  const played = new Map();
  for (const { id } of rolls) {
    const file = await fileOf(line, id);
    if (!played.has(file)) played.set(file, await playIncident(file));
    expect(findingsOn(id, played.get(file)), `roll ${id}:\n${file}`).toEqual(findingsOn(id, events));
  }
}
