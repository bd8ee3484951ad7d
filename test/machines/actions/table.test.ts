/** What the compiler cannot check about a row of the table of actions. */
import { describe, expect, it } from 'vitest';
import { actionNames, actions, commandNames, commands } from '../../../machines/actions/table.ts';

/** The field that a button fills in, for each kind of thing that a button can be about. */
const filledBy = {
  defect: ['defect'],
  block: ['block'],
  allDefects: ['all'],
  roll: ['roll'],
  rollToCheck: ['uid'],
  reel: ['code'],
  overrun: [],
  line: [],
};

const offers = actionNames.flatMap((name) =>
  Object.entries(actions[name].offers).map(([subject, offer]) => [name, subject, offer]),
);

describe.each(offers)('the button for %s, about the %s', (name, subject, offer) => {
  const { fields } = actions[name];
  const sent = [...filledBy[subject], ...Object.keys(offer.sends ?? {})];

  it('sends only fields that the action has', () => {
    const asked = Object.keys(offer.form.labels ?? {});
    expect([...sent, ...asked].filter((key) => !(key in fields))).toEqual([]);
  });

  it('is tried against its rule only with all the fields that the rule needs', () => {
    const given = ['reason', ...sent, ...Object.keys(offer.triedWith ?? {})];
    const lacking = Object.keys(fields).filter((key) => fields[key].isRequired && !given.includes(key));
    expect(offer.isUntried ? [] : lacking).toEqual([]);
  });
});

it('gives fields of the same name the same kind, since they share a flag of ctl', () => {
  const fields = commandNames.flatMap((name) => Object.entries(commands[name].fields));
  const kinds = new Map(fields.map(([key, { kind }]) => [key, kind]));
  expect(fields.filter(([key, { kind }]) => kinds.get(key) !== kind)).toEqual([]);
});

it('calls each field that names a job "job", which is where the line looks for the job to load', () => {
  const fields = commandNames.flatMap((name) => Object.entries(commands[name].fields));
  expect(fields.filter(([key, { kind }]) => (key === 'job') !== (kind === 'job'))).toEqual([]);
});
