import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import asyncApi from '@asyncapi/specs/schemas/3.0.0-without-$id.json' with { type: 'json' };
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import mqtt from 'mqtt';
import { expect, it, onTestFinished } from 'vitest';
import { parse, stringify } from 'yaml';
import { documents } from '../../../scripts/contract.mjs';
import { eventSchema, payloads } from '../../../src/links/mqtt/contract.ts';
import { freePort } from '../../support/port.ts';
import { launch, MAIN } from '../../support/program.ts';
import { scratch, scratchFile } from '../../support/scratch.ts';
import { setUpPageRig } from '../../support/system/page-rig.ts';
import { setUpRig } from '../../support/system/rig.ts';

const shipped = (path) => JSON.parse(readFileSync(path, 'utf8'));
function validatorFor(schema) {
  const validate = addFormats(new Ajv({ strict: false, logger: false })).compile(schema);
  return (value) =>
    validate(value) ? [] : validate.errors.map(({ instancePath, message }) => `${instancePath} ${message}`);
}

it('ships current documents, which are AsyncAPI 3 and take the example settings', () => {
  for (const [path, document] of Object.entries(documents))
    expect(shipped(path), 'Run "npm run contract".').toEqual(document);
  expect(validatorFor(asyncApi)(shipped('docs/asyncapi.json'))).toEqual([]);
  const errorsOf = validatorFor(shipped('docs/settings.schema.json'));
  const settings = parse(
    readFileSync('deploy/rollcall.yaml', 'utf8') + readFileSync('deploy/image/system.yaml', 'utf8'),
  );
  expect(errorsOf(settings)).toEqual([]);
  for (const name of ['asset-tags', 'graded', 'pallets', 'rewound', 'serialised'])
    expect(
      errorsOf({ ...settings, job: parse(readFileSync(`deploy/examples/jobs/${name}.yaml`, 'utf8')) }),
      name,
    ).toEqual([]);
  expect(errorsOf({ ...settings, brakeMs: 'soon' })).toEqual(['/brakeMs must be integer']);
});

it('sends only what the AsyncAPI document says, with every type of event', async () => {
  const rules = [
    {
      code: 'W1',
      when: { field: 'splices', operator: 'above', value: 0 },
      outcome: 'warn',
      reason: 'Spliced.',
    },
  ];
  const rig = await setUpRig({ job: { count: 8, rules } });
  const { plant, reader } = rig;
  await rig.start();
  await rig.kill('SIGTERM');
  expect(await launch(process.execPath, [MAIN, 'reset-journal', '--config', rig.config]).exited).toBe(0);
  await rig.run('XX1 2 3');
  await plant.until({ web: 'standing' });
  await plant.command('replace');
  await reader.send('1 XX1');
  await plant.until({ scans: 5 });
  await plant.resume();
  await reader.send('1-8 XX2 1 3 # 5 QC1-10');
  await plant.until({ scans: 28 });
  const commands = [
    { action: 'replace' },
    { action: 'remove', from: 'NN0002', to: 'NN0004', user: 'mes', reason: 'creased' },
    { action: 'quality-result', result: 'fail' },
    { action: 'close-roll' },
    { action: 'accept', all: true, reason: 'agreed' },
    { action: 'scrap-roll', roll: 9 },
  ].map((command, id) => ({ id, ...command }));
  for (const command of commands) await plant.send(JSON.stringify(command));
  reader.drop();
  await expect.poll(() => plant.events().at(-1)).toMatchObject({ type: 'cleared' });
  await rig.kill('SIGTERM');
  rig.configure({
    gpio: { driver: 'simulated', run: { pin: 17 }, mark: { pin: 22, after: 1 } },
    job: { count: 8, faults: { gap: 'mark' } },
  });
  await rig.run('XX3 1 3-7');
  const types = eventSchema.options.flatMap(({ shape }) => [...shape.type.values]).sort();
  await expect.poll(() => [...new Set(plant.events().map(({ type }) => type))].sort()).toEqual(types);

  const { channels } = shipped('docs/asyncapi.json');
  for (const [name, messages] of Object.entries({ ...plant.seen, command: commands })) {
    const errorsOf = validatorFor(channels[name].messages[name].payload);
    expect(messages.length, name).toBeGreaterThan(0);
    expect(messages.flatMap(errorsOf), name).toEqual([]);
    // Parsing drops any field that the document does not name.
    expect(messages.map((message) => payloads[name].parse(message))).toEqual(messages);
  }
});

