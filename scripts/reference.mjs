// Makes the pages of docs/reference from the schemas, the tables and the command line that the program itself uses.
import * as z from 'zod';
import { warnable } from '../machines/job/keys.ts';
import { isRoutine, reasonNames as reasons, traitsOf } from '../machines/job/reasons.ts';
import { fields, operators } from '../machines/job/site-rules.ts';
import { lineMachine } from '../machines/line.ts';
import { program } from '../src/cli/program.ts';
import { DECISION_BUCKETS_MS } from '../src/line/counters.ts';
import { metricsOf } from '../src/links/metrics.ts';
import { payloads } from '../src/links/mqtt/contract.ts';
import { topics } from '../src/links/mqtt/names.ts';
import { acrossMetrics, laneMetrics, metrics as sparkplug } from '../src/links/sparkplug/metrics.ts';
import { english } from '../src/locales/english.ts';
import { forms, rule } from '../src/settings/rules-schema.ts';
import { settingsSchema } from '../src/settings/schema.ts';
import { draw } from './diagram.mjs';

export const summaries = {
  availability: 'Whether the controller is connected. It is also the will.',
  state: 'The state of the line. Trust it only while the line is online.',
  event: 'What happened, in order, at least once.',
  health: 'The version and the vital signs, every 10 s.',
  response: 'The answer to each command.',
  command: 'An action. A retained one is ignored, and a repeated id acts once.',
};

/** It describes the input side of a schema, where an object may have further fields, such as those of later versions. */
export function jsonSchemaOf(schema) {
  const { $schema, ...rest } = z.toJSONSchema(schema, { io: 'input', target: 'draft-7' });
  return rest;
}

const code = (text) => `\`${text}\``;
const codes = (texts) => texts.map(code).join(', ');
const row = (cells) => `| ${cells.map((cell) => String(cell ?? '').replaceAll('|', '\\|')).join(' | ')} |`;
const table = (head, rows) =>
  rows.length === 0 ? [] : [row(head), `|${'---|'.repeat(head.length)}`, ...rows.map(row)].join('\n');
const choicesOf = (node) => node.enum ?? ('const' in node ? [node.const] : undefined);
const groupOf = (node) =>
  [node, node.items, ...(node.anyOf ?? [])].find((candidate) => candidate?.properties);

function span(least, most) {
  const shown = (value) => value.toLocaleString('en');
  const hasLeast = least > Number.MIN_SAFE_INTEGER;
  if (!(most < Number.MAX_SAFE_INTEGER)) return least > 0 ? `from ${shown(least)}` : '';
  return hasLeast ? `${shown(least)} to ${shown(most)}` : `up to ${shown(most)}`;
}

function valuesOf(node) {
  const choices = choicesOf(node);
  if (choices) return choices.length === reasons.length ? '[a reason](reasons.md)' : codes(choices);
  if (node.anyOf) return node.anyOf.map(valuesOf).join(' or ');
  const names = {
    integer: `whole number ${span(node.minimum, node.maximum)}`,
    string: node.maxLength ? `text ${span(undefined, node.maxLength)}` : 'text',
    array: `list ${span(undefined, node.maxItems)}`,
    boolean: 'true or false',
    object: 'keys',
  };
  return [node.type ?? []]
    .flat()
    .map((type) => (names[type] ?? type).trim())
    .join(' or ');
}

/** Each key with its dotted path. A group with the same keys as an earlier one refers to that one, to keep tables short. */
function keysOf(group, seen = new Map(), prefix = '') {
  return Object.entries(group.properties).flatMap(([key, node]) => {
    const entry = { path: prefix + key, node, isRequired: group.required?.includes(key) };
    const inner = groupOf(node);
    if (!inner) return [entry];
    const shape = JSON.stringify(inner.properties);
    if (seen.has(shape)) return [{ ...entry, like: seen.get(shape) }];
    seen.set(shape, entry.path);
    return [entry, ...keysOf(inner, seen, `${entry.path}.`)];
  });
}

const described = ({ node, like }) =>
  like ? `${node.items ? 'list, each ' : ''}as ${code(like)}` : valuesOf(node);
const only = (group, keep) => ({
  ...group,
  properties: Object.fromEntries(Object.entries(group.properties).filter(([key, node]) => keep(key, node))),
});

function defaultOf({ node: { default: value }, isRequired }) {
  if (isRequired) return 'required';
  if (Array.isArray(value)) return codes(value);
  return value === undefined || value === '' || typeof value === 'object' ? '' : code(value);
}

const settingsTable = (group) =>
  table(
    ['key', 'values', 'default', 'meaning'],
    keysOf(group).map((key) => [code(key.path), described(key), defaultOf(key), key.node.description]),
  );

