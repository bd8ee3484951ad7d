/** Delivers the journal's events to the broker, in order and with none lost. */

import type { Journal } from '../../record/journal/journal.ts';

/** Events that are in memory until the broker has acknowledged them. */
const WINDOW = 10;

/**
 * Publishes one payload, and calls back once the broker has it. For a retained topic the broker's refusal does too,
 * and a payload is skipped if a newer one comes while it waits.
 */
export type Send = (payload: string, onDone: (isSkipped?: boolean) => void) => void;

/**
 * Sends the journal's events over one connection, in order, from the first that the broker does not have. Only
 * the window is in memory, however long the broker was away.
 */
export function sendEvents(journal: Journal, send: Send): () => void {
  const inFlight: { seq: number; isAcknowledged: boolean }[] = [];
  let isReading = false;
  let isStopped = false;

  function acknowledge(entry: (typeof inFlight)[number]): void {
    if (isStopped) return;
    entry.isAcknowledged = true;
    for (let first = inFlight[0]; first?.isAcknowledged; first = inFlight[0]) {
      journal.markSent(first.seq);
      inFlight.shift();
    }
    if (inFlight.length <= WINDOW / 2) void pump();
  }

  async function pump(): Promise<void> {
    const cursor = inFlight.at(-1)?.seq ?? journal.sentEvent;
    if (isReading || isStopped || inFlight.length >= WINDOW || cursor >= journal.durableEvent) return;
    isReading = true;
    const events = await journal.eventsAfter(cursor, WINDOW - inFlight.length);
    isReading = false;
    if (isStopped) return;
    for (const { seq, payload } of events) {
      const entry = { seq, isAcknowledged: false };
      inFlight.push(entry);
      send(payload, () => acknowledge(entry));
    }
    if (events.length > 0) void pump();
  }

  journal.on('events', pump);
  void pump();
  return () => {
    isStopped = true;
    journal.off('events', pump);
  };
}