it('serves metrics that promtool passes, and the same figures as the retained health', async () => {
  const rig = await setUpPageRig();
  await rig.serve('XX1 1 3 3');
  await rig.plant.until({ scans: 4 });
  await expect
    .poll(() => rig.plant.seen.health.at(-1))
    .toMatchObject({ faults: { gap: 1, duplicate: 1 }, page: rig.url, isScannerUp: true });
  const metrics = await (await fetch(`${rig.url}metrics`)).text();
  expect(spawnSync('promtool', ['check', 'metrics'], { input: metrics, encoding: 'utf8' })).toMatchObject({
    status: 0,
    stderr: '',
  });
  for (const line of [
    'scans_total{line="line-1"} 4',
    'faults_total{reason="gap",line="line-1"} 1',
    'faults_total{reason="no-read",line="line-1"} 0',
    'halted{line="line-1"} 1',
    'broker_up{line="line-1"} 1',
    'scan_to_pin_seconds_bucket{le="+Inf",line="line-1"} 4',
  ])
    expect(metrics).toContain(`\nrollcall_${line}\n`);
  for (const name of readFileSync('deploy/plant/alerts.yaml', 'utf8').match(/rollcall_\w+/g))
    expect(metrics).toContain(`\n${name}{`);
});

it('ships alert rules that fire', () => {
  const series = (name, values) => ({ series: `rollcall_${name}{line="a"}`, values });
  const firing = (time) => ({ expr: 'count(ALERTS{alertstate="firing"}) or vector(0)', eval_time: time });
  const test = {
    interval: '1m',
    input_series: [
      series('scanner_up', '1x19 0x20'),
      series('halted', '0x19 1x20'),
      series('disk_free_bytes', '9e9x40'),
    ],
    promql_expr_test: Object.entries({ '19m': 0, '25m': 1, '39m': 2 }).map(([time, value]) => ({
      ...firing(time),
      exp_samples: [{ labels: '{}', value }],
    })),
  };
  const file = scratchFile(
    'test.yaml',
    stringify({ rule_files: [resolve('deploy/plant/alerts.yaml')], tests: [test] }),
  );
  expect(spawnSync('promtool', ['test', 'rules', file], { encoding: 'utf8' })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('SUCCESS'),
  });
});

it('works under the example access rules, which keep a line to its topics and commands to named clients', async () => {
  const [folder, port] = [scratch(), await freePort()];
  const [passwords, acl] = [scratchFile('passwords', '', folder), join(folder, 'acl')];
  for (const name of ['line-1', 'line-2', 'monitor', 'mes', 'scada'])
    execFileSync('mosquitto_passwd', ['-b', passwords, name, 'secret']);
  copyFileSync('deploy/plant/mosquitto.acl', acl);
  chmodSync(acl, 0o600);
  const url = `mqtt://127.0.0.1:${port}`;
  const passwordFile = scratchFile('password', 'secret');
  const rig = await setUpRig(
    { mqtt: { url, username: 'line-1', passwordFile }, sparkplug: { group: 'plant' } },
    { brokerConfig: `listener ${port} 127.0.0.1\npassword_file ${passwords}\nacl_file ${acl}` },
  );
  async function connectAs(username) {
    const client = await mqtt.connectAsync(url, { username, password: 'secret', protocolVersion: 5 });
    onTestFinished(() => client.endAsync(true));
    return client;
  }
  const received = [];
  await (await connectAs('scada')).on('message', (topic) => received.push(topic)).subscribeAsync('spBv1.0/#');
  await rig.start();
  await expect.poll(() => received).toContain('spBv1.0/plant/NBIRTH/line-1');

  const resume = JSON.stringify({ id: 1, action: 'resume' });
  for (const [name, topic] of [
    ['line-2', 'rollcall/line-1/command'],
    ['line-2', 'rollcall/line-1/state'],
    ['line-2', 'spBv1.0/plant/NDEATH/line-1'],
    ['line-1', 'rollcall/line-1/command'],
    ['monitor', 'rollcall/line-1/command'],
    ['scada', 'rollcall/line-1/command'],
    ['mes', 'rollcall/line-1/event'],
  ])
    await expect(
      (await connectAs(name)).publishAsync(topic, resume, { qos: 1 }),
      `${name} ${topic}`,
    ).rejects.toThrow('Not authorized');
  await rig.runOutputIs(0);
  await (await connectAs('mes')).publishAsync('rollcall/line-1/command', resume, { qos: 1 });
  await rig.runOutputIs(1);

  const monitor = launch(process.execPath, [
    MAIN,
    'monitor',
    '--broker',
    url,
    '--username',
    'monitor',
    '--password-file',
    passwordFile,
    '--port',
    await freePort(),
  ]);
  await expect.poll(() => monitor.output).toMatch(/Connected to/);
  await expect
    .poll(async () => (await fetch(`${monitor.output.match(/http:[^"]+/)[0]}page/lines/line-1`)).status)
    .toBe(200);
  await rig.kill();
  await expect.poll(() => received).toContain('spBv1.0/plant/NDEATH/line-1');
});
