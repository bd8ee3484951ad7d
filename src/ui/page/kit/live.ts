/** Follows the server's live view, and notices when it is stale. */

import { useEffect, useState } from 'preact/hooks';
import type { About, Beat } from '../../line-server/view.ts';
import { useDefaultLanguage } from './words.tsx';

/** A beat vouches for the view this long from when it was made. Five come each second. */
const FRESH_MS = 1500;
const RECONNECT_MS = 500;
const GIVE_UP_MS = 4000;
/** How much the two clocks may part from one beat to the next. */
const DRIFT_MS = 0.5;

export interface Live<Seen> {
  about?: About | undefined;
  /** Only while it is fresh. */
  view?: Seen | undefined;
  isLost: boolean;
}

function follow<Seen>(tell: (live: Live<Seen>) => void): () => void {
  let [about, socket]: [About?, WebSocket?] = [];
  let [expiry, retry, heardAt] = [0, 0, Date.now()];
  let shown: Seen | undefined;
  function show(view: Seen | undefined): void {
    if (view === undefined || view !== shown) tell({ about, view, isLost: view === undefined });
    shown = view;
  }
  function connectIn(ms: number): void {
    clearTimeout(retry);
    retry = window.setTimeout(connect, ms);
  }
  function connect(): void {
    socket?.close();
    const own = new WebSocket(`${location.origin.replace('http', 'ws')}/page/live`);
    let view: Seen | undefined;
    // The least delay seen stands for the difference of the clocks. What comes later than that is old news.
    let offset = Number.POSITIVE_INFINITY;
    socket = own;
    connectIn(GIVE_UP_MS);
    own.onmessage = ({ data }) => {
      if (socket !== own) return;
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
    own.onclose = () => {
      if (socket !== own) return;
      show(undefined);
      connectIn(RECONNECT_MS);
    };
  }
  // A phone that sleeps stops the page's own clock, and a hidden tab has its timers held back.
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
  useDefaultLanguage(live.about?.language);
  return live;
}
