/** Checks that the statechart has no transition that the tests leave out, and no action that is unused. */

import { expect, it, vi } from 'vitest';
import { lineMachine } from '../../machines/line.ts';
import { labelOf, transitionsOf } from '../../scripts/diagram.mjs';
import { play } from '../support/play.ts';
import { designCases, furtherCases, goodCases } from './cases.ts';
import { reelCases } from './reel-cases.ts';
import { actionCases, jobCases, windingCases } from './rework-cases.ts';

const transitions = transitionsOf(lineMachine.root);
const nameOf = (transition) => `${transition.source.key}: ${labelOf(transition)}`;

it('takes every transition in the cases that the rules are tested with', () => {
  const taken = new Set();
  // XState tells an inspector which transitions each step takes.
  const { transition } = lineMachine;
  vi.spyOn(lineMachine, 'transition').mockImplementation((snapshot, event, scope) => {
    const watch = scope.system.inspect((step) => step._transitions?.map((used) => taken.add(nameOf(used))));
    const next = transition(snapshot, event, scope);
    watch.unsubscribe();
    return next;
  });
  for (const [scans, , { count }] of [...goodCases, ...designCases, ...furtherCases]) play(scans, { count });
  for (const [, script] of [...windingCases, ...actionCases]) play(script, { count: 9 });
  for (const [, job, script] of [...jobCases, ...reelCases]) play(script, job);
  const player = play('!');
  player.send({ type: 'cleared', reason: 'scanner-lost' });
  player.send({ type: 'warn', cause: { reason: 'scanner-silent' } });
  // The copies of a roll's last number are not part of a batch.
  play('XX1 1 1 2 2', { copies: 2, count: 2 });
  const wide = play('', { count: 9, lanes: { count: 2, offset: 100 } });
  for (const row of ['XX0001,XX0001', 'NN0001,NN0101', 'NN0002', 'NN0003,NN0103']) wide.read(row);
  expect([...taken].sort()).toEqual(transitions.map(nameOf).sort());
});

it('uses every action that it defines, and defines every one that it uses', () => {
  const used = new Set(transitions.flatMap(({ actions }) => actions));
  expect([...used].sort()).toEqual(Object.keys(lineMachine.implementations.actions).sort());
});
