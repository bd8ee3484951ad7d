/**
 * Plays simulated shifts against the real controller. oracle.ts has the promises that it must keep. The second half
 * breaks the controller on purpose, to show that the oracle would notice.
 */

import { afterEach, describe, expect, it, vi } from 'vitest';
import { classify } from '../../machines/judge/classify.ts';
import { Panel } from '../../src/devices/pins/panel.ts';
import { Commands } from '../../src/line/commands/commands.ts';
import { Controller } from '../../src/line/controller.ts';
import { Engine } from '../../src/line/engine.ts';
import { SingleLane } from '../../src/line/web.ts';
import { Backlog } from '../../src/record/journal/backlog.ts';
import { Journal } from '../../src/record/journal/journal.ts';
import { Recorder } from '../../src/record/journal/recorder.ts';
import { Store } from '../../src/record/journal/store.ts';
import { Violation } from './oracle.ts';
import { simulate } from './shift.ts';

const [first, last = first] = (process.env.SEEDS ?? '1-200').split('-').map(Number);

it(`keeps its promises in seeds ${first} to ${last}`, { timeout: (last - first + 10) * 5000 }, async () => {
  const totals = { scans: 0, stops: 0, crashes: 0, repaired: 0 };
  const failures = [];
  for (let seed = first; seed <= last && failures.length < 10; seed++) {
    const counts = await simulate(seed).catch((error) => void failures.push(error));
    for (const [name, count] of Object.entries(counts ?? {})) totals[name] += count;
  }
  if (failures.length > 0)
    throw new AggregateError(failures, failures.map(({ message }) => message).join('\n'));
  console.log(
    `Seeds ${first} to ${last}: ${totals.scans} scans, ${totals.stops} planted stops, ${totals.crashes} crashes, ${totals.repaired} defects repaired.`,
  );
  expect(totals.scans).toBeGreaterThan(0);
});

it('plays a seed the same way twice', async () => {
  expect(await simulate(first)).toEqual(await simulate(first));
});

describe('a controller that is broken on purpose', () => {
  afterEach(() => vi.restoreAllMocks());

  function sabotage(type, method, broken) {
    const original = type.prototype[method];
    vi.spyOn(type.prototype, method).mockImplementation(function (...args) {
      return broken.call(this, original.bind(this), ...args);
    });
  }

  it.each([
    [
      'runs through a QC block',
      'run output on',
      Panel,
      'show',
      (show, signals) => show({ ...signals, run: signals.run || signals.lamp === 'amber' }),
    ],
    ['forgets command ids at a restart', 'run output on', Commands, 'remember', () => {}],
    ['ignores a request to stop', 'run output on', Controller, 'halt', () => {}],
    ['runs on with a failing card', 'run output on', Recorder, 'fail', () => {}],
    [
      'does not report duplicates',
      'defect unreported',
      Backlog,
      'add',
      (add, entry, time) =>
        add(entry.events[0]?.reason === 'duplicate' ? { ...entry, events: [] } : entry, time),
    ],
    [
      'misreads a good sticker',
      'clean sticker blamed',
      Engine,
      'take',
      (take, reads, time) =>
        take(
          reads.map((read) => (read.text === 'NN0043' ? { text: '?' } : read)),
          time,
        ),
    ],
    [
      'takes a wound-back sticker for a new one',
      'clean sticker blamed',
      SingleLane,
      'classify',
      function (_, sticker) {
        return [classify({ ...this.state, web: 'reverifying' }, sticker)];
      },
    ],
    [
      'calls a reworked roll a pass',
      'defect unreported',
      Backlog,
      'add',
      (add, entry, time) =>
        add(
          {
            ...entry,
            events: entry.events.map((event) =>
              event.status === 'reworked' ? { ...event, status: 'pass' } : event,
            ),
          },
          time,
        ),
    ],
    [
      'publishes scans that it has not stored',
      'published and lost',
      Store,
      'write',
      (write, batch) => write({ ...batch, scans: batch.scans.slice(1) }),
    ],
    [
      'counts an event as sent before it is',
      'published and lost',
      Journal,
      'noteSent',
      (mark, seq) => mark(seq + 1),
    ],
  ])('is caught when it %s', async (_, promise, type, method, broken) => {
    sabotage(type, method, broken);
    let caught = null;
    for (let seed = 1; seed <= 50 && !caught; seed++)
      caught = await simulate(seed).then(
        () => null,
        (error) => error,
      );
    expect(caught).toBeInstanceOf(Violation);
    expect(caught.message).toContain(promise);
  });
});
