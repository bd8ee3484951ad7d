import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Hono } from 'hono';
import { expect, it } from 'vitest';
import { serve } from '../../../src/ui/server/server.ts';
import { freePort } from '../../support/port.ts';

const SILENCE_MS = 300;

it('waits for an answer of its own however long that takes, and not for a client that falls silent', async () => {
  const port = await freePort();
  const routes = new Hono().post('/slow', async (call) => {
    const body = await call.req.text();
    await sleep(3 * SILENCE_MS);
    return call.text(body);
  });
  const url = await new Promise((listening, problem) =>
    serve({ host: '127.0.0.1', port, names: [] }, 'line', null, [routes], { listening, problem }, SILENCE_MS),
  );
  const headers = { 'Content-Type': 'application/json' };
  expect(await (await fetch(`${url}slow`, { method: 'POST', headers, body: '{}' })).text()).toBe('{}');

  const client = connect(port, '127.0.0.1');
  let heard = '';
  client.on('data', (text) => (heard += text));
  client.write(
    `POST /slow HTTP/1.1\r\nHost: 127.0.0.1:${port}\r\nContent-Type: application/json\r\nContent-Length: 9\r\n\r\n{`,
  );
  await once(client, 'close');
  // The limit on silence closes the connection without an answer. The limit on a whole request would have sent a 408.
  expect(heard).toBe('');
});
