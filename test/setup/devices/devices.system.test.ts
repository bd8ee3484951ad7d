import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { english } from '../../../src/locales/english.ts';
import { lockDataDir } from '../../../src/record/journal/lock.ts';
import { freePort } from '../../support/port.ts';
import { launch } from '../../support/program.ts';
import { scratch } from '../../support/scratch.ts';
import { openPage } from '../../support/system/browser.ts';
import { startMosquitto } from '../../support/system/mosquitto.ts';
import { setUpPageRig } from '../../support/system/page-rig.ts';
import { setupCalls } from '../../support/system/setup.ts';

/** Polls slowly, since the server allows only 30 requests a second. */
const gently = { interval: 150 };
const settingsOf = (rig) => parse(readFileSync(rig.config, 'utf8'));

async function stoppedLine(settings) {
  const rig = await setUpPageRig(settings);
  appendFileSync(rig.config, '# Wired by Ana.\n');
  await rig.start();
  await rig.says('The page is at');
  return { rig, ...(await setupCalls(rig.url)) };
}

async function noLine(settings) {
  const line = await stoppedLine(settings);
  await line.ask('restart', { into: 'setup' });
  await line.rig.says(/held while it is set up[\s\S]*The page is at/);
  return line;
}

it('lends a stopped line’s scanner to a supervisor, and takes it back on resume', async () => {
  const { rig, token } = await stoppedLine();
  const borrow = async (after, bearer = token) => {
    const headers = { 'Content-Type': 'application/json', Authorization: `Bearer ${bearer}` };
    const response = await fetch(`${rig.url}page/borrow-scanner`, {
      method: 'POST',
      headers,
      body: JSON.stringify({ after }),
    });
    return { status: response.status, ...(await response.json()) };
  };
  expect(await borrow(null, (await setupCalls(rig.url, { name: 'lab', pin: '8150' })).token)).toMatchObject({
    status: 403,
  });
  await expect.poll(() => borrow(null), gently).toMatchObject({ status: 200, next: 0 });
  await rig.reader.write('one\rtwo\rtwo\r');
  await expect
    .poll(async () => (await borrow(0)).scans.map(({ text }) => text), gently)
    .toEqual(['one', 'two', 'two']);
  await rig.plant.resume();
  await rig.reader.send('XX1 1 2');
  await rig.plant.until({ good: 2 });
  expect(await borrow(3)).toMatchObject({ status: 409 });
  await expect.poll(() => rig.query('SELECT count(*) AS n FROM scans')).toEqual([{ n: 3 }]);
});

it('works out a serial reader on a pty, saves it, and reads with what was saved', async () => {
  const { rig, ask, attempt } = await noLine();
  const path = join(rig.folder, 'tty');
  const port = launch('socat', ['-', `PTY,link=${path},rawer`]);
  await expect.poll(() => existsSync(path)).toBe(true);
  const scanner = { type: 'serial', path };
  expect(await ask('devices.tryScanner', { scanner })).toEqual({ problem: null, sample: null, carried: [] });
  const send = () => port.child.stdin.write(Buffer.from('A\xb1\xb23\xb4\x8d', 'latin1'));
  send();
  const sample = async () => (await ask('devices.tryScanner', { scanner })).sample;
  await expect.poll(sample, gently).toMatchObject({ arrived: 'A1234<CR>' });
  await ask('devices.saveScanner', { scanner: (await sample()).readings[0].scanner });
  expect(settingsOf(rig).scanner).toEqual({ ...scanner, dataBits: 7, parity: 'even', suffix: 'required' });
  expect(readFileSync(rig.config, 'utf8')).toContain('# Wired by Ana.');
  expect((await attempt('devices.tryScanner', { scanner: { type: 'tcp' } })).error).toMatch(
    'host: is missing',
  );

  await ask('devices.saveScanner', { scanner: rig.reader.settings });
  const { next } = await ask('devices.scans', { after: null });
  await rig.reader.connected();
  await rig.reader.write('B7\r\n');
  await expect
    .poll(async () => (await ask('devices.scans', { after: next })).scans, gently)
    .toEqual([{ text: 'B7' }]);
});

