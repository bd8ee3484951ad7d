import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import * as http from 'node:http';
import * as https from 'node:https';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { launch, MAIN } from '../../support/program.ts';
import { scratch } from '../../support/scratch.ts';
import { openPage, SIZES } from '../../support/system/browser.ts';
import { setUpPageRig } from '../../support/system/page-rig.ts';

/** Unlike `fetch`, this sends whichever headers it is given. */
async function ask(rig, path, { body, token, headers, ...options } = {}) {
  const request = (rig.url.startsWith('https') ? https : http).request(rig.url + path, {
    method: body === undefined ? 'GET' : 'POST',
    headers: {
      'Content-Type': 'application/json',
      ...(token && { Authorization: `Bearer ${token}` }),
      ...headers,
    },
    agent: false,
    ...options,
  });
  request.end(typeof body === 'object' ? JSON.stringify(body) : body);
  const [response] = await once(request, 'response');
  return { status: response.statusCode, text: await text(response) };
}

const says = (status, words) => ({ status, text: expect.stringContaining(words) });
const signIn = async (rig, name, pin) =>
  JSON.parse((await ask(rig, 'page/sign-in', { body: { name, pin } })).text).token;
const user = (rig, words, pin = '') => {
  const program = launch(process.execPath, [MAIN, 'user', ...words.split(' '), '--config', rig.config]);
  program.child.stdin.end(pin);
  return program.exited;
};

it('checks the role of every action, as it is on file now', async () => {
  const rig = await setUpPageRig();
  await rig.serve('XX1 1 3');
  await rig.runOutputIs(0);
  const command = (token, body) => ask(rig, 'page/command', { token, body });
  expect(await command(undefined, { action: 'resume', user: 'lead', role: 'supervisor' })).toEqual(
    says(401, 'Sign in'),
  );
  const token = await signIn(rig, 'shift-a', '4711');
  const accept = { action: 'accept', reason: 'fine', user: 'lead' };
  expect(await command(token, accept)).toEqual(says(409, 'quality, supervisor'));
  expect(await command(token, { action: 'resume', seenCauses: 0 })).toEqual(says(409, 'A new cause came'));
  await user(rig, 'role shift-a --role quality');
  expect(await command(token, accept)).toEqual(says(200, 'true'));
  expect(await command(token, { action: 'resume' })).toEqual(says(200, 'true'));
  await user(rig, 'pin shift-a', '1234\n');
  expect(await command(token, { action: 'resume' })).toEqual(says(401, 'Sign in'));
  expect(await command(token, { action: 'stop' })).toEqual(says(200, 'true'));
  await rig.runOutputIs(0);
  expect(await ask(rig, 'page/demo', { body: { control: 'gap' } })).toMatchObject({ status: 409 });

  const { actions } = JSON.parse((await ask(rig, 'reports/shift/now.json')).text);
  expect(actions.filter(({ action }) => action === 'accept')).toMatchObject([
    { user: 'shift-a', role: 'operator', ok: false },
    { user: 'shift-a', role: 'quality', ok: true },
  ]);
  expect(actions.filter(({ scope, isFirst }) => scope === 'users' && !isFirst)).toMatchObject([
    { changes: [{ key: 'shift-a.role', from: 'operator', to: 'quality' }] },
    { changes: { 0: { key: 'shift-a.pinTag' } } },
  ]);
});

it('ends an idle session, and bounds the guessing of PINs', async () => {
  const rig = await setUpPageRig({ web: { idleMs: 1000 } });
  await rig.serve('XX1');
  const token = await signIn(rig, 'lead', '90210');
  await sleep(1100);
  expect(await ask(rig, 'page/stay', { token, body: {} })).toMatchObject({ status: 401 });
  const answers = [];
  for (let guess = 0; guess < 45; guess++)
    answers.push(await ask(rig, 'page/sign-in', { body: { name: 'lab', pin: '0000' } }));
  expect([answers[4], answers[5]]).toEqual([says(401, 'PIN is wrong'), says(401, 'locked out')]);
  expect(answers).toContainEqual(says(429, 'Too many tries'));
  expect(
    rig.query("SELECT count(*) AS n FROM commands WHERE action = 'sign-in' AND NOT ok")[0].n,
  ).toBeGreaterThan(5);
});

it('listens on loopback, and refuses other sites, other names and bad bodies', async () => {
  const rig = await setUpPageRig({ web: { names: ['press.example'] } });
  await rig.serve('XX1');
  const port = rig.port.toString(16).toUpperCase().padStart(4, '0');
  expect(readFileSync('/proc/net/tcp', 'utf8').match(new RegExp(`\\w+(?=:${port} 0+:0000 0A)`, 'g'))).toEqual(
    ['0100007F'],
  );
  const stop = { action: 'stop' };
  for (const [path, options, answer] of [
    ['', { headers: { Host: 'Press.example:80' } }, says(200, 'Rollcall')],
    [
      '',
      { headers: { 'Sec-Fetch-Site': 'cross-site', 'Sec-Fetch-Dest': 'document' } },
      says(200, 'Rollcall'),
    ],
    ['', { headers: { Host: 'other.example' } }, says(403, 'web.names')],
    ['', { headers: { Host: '192.0.2.1' } }, says(403, 'web.names')],
    ['reports/roll/1.json', { headers: { 'Sec-Fetch-Site': 'same-site' } }, says(403, 'another site')],
    ['page/command', { body: stop, headers: { Origin: 'http://127.0.0.1:1' } }, says(403, 'another site')],
    ['page/command', { body: stop, headers: { Origin: 'null' } }, says(403, 'another site')],
    [
      'page/command',
      { body: stop, headers: { 'Content-Type': 'text/plain' } },
      says(415, 'application/json'),
    ],
    ['page/command', { body: { ...stop, pad: 'x'.repeat(5000) } }, says(413, '4096 bytes')],
    [
      'page/command',
      { body: stop, headers: { 'Transfer-Encoding': 'chunked' } },
      says(413, 'state its length'),
    ],
    ['page/command', { body: '{' }, says(400, 'not a JSON object')],
    ['page/sign-in', { body: { name: ['lab'] } }, says(400, 'as text')],
    [`page/search?text=${'x'.repeat(201)}`, {}, says(400, '200 characters')],
    ['page/find?text=%20', {}, says(400, '200 characters')],
    ['reports/roll/9.pdf', {}, says(404, 'Roll 9 is not on record')],
    ['reports/roll/..%2Fusers.json', {}, says(400, 'whole number')],
    ['reports/roll/1.xls', {}, says(400, 'json, csv, html, pdf')],
    ['reports/shift/soon.pdf', {}, says(400, 'names no shift')],
    ['package.json', {}, says(404, 'no such route')],
  ])
    expect.soft(await ask(rig, path, options), `${path} ${JSON.stringify(options.headers)}`).toEqual(answer);
  const socket = new WebSocket(`${rig.url}page/live`, { origin: 'http://other.example' });
  expect((await once(socket, 'error'))[0].message).toContain('403');
  await rig.runOutputIs(1);
});

