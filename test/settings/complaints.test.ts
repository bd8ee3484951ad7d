import { expect, it } from 'vitest';
import * as z from 'zod';
import { complainTo, saying } from '../../machines/job/schema-messages.ts';
import { message } from '../../machines/message.ts';
import { check } from '../../src/settings/complaints.ts';

const problemsOf = (schema, value) => check(schema, value).complaints.map(({ problem }) => problem);

// These depend on zod handing back the fields that an error map adds to an issue.
it.each([
  ['a check', z.string().regex(/^\d$/, saying('value.notGtin'))],
  ['a type', z.int(saying('value.notGtin'))],
  ['a refinement', z.string().refine(() => false, saying('value.notGtin'))],
  ['a transform', z.string().transform((_, context) => complainTo(context)([], message('value.notGtin')))],
])('gives the message of %s, and its English sentence to a caller of parse', (_, schema) => {
  expect(problemsOf(schema, 'x')).toEqual([message('value.notGtin')]);
  expect(schema.safeParse('x').error.issues).toMatchObject([{ message: 'must be 8, 12, 13 or 14 digits.' }]);
});

it('has a message for each unknown key', () => {
  expect(problemsOf(z.strictObject({ port: z.int().optional() }), { prot: 1, colour: 2 })).toEqual([
    message('value.misspeltKey', { key: '"port"' }),
    message('value.unknownKey', { keys: 'port' }),
  ]);
});

it('keeps the sentence that a schema gives for the terminal', () => {
  expect(problemsOf(z.literal(true, 'must be true.'), 1)).toEqual([
    message('value.invalid', { text: 'must be true.' }),
  ]);
});