it('drives a pin only as it was asked to, and leaves it at "stop" whatever happens', async () => {
  const { rig, ask, attempt } = await noLine({ gpio: { red: { pin: 22 } } });
  const run = { pin: 17, activeLow: false };
  const test = (input) =>
    attempt('devices.testOutput', { name: 'run', ...run, isMachineClear: true, ...input });
  expect((await test({ isMachineClear: false })).error).toMatch('Confirm first');
  expect((await test({ name: 'green' })).error).toMatch('holding the machine');
  expect((await test({ activeLow: true })).error).toMatch('holding the machine');
  expect((await attempt('devices.readInput', run)).error).toMatch('holding the machine');
  expect((await test({ pin: 40 })).error).toMatch('no BCM pin 40');
  const lock = lockDataDir(join(rig.folder, 'data'));
  expect((await test()).error).toMatch('A controller is running');
  lock.release();
  expect(rig.pins.level(17)).toBe(0);

  const tested = test();
  await rig.runOutputIs(1);
  expect(await tested).toMatchObject({ status: 200 });
  expect(rig.pins.level(17)).toBe(0);

  const button = { pin: 5, activeLow: true };
  expect(await ask('devices.readInput', button)).toBe(true);
  rig.pins.force(5, 1);
  expect(await ask('devices.readInput', button)).toBe(false);

  const save = (pins) => attempt('devices.savePins', { driver: 'onoff', pins });
  expect((await save({ run, green: run })).error).toMatch('already the run output');
  expect(rig.pins.level(22)).toBe(1);
  const moved = { pin: 4, activeLow: true };
  expect(await save({ run: moved })).toMatchObject({ status: 200 });
  expect([4, 17, 22].map(rig.pins.level)).toEqual([1, 0, 0]);
  expect(settingsOf(rig).gpio).toEqual({ driver: 'onoff', run: moved });

  const [mark, marker, table] = [
    { pin: 26, activeLow: false },
    { after: 12, pulseMs: 40 },
    { distance: 30, brakes: 4 },
  ];
  await ask('devices.savePins', { driver: 'onoff', pins: { run: moved, mark }, marker, table });
  expect(settingsOf(rig)).toMatchObject({ gpio: { mark: { pin: 26, ...marker } }, table });
  expect(await ask('devices.pins', {})).toMatchObject({ marker, table });
  await ask('devices.savePins', { driver: 'onoff', pins: { run: moved }, table: null });
  expect(settingsOf(rig).table).toBeUndefined();

  await ask('restart', { into: 'line' });
  await rig.says(/held while it is set up[\s\S]*is ready[\s\S]*/);
  await expect
    .poll(() => rig.query("SELECT user FROM commands WHERE action = 'setup-test-output' AND error IS NULL"))
    .toEqual([{ user: 'lead' }]);
});

it('drops the run output when the controller is killed during its test', async () => {
  const { rig, attempt } = await noLine();
  const cut = attempt('devices.testOutput', {
    name: 'run',
    pin: 17,
    activeLow: false,
    isMachineClear: true,
  }).catch(() => {});
  await rig.runOutputIs(1);
  await rig.program.kill('SIGKILL');
  await rig.runOutputIs(0);
  await cut;
});

