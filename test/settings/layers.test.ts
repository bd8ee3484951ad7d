import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loadJob, loadJobFile, loadOutputs, loadSettings } from '../../src/settings/load.ts';
import { rollcall } from '../support/program.ts';
import { scratch, scratchFile } from '../support/scratch.ts';

const LINE =
  'line: line-1\nsite: shared/site.yaml\nscanner: { type: hid }\ngpio: { driver: simulated, run: { pin: 17 } }\n';
const ruleOf = (code, value = 1) =>
  `{ code: ${code}, reason: Look., when: { field: good, operator: above, value: ${value} } }`;

function plant({ site = '', line = '', job = '' }) {
  const folder = scratch();
  for (const name of ['shared', 'jobs']) mkdirSync(join(folder, name));
  scratchFile('shared/site.yaml', site, folder);
  scratchFile('jobs/tags.yaml', job, folder);
  return scratchFile('line.yaml', LINE + line, folder);
}

it('prints each value with the file and line that it comes from', () => {
  const config = plant({
    site: 'brakeMs: 900\njob:\n  count: 7\n  digits: 5\n  first: 2',
    line: 'job:\n  count: 8\n  digits: 6',
    job: '# Tags\ncount: 9',
  });
  const { values, jobs } = JSON.parse(
    rollcall(['config', '--config', config, '--job', 'tags', '--json']).stdout,
  );
  const shown = Object.fromEntries(
    values.map(({ key, value, from }) => [key, `${value} ${from.split('/').at(-1)}`]),
  );
  expect(shown).toMatchObject({
    'job.count': '9 tags.yaml:2',
    'job.digits': '6 line.yaml:7',
    'job.first': '2 site.yaml:5',
    'job.step': '1 default',
    'job.faults.gap': 'stop default',
    brakeMs: '900 site.yaml:1',
  });
  expect(jobs).toEqual(['default', 'tags']);
  expect(rollcall(['config', '--config', config]).stdout).toMatch(/^job\.count: 8 +# .*line\.yaml:6$/m);
});

it("adds a job's rules to the site's, and replaces one with the same code", () => {
  const config = plant({
    site: `job: { rules: [${ruleOf('A')}, ${ruleOf('B')}] }`,
    job: `rules: [${ruleOf('A', 5)}, ${ruleOf('C')}]`,
  });
  const { rules } = loadJob(loadSettings(config), 'tags');
  expect(rules.map(({ code, when }) => code + when.value)).toEqual(['B1', 'A5', 'C1']);
});

it('counts paths from the file that gives them, drops what is set empty, and mixes no two scanners', () => {
  const site =
    'scanner: { type: tcp, host: reader.example, port: 1 }\nweb: { port: 1 }\nmqtt: { url: "mqtts://broker.example", caFile: ca.pem }';
  const settings = loadSettings(plant({ site, line: 'web:' }));
  expect(settings).toMatchObject({
    scanner: { type: 'hid' },
    mqtt: { caFile: expect.stringMatching(/shared\/ca\.pem$/) },
  });
  expect(settings.web).toBeUndefined();
});

it("does not guess the run output's polarity when the site's file is broken", () => {
  expect(() => loadOutputs(plant({ site: '{' }))).toThrow('site.yaml:1');
  const explicit = scratchFile(
    'line.yaml',
    'site: gone.yaml\ngpio: { driver: onoff, run: { pin: 4, activeLow: true } }',
  );
  expect(loadOutputs(explicit).run).toEqual({ pin: 4, activeLow: true });
});

it.each([
  [{ site: 'brakeMs: 1\nbrakeMS: 2' }, 'site.yaml:2 brakeMS: unknown key'],
  [{ site: 'line: all' }, "site.yaml:1 line: belongs in each line's own file"],
  [{ site: 'roles: { operator: [resume, acept] }' }, 'site.yaml:1 roles.operator.1: cannot be "acept"'],
  [
    { site: `job: { rules: [${ruleOf('A')}] }`, job: `rules:\n  - ${ruleOf('B')}\n  - ${ruleOf('C', 'x')}` },
    'tags.yaml:3 rules.1.when.value: must be a number',
  ],
  [{ line: 'job: { count: 500 }', job: 'digits: 2' }, 'line.yaml:5 job.count: 500 stickers end at 500'],
])('blames the right file for %j', (files, message) => {
  expect(() => loadJob(loadSettings(plant(files)), 'tags')).toThrow(message);
});

const when = (condition) => `rules: [{ code: R, reason: Look., when: ${condition} }]`;
const GOOD = '{ field: good, operator: above, value: 1 }';

it.each([
  [
    when('{ field: colour, operator: equals, value: 1 }'),
    'when.field: cannot be "colour". Use one of: text, code',
  ],
  [when('{ field: constructor, operator: equals, value: 1 }'), 'cannot be "constructor"'],
  [when('{ field: good, operator: matches, value: 1 }'), 'when.operator: cannot be "matches"'],
  [when('{ field: code, operator: below, value: a }'), 'below does not fit the field code'],
  [when('{ field: kind, operator: equals, value: qc }'), 'cannot be "qc"'],
  [when('"process.exit(1)"'), 'Make it a group of keys (field, operator, value)'],
  [when('{ all: [] }'), 'when.all: is empty'],
  [when(`${'{ not: '.repeat(8)}${GOOD}${' }'.repeat(8)}`), 'is nested more than 8 deep'],
  [when(`{ any: [${Array(50).fill(GOOD)}] }`), 'has more than 50 conditions'],
  [
    when(`{ atLeast: 1, ofLast: 2, where: { atLeast: 1, ofLast: 2, where: ${GOOD} } }`),
    'a window within a window',
  ],
  [when(`{ atLeast: 3, ofLast: 2, where: ${GOOD} }`), 'can never hold'],
  [when('&loop { not: *loop }'), 'is nested more than 8 deep'],
  ['rules: [{ reason: Look. }]', 'rules.0.when: is missing'],
  [
    `rules: [${Array.from({ length: 101 }, (_, index) => ruleOf(`R${index}`))}]`,
    'has 101 entries. Use at most 100',
  ],
  [`rules: [${ruleOf('A')}, ${ruleOf('A')}]`, 'A is given twice'],
  [`rules: ${'['.repeat(100_000)}`, 'nested more than 40 deep'],
  ['faults: { storage: warn }', 'faults.storage: always stops the line'],
  ['faults: { scanner-lost: warn }', 'always stops the line'],
  ['faults: { gaps: warn }', 'Did you mean "gap"'],
  ['alphabet: hex\nfirst: 0010', 'Put it in quotes'],
  ['alphabet: hex\nfirst: 00G0', 'must be made of the characters'],
  ['alphabet: base36\ndigits: 12', 'too many for this alphabet'],
  ['alphabet: hex\ncheckDigit: luhn', 'needs a decimal counter'],
  ['grade: { scale: 0-100, min: C }', 'is no grade on the scale 0-100'],
  ['gs1: { gtin: 09520000000011 }', 'Put it in quotes'],
])('refuses the job %.70s', (job, message) => {
  expect(() => loadJobFile(scratchFile('job.yaml', job))).toThrow(message);
});

it.each([
  ['UTF-8', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['Windows-1252', (text) => Buffer.from(text.replace('€', '\x80'), 'latin1')],
])("reads a rule's reason from %s", (_, encode) => {
  const job = encode(`rules:\r\n\r\n  - { code: 17,\u00a0reason: Prüfen €, when: ${GOOD} }  \r`);
  expect(loadJobFile(scratchFile('job.yaml', job)).rules).toMatchObject([{ code: '17', reason: 'Prüfen €' }]);
});
