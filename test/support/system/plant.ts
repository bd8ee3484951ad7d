import { randomUUID } from 'node:crypto';
import mqtt from 'mqtt';
import { expect, onTestFinished } from 'vitest';

/** Plays a plant's system: it subscribes to one line's topics, collects the payloads in `seen`, and sends commands. */
export async function watchLine(url, line = 'line-1', options = {}, prefix = 'rollcall') {
  const client = await mqtt.connectAsync(url, { reconnectPeriod: 100, ...options });
  client.on('error', () => {});
  onTestFinished(() => client.endAsync(true));
  const seen = { availability: [], state: [], event: [], response: [], health: [] };
  client.on('message', (topic, payload) => {
    const name = topic.split('/').at(-1);
    seen[name].push(name === 'availability' ? String(payload) : JSON.parse(payload));
  });
  await client.subscribeAsync(
    Object.keys(seen).map((name) => `${prefix}/${line}/${name}`),
    { qos: 1 },
  );
  const plant = {
    client,
    seen,
    state: () => seen.state.at(-1),
    until: (state) => expect.poll(plant.state).toMatchObject(state),
    online: () => expect.poll(() => seen.availability.at(-1)).toBe('online'),
    offline: () => expect.poll(() => seen.availability.at(-1)).toBe('offline'),
    publish: (payload, more) =>
      client.publishAsync(`${prefix}/${line}/command`, payload, { qos: 1, ...more }),
    /** Returns the events in the order of their first arrival, without those that were delivered again. */
    events: () => [...new Map(seen.event.map((event) => [event.seq, event])).values()],
    async send(payload) {
      const before = seen.response.length;
      await plant.publish(payload);
      await expect.poll(() => seen.response.length).toBeGreaterThan(before);
      return seen.response[before];
    },
    command: (action, id = randomUUID()) => plant.send(JSON.stringify({ id, action })),
    resume: async () => expect(await plant.command('resume')).toMatchObject({ ok: true }),
  };
  return plant;
}
