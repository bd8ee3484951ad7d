import { expect, it } from 'vitest';
import { message, verbatim } from '../../machines/message.ts';
import { Vitals } from '../../src/line/vitals.ts';
import { startLine } from '../support/line.ts';

async function watching(broker = {}) {
  const line = await startLine();
  const vitals = new Vitals(line.whole, line.settings, line.clock);
  vitals.watchBroker({
    ownsTopics: true,
    problem: null,
    refused: [],
    clashingHost: null,
    hurry() {},
    ...broker,
  });
  return { line, vitals };
}

it('gives the page its notes as messages, and the terminal the same notes in English', async () => {
  const { line, vitals } = await watching({ clashingHost: 'pi-2' });
  const silence = message('scanner.noHeartbeat', { ms: 500 });
  line.controller.scannerLost(silence);
  expect(vitals.readAsMessages()).toMatchObject({
    scanner: { status: 'failed', note: silence },
    broker: { status: 'failed', note: { id: 'vitals.nameClash' } },
  });
  expect(vitals.read()).toMatchObject({
    scanner: { status: 'failed', note: 'The reader has sent no heartbeat for 500 ms.' },
    broker: { note: "Another controller, on pi-2, has this line's name. Give each its own." },
  });
});

it.each([
  [{}, 'It is too large. It is busy.'],
  [{ ownsTopics: false, problem: verbatim('No answer') }, 'No answer. It is too large. It is busy.'],
])("lists the broker's refusals after its problem, and publishes them in English", async (broker, note) => {
  const published = [
    { topic: 'state', reason: 'too-large', message: 'It is too large.' },
    { topic: 'event', reason: 'busy', message: 'It is busy.' },
  ];
  const refused = published.map((refusal) => ({ ...refusal, message: verbatim(refusal.message) }));
  const { vitals } = await watching({ ...broker, refused });
  expect(vitals.read().broker).toMatchObject({ status: 'warning', note, refused: published });
  expect(vitals.health().refused).toEqual(published);
});
