import { expect, it } from 'vitest';
import { MAX_LISTED_CAUSES } from '../../machines/halt/halt-rules.ts';
import { Engine, firstCheckpoint } from '../../src/line/engine.ts';
import { publishedState } from '../../src/line/published.ts';
import { signalsOf, stateOf } from '../../src/line/state.ts';
import { jobSchema } from '../../src/settings/job-schema.ts';
import { codes } from '../support/stickers.ts';

const defaultJob = jobSchema.parse({});

function started({ resume = true } = {}) {
  const engine = new Engine(firstCheckpoint(defaultJob));
  engine.send({ type: 'halt', cause: { reason: 'startup' } });
  if (resume) engine.send({ type: 'resume' });
  return {
    engine,
    scan: (scans) => codes(scans).flatMap((text) => engine.scan({ text }, 0).notices),
    state: () => publishedState(stateOf(engine.checkpoint)),
    signals: () => signalsOf(engine.checkpoint),
  };
}

it('starts stopped, and shows the first real cause instead of the start-up', () => {
  const { scan, state, signals } = started({ resume: false });
  expect(state()).toMatchObject({ phase: 'halted', stop: { reason: 'startup' } });
  expect(signals()).toEqual({ run: false, lamp: 'red', buzzer: false });
  scan('XX1 2');
  expect(state().stop).toMatchObject({ reason: 'gap', causes: ['gap'] });
});

it('keeps checking stickers that pass while the machine brakes, and turns the light red', () => {
  const { scan, state, signals } = started();
  scan('XX1 1 QC1-10 2');
  expect(signals()).toEqual({ run: false, lamp: 'amber', buzzer: true });
  expect(scan('4').map(({ type }) => type)).toEqual(['fault']);
  expect(state()).toMatchObject({
    good: 3,
    stop: { reason: 'quality-control', causes: ['quality-control', 'gap'] },
  });
  expect(signals().lamp).toBe('red');
});

it('resumes into the phase that the roll has reached', () => {
  const { engine, scan, state, signals } = started();
  scan('XX1 1 QC1-3');
  engine.send({ type: 'resume' });
  expect(state()).toMatchObject({ phase: 'qcBlock', expected: 'QC0004', stop: null });
  expect(signals()).toEqual({ run: true, lamp: 'green', buzzer: false });
});

it('does not resume while a condition lasts, nor by itself when it has cleared', () => {
  const { engine, state } = started();
  engine.send({ type: 'halt', cause: { reason: 'scanner-lost' } });
  engine.send({ type: 'resume' });
  engine.send({ type: 'cleared', reason: 'scanner-lost' });
  expect(state().phase).toBe('halted');
  engine.send({ type: 'resume' });
  expect(state().phase).toBe('awaitingNewRoll');
});

it('limits how many causes a stop lists, but shows every reason', () => {
  const { scan, state } = started();
  scan(`XX1 ${'? '.repeat(MAX_LISTED_CAUSES + 7)} 1 1`);
  expect(state().stop).toMatchObject({ causes: ['bad-code', 'duplicate'], unlisted: 7 });
  expect(state().stop.details).toHaveLength(MAX_LISTED_CAUSES + 1);
});

it('closes a roll at its last sticker, and amends the verdict if more follow', () => {
  const { scan } = started();
  expect(scan('XX1 1-9999').map(({ type }) => type)).toEqual(['roll-opened', 'roll-closed']);
  expect(scan('9999').map(({ type }) => type)).toEqual(['fault', 'roll-amended', 'stop']);
});

it('throws when a rule fails, although XState itself would hide the error', () => {
  const engine = new Engine(firstCheckpoint(defaultJob));
  const failingRule = () => {
    throw new Error('A rule is faulty.');
  };
  const finding = { type: 'sticker.defective', sticker: {}, defect: { reason: 'gap', record: failingRule } };
  expect(() => engine.send(finding)).toThrow('The statechart has failed');
});