const payloadTable = (group) =>
  table(
    ['field', 'values', 'always there', 'meaning'],
    keysOf(group).map((key) => [
      code(key.path),
      described(key),
      key.isRequired ? 'yes' : '',
      key.node.description,
    ]),
  );

/** A table of the keys that all variants of a union share, and then one for each variant with the keys that it adds. */
function variants(union, tag, tableOf) {
  const all = union.oneOf ?? union.anyOf;
  const isShared = (key, node) =>
    all.every(({ properties }) => JSON.stringify(properties[key]) === JSON.stringify(node));
  return [
    tableOf(only(all[0], isShared)),
    ...all.flatMap((variant) => [
      `### ${code(tag)}: ${choicesOf(variant.properties[tag]).join(', ')}`,
      variant.description ?? [],
      tableOf(
        only(variant, (key, node) => (key !== tag && !isShared(key, node)) || isStricter(variant, key)),
      ),
    ]),
  ];

  function isStricter(variant, key) {
    return variant.required.includes(key) && key in all[0].properties && !all[0].required.includes(key);
  }
}

const settings = jsonSchemaOf(settingsSchema);
const { job } = settings.properties;

function settingsPage() {
  const isGroup = (node) => node.properties || node.oneOf;
  return [
    'Job keys have [their own page](jobs.md). An editor can use [the JSON Schema](../settings.schema.json).',
    settingsTable(only(settings, (_, node) => !isGroup(node))),
    ...Object.entries(settings.properties)
      .filter(([key, node]) => isGroup(node) && key !== 'job')
      .flatMap(([key, node]) => [
        `## ${code(key)}`,
        `${node.description}${settings.required.includes(key) ? ` ${code(key)} is required.` : ''}`,
        ...(node.oneOf ? variants(node, 'type', settingsTable) : [settingsTable(node)]),
      ]),
  ];
}

function jobsPage() {
  const fitting = (type) =>
    Object.keys(operators).filter((name) => [type, 'either'].includes(operators[name].takes));
  const conditions = Object.assign({}, ...Object.values(forms).map((form) => jsonSchemaOf(form).properties));
  const { faults, rules } = job.properties;
  return [
    `These go under ${code('job')} in the settings, or at the top of [a job file](../jobs.md).`,
    settingsTable(only(job, (key) => key !== 'faults' && key !== 'rules')),
    '## faults',
    `${code('faults')}: ${faults.description}`,
    table(
      ['key', 'values'],
      keysOf(faults).map((key) => [code(key.path), described(key)]),
    ),
    '## rules',
    `${code('rules')}: ${rules.description} A job has up to ${rules.maxItems}.`,
    settingsTable(jsonSchemaOf(rule)),
    '### Conditions',
    table(
      ['key', 'values', 'meaning'],
      keysOf({ properties: conditions }).map((key) => [code(key.path), described(key), key.node.description]),
    ),
    table(
      ['field', 'about the', 'operators'],
      Object.entries(fields).map(([name, { about, type }]) => [code(name), about, codes(fitting(type))]),
    ),
  ];
}

function commandSections(command, path = []) {
  return command
    .createHelp()
    .visibleCommands(command)
    .filter((subcommand) => subcommand.name() !== 'help')
    .flatMap((subcommand) => {
      const name = [...path, subcommand.name()];
      const help = subcommand.createHelp();
      // Commander has no way to ask for the text that follows the options, so this captures the whole help as it is written.
      let written = '';
      subcommand
        .configureOutput({
          writeOut: (text) => {
            written += text;
          },
        })
        .outputHelp();
      const flags = subcommand.options.map((option) => [
        code(option.flags),
        `${option.mandatory ? 'required: ' : ''}${help.optionDescription(option)}`,
      ]);
      return [
        `${'#'.repeat(name.length + 1)} ${name.join(' ')}`,
        `${code(help.commandUsage(subcommand))}: ${subcommand.description()}.`,
        table(
          ['argument', 'meaning'],
          [
            ...subcommand.registeredArguments.map((argument) => [
              code(argument.name()),
              help.argumentDescription(argument),
            ]),
            ...flags,
          ],
        ),
        written.slice(subcommand.helpInformation().length).trim() || [],
        ...commandSections(subcommand, name),
      ];
    });
}

function reasonsPage() {
  // Each placeholder is filled with its own name in italics.
  const said = (id) => english(id, new Proxy({}, { get: (_, name) => `*${name}*` }));
  return [
    'A defect fails its roll. A request only needs somebody to act. While a condition lasts, resume is refused.',
    table(
      ['reason', 'on the page', 'kind', 'light', 'may only warn', 'message', 'remedy'],
      reasons.map((reason) => [
        code(reason),
        said(`reason.${reason}.name`),
        traitsOf(reason).kind,
        isRoutine([reason]) ? 'amber' : 'red',
        warnable.includes(reason) ? 'yes' : '',
        said(`reason.${reason}.message`),
        said(`reason.${reason}.remedy`),
      ]),
    ),
  ];
}