it('drops connections that are too many or say nothing, and stops the line meanwhile', async () => {
  const rig = await setUpPageRig();
  await rig.serve('XX1');
  const heard = [];
  for (let count = 0; count < 450; count++) {
    const socket = connect(rig.port, '127.0.0.1').on('error', () => {});
    socket.write('GET / HTTP/1.1\r\n');
    heard.push(text(socket).catch(() => ''));
    await once(socket, 'connect').catch(() => {});
  }
  await rig.reader.send('2');
  await rig.runOutputIs(0);
  const answers = await Promise.all(heard);
  expect(answers.filter((answer) => answer === '').length).toBeGreaterThanOrEqual(50);
  expect(answers[0]).toContain('408');
  // A client sees its connection end a moment before the server has stopped counting it.
  await expect.poll(() => ask(rig, '')).toMatchObject({ status: 200 });
});

it('makes two reports at a time, and starts another when a client leaves', async () => {
  const rig = await setUpPageRig({ job: { digits: 6, count: 999_999 } });
  await rig.serve('xx000001');
  for (let from = 0; from < 300_000; from += 50_000) {
    await rig.reader.write(
      Array.from({ length: 50_000 }, (_, n) => `NN${String(from + n + 1).padStart(6, '0')}\r`).join(''),
    );
    await rig.plant.until({ good: from + 50_000 });
  }
  const stalled = await Promise.all(
    [1, 2].map(() => once(http.get(`${rig.url}reports/roll/1.csv`, { agent: false }), 'response')),
  );
  expect(await ask(rig, 'reports/roll/1.json')).toEqual(says(503, 'Other reports'));
  expect(await ask(rig, 'page/search?text=NN000007')).toEqual(says(200, '"scan":8,'));
  expect(await ask(rig, 'page/find?text=nn000007')).toEqual(says(200, '"state":"held"'));
  stalled[0][0].destroy();
  await expect.poll(() => ask(rig, 'reports/roll/1.json')).toEqual(says(200, '"good": 300000'));
  expect((await text(stalled[1][0])).split('\r\n')).toHaveLength(300_003);
});

it('runs the line while its port is taken, and serves once it is free', async () => {
  const squatter = createServer().listen(0, '127.0.0.1');
  await once(squatter, 'listening');
  onTestFinished(() => squatter.close());
  const rig = await setUpPageRig({ web: { port: squatter.address().port } });
  await rig.run('XX1 1');
  await rig.says(`port ${rig.port} is taken`);
  await rig.runOutputIs(1);
  squatter.close();
  await rig.says('The page is at');
  expect(await ask(rig, '')).toMatchObject({ status: 200 });
  await rig.runOutputIs(1);
});

it('serves TLS once it has its certificate, and runs the line without', async () => {
  const cwd = scratch();
  const [certFile, keyFile] = [join(cwd, 'page.pem'), join(cwd, 'page.key')];
  const rig = await setUpPageRig({ web: { certFile, keyFile } });
  await rig.run('XX1 1');
  await rig.says('page.pem: there is no such file');
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=line -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-keyout', keyFile, '-out', certFile], { stdio: 'ignore' });
  await rig.says(`The page is at ${rig.url}`);
  expect(await ask(rig, 'reports/roll/1.json', { ca: readFileSync(certFile) })).toEqual(
    says(200, '"good": 1'),
  );
  await (await openPage(rig.url, { ignoreHTTPSErrors: true })).shows('RUNNING');
});

it('leads a newcomer through the demo, from a planted gap to the report', async () => {
  const demo = launch(process.execPath, [MAIN, 'demo']);
  await expect.poll(() => demo.output).toContain('mosquitto_sub');
  const screen = await openPage(demo.output.match(/http:\/\/\S+/)[0], { size: SIZES.desk });
  const { shows, press } = screen;
  await shows('Plant a defect', '.tip');
  await press('Gap');
  await shows('STOPPED Gap');
  await expect.poll(() => screen.button('Wind as told').isEnabled()).toBe(true);
  await screen.inspect('demo');
  await press('Wind as told');
  await shows('Sign in', '.tip');
  await screen.signIn('operator', '1111');
  await press('Mend the web');
  await press('Replace');
  await shows('Resume. The report', '.tip');
  await press('Resume');
  await shows('RUNNING');
  await press('Rolls');
  await press(/Roll 1/);
  await shows(/Resolved defect.*Replaced · operator/);
  await demo.kill('SIGINT');
});
