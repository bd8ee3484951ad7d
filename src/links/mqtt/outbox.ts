/** Delivers the journal's events to the broker, in order and with none lost. */

import type { Journal } from '../../record/journal/journal.ts';

/** At most this many events are in memory, waiting for the broker to acknowledge them. */
const WINDOW = 10;

/**
 * Publishes one payload, and calls `onDone` once the broker has it. On a retained topic, `onDone` is also called if the
 * broker refuses it. `isSkipped` says that it was dropped instead, usually because a newer payload came while it
 * waited.
 */
export type Send = (payload: string, onDone: (isSkipped?: boolean) => void) => void;

/**
 * Sends the journal's events over one connection, beginning with the first that the broker does not have. They are read
 * from the journal a few at a time, however long the broker was away. It returns a function that stops the sending.
 */
export function sendEvents(journal: Journal, send: Send): () => void {
  const inFlight: { seq: number; isAcknowledged: boolean }[] = [];
  let isReading = false;
  let isStopped = false;

  function acknowledge(entry: (typeof inFlight)[number]): void {
    if (isStopped) return;
    entry.isAcknowledged = true;
    for (let first = inFlight[0]; first?.isAcknowledged; first = inFlight[0]) {
      journal.noteSent(first.seq);
      inFlight.shift();
    }
    if (inFlight.length <= WINDOW / 2) void sendMore();
  }

  async function sendMore(): Promise<void> {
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
    if (events.length > 0) void sendMore();
  }

  journal.on('events', sendMore);
  void sendMore();
  return () => {
    isStopped = true;
    journal.off('events', sendMore);
  };
}
