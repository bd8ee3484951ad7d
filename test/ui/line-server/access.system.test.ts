import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { unzipSync } from 'fflate';
import { expect, it, onTestFinished } from 'vitest';
import { createWebSocketStream, WebSocket, WebSocketServer } from 'ws';
import { documentedAccess } from '../../support/access.ts';
import { rollcall } from '../../support/program.ts';
import { scratchFile } from '../../support/scratch.ts';
import { openPage } from '../../support/system/browser.ts';
import { setUpPageRig, USERS } from '../../support/system/page-rig.ts';
import { setupCalls } from '../../support/system/setup.ts';

const TOKEN = 'a-token-for-the-office';
const SAMPLES = {
  ':kind/:file': 'roll/1.json',
  ':id/:name': 'x/y',
  ':id': '1',
  ':call': 'users.list',
  ':claim': 'claim.watch',
};

async function statusOf(rig, route, token, body = {}) {
  const [method, pattern] = route.split(' ');
  const path = pattern.replace(/:.*/, (parameters) => SAMPLES[parameters]);
  const response = await fetch(new URL(path, rig.url), {
    method,
    headers: { 'Content-Type': 'application/json', ...(token && { Authorization: `Bearer ${token}` }) },
    ...(method === 'POST' && { body: JSON.stringify(body) }),
  });
  await response.arrayBuffer();
  // The server allows 30 requests a second.
  await sleep(40);
  return response.status;
}

async function closedLine(signInToRead = true) {
  const rig = await setUpPageRig({ web: { signInToRead, tokenFile: scratchFile('token', `${TOKEN}\n`) } });
  await rig.serve('XX1 1 2');
  await rig.plant.until({ good: 2 });
  return rig;
}

it.each([false, true])(
  'lets each kind of visitor use just the routes that the manual gives it (signInToRead: %s)',
  async (isClosed) => {
    const rig = await closedLine(isClosed);
    const tokens = { stranger: undefined, forger: 'x'.repeat(22), program: TOKEN };
    for (const user of USERS) tokens[user.role] = (await setupCalls(rig.url, user)).token;
    const [everybody, users] = [Object.keys(tokens), USERS.map(({ role }) => role)];
    const admitted = {
      anyone: everybody,
      reader: isClosed ? ['program', ...users] : everybody,
      'signed in': users,
      'by command': users,
      supervisor: ['supervisor'],
      'by secret': everybody,
    };
    // Signing out comes last, since it ends the sessions.
    const rows = documentedAccess().sort(([a], [b]) => a.endsWith('sign-out') - b.endsWith('sign-out'));
    for (const [route, who] of rows) {
      const statuses = {};
      for (const [visitor, token] of Object.entries(tokens))
        statuses[visitor] = await statusOf(rig, route, token);
      const expected = (visitor) =>
        admitted[who].includes(visitor)
          ? expect.toSatisfy((status) => ![401, 403, 429, 500].includes(status))
          : users.includes(visitor)
            ? 403
            : 401;
      expect(statuses, route).toEqual(
        Object.fromEntries(everybody.map((visitor) => [visitor, expected(visitor)])),
      );
      if (who === 'by secret') expect(Object.values(statuses), route).not.toContain(200);
    }
    expect(await statusOf(rig, 'POST /page/command', undefined, { action: 'stop' })).toBe(200);
    await rig.runOutputIs(0);
  },
);

it('shows a stranger no passing code and no roll, and a user the reports until they sign out', async () => {
  const rig = await closedLine();
  const socket = new WebSocket(`ws://127.0.0.1:${rig.port}/page/live`);
  const [beat] = await once(socket, 'message');
  socket.close();
  expect(String(beat)).toContain('"good":2');
  expect(String(beat)).not.toMatch(/NN000[23]/);

  const screen = await openPage(rig.url);
  await screen.press('Rolls');
  await screen.shows('only after a sign-in');
  await screen.inspect('sign-in-to-read');
  await screen.signIn('shift-a', '4711');
  await screen.press(/^Roll 1/);
  const link = new URL(await screen.page.getByRole('link', { name: 'JSON' }).getAttribute('href'), rig.url);
  expect(await (await fetch(link)).json()).toMatchObject({ id: 1 });
  // The key in a link allows nothing but reading.
  expect(await statusOf(rig, 'POST /page/stay', link.searchParams.get('key'))).toBe(401);
  await screen.page.locator('.person').click();
  await screen.shows('only after a sign-in');
  await expect.poll(async () => (await fetch(link)).status).toBe(401);
  await screen.press('Stop');
  await rig.runOutputIs(0);
});

it('stops the line for a user who has been removed, and records no name', async () => {
  const rig = await setUpPageRig();
  await rig.serve('XX1');
  const [lead, operator] = [await setupCalls(rig.url), await setupCalls(rig.url, USERS[0])];
  const stop = () => statusOf(rig, 'POST /page/command', operator.token, { action: 'stop' });
  expect(await stop()).toBe(200);
  await rig.plant.resume();
  await lead.ask('users.remove', { name: 'shift-a' });
  expect(await stop()).toBe(200);
  await rig.runOutputIs(0);
  await expect
    .poll(() => rig.query("SELECT user FROM commands WHERE action = 'stop' ORDER BY seq"))
    .toEqual([{ user: 'shift-a' }, { user: null }]);
});

it('gives the token in a broker’s address to the broker, and to nobody else', async () => {
  const [rig, paths] = [await setUpPageRig(), []];
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 }).on('connection', (socket, { url }) => {
    paths.push(url);
    const [line, broker] = [createWebSocketStream(socket), connect(rig.broker.port, '127.0.0.1')];
    line
      .on('error', () => {})
      .pipe(broker.on('error', () => {}))
      .pipe(line);
  });
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const address = `ws://127.0.0.1:${server.address().port}/mqtt?token=s3cr3t`;
  await rig.start();
  await rig.says('The page is at');
  const { ask, download } = await setupCalls(rig.url);
  await ask('broker.save', { broker: { address, username: '', password: '', ca: null, commandRole: null } });
  await rig.says(/has shut down(?=[\s\S]*The page is at)[\s\S]*Connected to ws:\S+\?hidden/);
  expect(await ask('broker.test', { ...(await ask('broker.read')), password: '' })).toMatchObject({
    isGood: true,
  });
  expect(new Set(paths)).toEqual(new Set(['/mqtt?token=s3cr3t']));

  const shown = [
    rig.program.output,
    await (await fetch(`${rig.url}reports/shift/now.json`)).text(),
    JSON.stringify([await ask('checkup.run'), await ask('log.recent'), rig.plant.seen]),
    await download(await ask('checkup.report')),
    ...Object.values(unzipSync(await download((await ask('backup.make', {})).file))),
    rollcall(['config', '--config', rig.config]).stdout,
  ].map((each) => Buffer.from(each).toString('latin1'));
  expect(shown[1]).toContain('/mqtt?hidden');
  expect(shown.filter((text) => text.includes('s3cr3t'))).toEqual([]);
  await rig.program.kill('SIGTERM');
});
