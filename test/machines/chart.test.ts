import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { createActor } from 'xstate';
import { initialContext } from '../../machines/context.ts';
import { lineMachine } from '../../machines/line.ts';
import { DIAGRAM, draw, labelOf, page, transitionsOf } from '../../scripts/diagram.mjs';
import { jobSchema } from '../../src/config/job-schema.ts';
import { toSticker } from '../../src/stickers/sticker.ts';
import { codes } from '../support/stickers.ts';
import { designCases, furtherCases, goodCases } from './cases.ts';

const transitions = transitionsOf(lineMachine.root);
const nameOf = (transition) => `${transition.source.key}: ${labelOf(transition)}`;

it('takes every transition in the cases that the rules are tested with', () => {
  const taken = new Set();
  const inspect = (event) => {
    for (const transition of event._transitions ?? []) taken.add(nameOf(transition));
  };
  for (const [scans, , { count }] of [...goodCases, ...designCases, ...furtherCases]) {
    const job = jobSchema.parse({ count });
    const actor = createActor(lineMachine, { input: initialContext(job), inspect }).start();
    actor.send({ type: 'cleared', reason: 'scanner-lost' });
    actor.send({ type: 'resume' });
    for (const [index, text] of codes(scans).entries()) {
      const sticker = toSticker({ text }, job, index + 1, 0);
      actor.send({ type: `sticker.${sticker.kind}`, sticker });
    }
  }
  expect([...taken].sort()).toEqual(transitions.map(nameOf).sort());
});

it('uses every action that it defines, and defines every one that it uses', () => {
  const used = new Set(transitions.flatMap(({ actions }) => actions));
  expect([...used].sort()).toEqual(Object.keys(lineMachine.implementations.actions).sort());
});

it('is what the docs show; `npm run diagram` renews them', () => {
  expect(readFileSync(page, 'utf8').match(DIAGRAM)[0]).toBe(draw(lineMachine));
});
