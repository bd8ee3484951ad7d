/**
 * Receives the view over the server's WebSocket, and withdraws it as soon as it may be out of date. The page must never
 * show "Running" for a controller that hangs, or over a network that has stalled.
 */

import { useEffect, useState } from 'preact/hooks';
import type { About, Beat } from '../../line-server/view.ts';
import { useServerLocale } from './words.tsx';

/** The view is shown for this long after the server made its latest beat. The line sends five beats a second. */
const FRESH_MS = 1500;
const RECONNECT_MS = 500;
/** A connection that has brought no fresh beat for this long is replaced by a new one. */
const GIVE_UP_MS = 4000;
/** How far the server's clock and the browser's may drift apart between two beats. */
const DRIFT_MS = 0.5;

export interface Live<Seen> {
  about?: About | undefined;
  /** Absent before the first beat, and whenever the latest beat is too old. */
  view?: Seen | undefined;
  isLost: boolean;
}

function follow<Seen>(onChange: (live: Live<Seen>) => void): () => void {
  let [about, socket]: [About?, WebSocket?] = [];
  let [expiry, retry, heardAt] = [0, 0, Date.now()];
  let shown: Seen | undefined;
  function show(view: Seen | undefined): void {
    if (view === undefined || view !== shown) onChange({ about, view, isLost: view === undefined });
    shown = view;
  }
  function connectIn(ms: number): void {
    clearTimeout(retry);
    retry = window.setTimeout(connect, ms);
  }
  function connect(): void {
    socket?.close();
    const thisSocket = new WebSocket(`${location.origin.replace('http', 'ws')}/page/live`);
    let view: Seen | undefined;
    // The two clocks start at different times. The smallest difference between a beat's time and its arrival is taken
    // as the offset between them, so a beat that arrives later than that has been delayed on its way.
    let offset = Number.POSITIVE_INFINITY;
    socket = thisSocket;
    connectIn(GIVE_UP_MS);
    thisSocket.onmessage = ({ data }) => {
      if (socket !== thisSocket) return;
      const beat: Beat<Seen> = JSON.parse(data);
      if (about && beat.about && beat.about.version !== about.version) location.reload();
      about = beat.about ?? about;
      view = beat.view ?? view;
      offset = Math.min(offset + DRIFT_MS, performance.now() - beat.at);
      const leftMs = beat.at + offset + FRESH_MS - performance.now();
      if (leftMs <= 0) return;
      heardAt = Date.now();
      show(view);
      clearTimeout(expiry);
      expiry = window.setTimeout(() => show(undefined), leftMs);
      connectIn(GIVE_UP_MS);
    };
    thisSocket.onclose = () => {
      if (socket !== thisSocket) return;
      show(undefined);
      connectIn(RECONNECT_MS);
    };
  }
  // Timers stop while a phone sleeps, and run late in a hidden tab, so the view may have expired unnoticed.
  function onWaking(): void {
    if (Date.now() - heardAt < FRESH_MS) return;
    show(undefined);
    connect();
  }
  expiry = window.setTimeout(() => show(undefined), FRESH_MS);
  document.addEventListener('visibilitychange', onWaking);
  connect();
  return () => {
    document.removeEventListener('visibilitychange', onWaking);
    for (const timer of [expiry, retry]) clearTimeout(timer);
    socket?.close();
    socket = undefined;
  };
}

export function useLive<Seen>(): Live<Seen> {
  const [live, setLive] = useState<Live<Seen>>({ isLost: false });
  useEffect(() => follow(setLive), []);
  useServerLocale(live.about?.language, live.about?.timeZone);
  return live;
}