const tags = { event: 'type', command: 'action' };

function mqttPage() {
  return [
    `Topics are under ${code('rollcall/<line>/')}, at QoS 1; ${code('mqtt.topicPrefix')} replaces ${code('rollcall')}. [MQTT in five minutes](../mqtt.md) has examples.`,
    ...Object.entries(payloads).flatMap(([name, schema]) => {
      const node = jsonSchemaOf(schema);
      const head = [`## ${name}`, `${summaries[name]}${topics[name] ? ' It is retained.' : ''}`];
      if (name in tags) return [...head, ...variants(node, tags[name], payloadTable)];
      return [...head, node.properties ? payloadTable(node) : `Plain text: ${valuesOf(node)}.`];
    }),
  ];
}

async function metricsPage() {
  const numbers = ['scans', 'haltedMs', 'journalLagMs', 'outbox', 'freeMb'].map((name) => [name, 0]);
  const health = {
    ...Object.fromEntries(numbers),
    version: '0',
    faults: {},
    stops: {},
    lanes: [{ lane: 1, faults: {}, stops: 0 }],
    refused: [{ topic: '', reason: '' }],
    decisions: { counts: [0], sumMs: 0 },
  };
  // The names, types and labels are read from the real output for a line with these figures.
  const { text } = await metricsOf('line', health);
  const labelsOf = (name) =>
    [...(new RegExp(`^${name}\\w*\\{(.*)\\}`, 'm').exec(text)?.[1] ?? '').matchAll(/(\w+)=/g)].map(
      ([, label]) => label,
    );
  const packMl = (stop, web) =>
    ['PackML/State', 'PackML/StateCurrent'].map((name) => sparkplug[name][1]({ stop, web })).join(', ');
  const states = new Map();
  for (const reason of reasons) {
    const pair = ['braking', 'standing'].map((web) => packMl({ reason }, web)).join(';');
    states.set(pair, [...(states.get(pair) ?? []), reason]);
  }
  return [
    '## Prometheus',
    `The ${code('health')} topic has [the same figures](mqtt.md#health). The histogram's buckets end at ${DECISION_BUCKETS_MS.join(', ')} ms.`,
    table(
      ['metric', 'type', 'labels', 'meaning'],
      [...text.matchAll(/^# HELP (\S+) (.*)\n# TYPE \S+ (\w+)/gm)].map(([, name, help, type]) => [
        code(name),
        type,
        codes(labelsOf(name)),
        help,
      ]),
    ),
    '## Sparkplug B',
    `The values are those of [${code('state')}](mqtt.md#state), and null where it has no roll or no stop.`,
    table(
      ['metric', 'type'],
      Object.entries(sparkplug).map(([name, [type]]) => [code(name), type]),
    ),
    '### Lanes',
    `A job with lanes adds these, with ${code('N')} from 1. A change in the number of lanes brings a new birth.`,
    table(
      ['metric', 'type'],
      [
        ...Object.entries(acrossMetrics).map(([name, [type]]) => [code(name), type]),
        ...Object.entries(laneMetrics).map(([name, [type]]) => [code(`Lanes/N/${name}`), type]),
      ],
    ),
    '### PackML',
    `A running line is in ${packMl(null)}. Rollcall [skips the states in between](../sparkplug.md#packml).`,
    table(
      ['stopped for', 'braking', 'at rest'],
      [...states].map(([pair, stoppedFor]) => [codes(stoppedFor), ...pair.split(';')]),
    ),
  ];
}

const contents = {
  settings: ['Settings', settingsPage()],
  jobs: ['Job keys', jobsPage()],
  commands: [
    'Commands',
    [
      `In a checkout, run them as ${code('npx rollcall')}. Each takes ${code('--help')}. Each exits 0 when done, and 2 when it could not be done; standard error then says why.`,
      ...commandSections(program),
    ],
  ],
  reasons: ['Reasons for a stop', reasonsPage()],
  mqtt: ['MQTT payloads', mqttPage()],
  metrics: ['Metrics', await metricsPage()],
  statechart: [
    'The statechart',
    [`From ${code('machines/line.ts')}. Transitions are tried in the order shown.`, draw(lineMachine)],
  ],
};
const index = Object.entries(contents)
  .map(([name, [title]]) => `- [${title}](${name}.md)`)
  .join('\n');

export const pages = Object.fromEntries(
  Object.entries({ README: ['Reference', [index]], ...contents }).map(([name, [title, blocks]]) => [
    `docs/reference/${name}.md`,
    `${[`# ${title}`, '*Generated from the code by `npm run contract`. Do not edit.*', ...blocks.flat()].join('\n\n')}\n`,
  ]),
);