it('says what is wrong with a broker, and saves one without showing its password', async () => {
  const cwd = scratch();
  const file = (name) => join(cwd, name);
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=broker -keyout key -out pem -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', request.split(' '), { cwd, stdio: 'ignore' });
  writeFileSync(file('users'), '');
  for (const user of ['line-1', 'other'])
    execFileSync('mosquitto_passwd', ['-b', file('users'), user, 'sesame-77'], { stdio: 'ignore' });
  writeFileSync(file('acl'), readFileSync('deploy/plant/mosquitto.acl'));
  const port = await freePort();
  await startMosquitto(
    `listener ${port} 127.0.0.1\npassword_file ${file('users')}\nacl_file ${file('acl')}\ncertfile ${file('pem')}\nkeyfile ${file('key')}`,
  );
  const { rig, ask, attempt, upload } = await stoppedLine();
  const ca = { upload: await upload(readFileSync(file('pem'))) };
  const broker = {
    address: `mqtts://127.0.0.1:${port}`,
    username: 'line-1',
    password: 'sesame-77',
    ca,
    commandRole: null,
  };
  const finding = async (change) => english.say((await ask('broker.test', { ...broker, ...change })).finding);
  expect(await finding()).toMatch('The broker works');
  expect(await finding({ address: `127.0.0.1:${await freePort()}` })).toMatch('no broker is at this port');
  expect(await finding({ ca: null })).toMatch('not trusted');
  expect(await finding({ address: `localhost:${port}` })).toMatch('not for localhost');
  expect(await finding({ address: `mqtt://127.0.0.1:${port}`, ca: null })).toMatch('needs mqtts://');
  expect(await finding({ password: 'wrong' })).toMatch('refuses this user or password');
  expect(await finding({ username: 'other' })).toMatch('access rules bar');
  expect((await attempt('broker.test', { ...broker, ca: { upload: await upload('x') } })).error).toMatch(
    'no certificate',
  );

  await rig.plant.resume();
  expect(await finding({ address: rig.cable.url, username: '', password: '', ca: null })).toMatch(
    'The broker works',
  );
  expect(rig.program.output).not.toMatch('taken its id');
  expect((await attempt('broker.save', { broker })).error).toBe('Stop the line first.');
  await fetch(`${rig.url}page/command`, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: '{"action":"stop"}',
  });
  await ask('broker.save', { broker });
  await rig.says(/has shut down[\s\S]*The page is at/);
  expect(statSync(settingsOf(rig).mqtt.passwordFile).mode & 0o777).toBe(0o600);
  const kept = { password: '', ca: 'keep' };
  expect(await ask('broker.read')).toEqual({
    address: broker.address,
    username: 'line-1',
    commandRole: null,
    ca: 'keep',
    hasPassword: true,
    hasSparkplug: false,
  });
  expect(await finding(kept)).toMatch('The broker works');
  expect((await attempt('broker.test', { ...broker, ...kept, address: '127.0.0.1:1' })).error).toMatch(
    'password again',
  );
  const record = () => JSON.stringify(rig.query('SELECT * FROM commands'));
  await expect.poll(record).toMatch('setup-broker');
  expect(record() + readFileSync(rig.config, 'utf8') + rig.program.output).not.toMatch('sesame');
});

it('sets up the scanner, a lamp and the broker on the screens', async () => {
  const { rig } = await noLine();
  const screen = await openPage(rig.url);
  await screen.signIn('lead', '90210');
  await screen.press('Scanner');
  await rig.reader.connected();
  await rig.reader.write('AB-0012;');
  await screen.press('AB-0012');
  await screen.inspect('scanner');
  await screen.press('Save');

  await screen.press('Pins');
  await screen.press(/Green lamp/);
  expect(await screen.button(/GPIO17/).isDisabled()).toBe(true);
  await screen.inspect('header');
  await screen.press(/GPIO23/);
  expect(await screen.button('Test').isDisabled()).toBe(true);
  await screen.press('3.3 V (high)');
  await screen.press('Test');
  await screen.shows('come on and gone off');
  await screen.inspect('pin');
  await screen.press('Done');
  await screen.inspect('pins');
  await screen.press(/Splice table/);
  await screen.shows('give 1 to 2000');
  await screen.inspect('table');
  await screen.press('Not used');
  await screen.press('Save');

  await screen.press('Broker');
  await screen.press('Test');
  await screen.shows('The broker works');
  await screen.inspect('broker');
  await screen.press('Remove the broker');
  await screen.shows('Remove the broker mqtt:');
  await screen.press('Remove the broker');
  await expect.poll(() => settingsOf(rig).mqtt).toBeUndefined();
  expect(settingsOf(rig)).toMatchObject({ scanner: { separator: ';' }, gpio: { green: { pin: 23 } } });
});
