/** What all kinds of scanner have in common, and the loop that keeps one of them open. */

import { isDeepStrictEqual } from 'node:util';
import type { Message } from '../../../machines/message.ts';
import { type Clock, Timer } from '../../base/clock.ts';
import { problemOf } from '../../base/errors.ts';
import type { Scan } from '../../codes/scan.ts';
import type { Channel } from './hid/decoder.ts';

const RETRY_MS = 500;

/** Raw input from a scanner: the bytes of a stream as Latin-1 text, or one HID report. */
export type Arrival = string | { channels: Channel[]; report: Uint8Array };

/** The callbacks through which an open device reports what happens. */
export interface Link {
  /** One scan, or several that arrived together. */
  scans: (scans: Scan[]) => void;
  /** The device has failed, and has to be opened again. */
  lost: (why: Message) => void;
  /** The device stays open, but no reader is at its other end. */
  away: (why: Message) => void;
  /** The reader is there again after `away`. */
  back: () => void;
  /** A reader that has a heartbeat has sent something. */
  heard?: () => void;
  /** Gives the raw input to the set-up, which uses it to work out the scanner's settings. */
  arrived?: (arrival: Arrival) => void;
}

export interface Connection {
  /** How the log refers to the scanner, such as "the reader at 192.0.2.7:23". */
  name: string;
  /** This is set if the device has opened but no reader is there yet. */
  away?: Message | undefined;
  close(): Promise<void>;
}

export type Connect = (link: Link) => Promise<Connection>;

export interface ScannerListener {
  scans(scans: Scan[]): void;
  scannerReady(name: string): void;
  scannerLost(why: Message): void;
}

/**
 * Keeps one scanner open. No driver says when a device comes back, so a lost one is closed and then looked for every
 * half second.
 */
export class Scanner {
  readonly #connect: Connect;
  readonly #listener: ScannerListener;
  readonly #retry: Timer;
  #link: Link | null = null;
  #connection: Connection | null = null;
  #problem: Message | null = null;

  constructor(connect: Connect, clock: Clock, listener: ScannerListener) {
    this.#connect = connect;
    this.#listener = listener;
    this.#retry = new Timer(clock);
  }

  /** Resolves after the first attempt, whether that succeeded or not. */
  async open(): Promise<void> {
    // Each callback checks that its link is still the current one, so that a closed device is no longer heard.
    const link: Link = {
      scans: (scans) => this.#link === link && this.#listener.scans(scans),
      lost: (why) => this.#link === link && this.#lose(why),
      away: (why) => this.#link === link && this.#report(why),
      back: () => this.#link === link && this.#problem !== null && this.#ready(),
    };
    this.#link = link;
    const connection = await this.#connect(link).catch((error: unknown) => link.lost(problemOf(error)));
    if (!connection) return;
    if (this.#link !== link) return connection.close();
    this.#connection = connection;
    if (connection.away === undefined) this.#ready();
    else this.#report(connection.away);
  }

  async close(): Promise<void> {
    const connection = this.#connection;
    this.#link = null;
    this.#connection = null;
    this.#retry.clear();
    await connection?.close();
  }

  #ready(): void {
    if (this.#connection === null) return;
    this.#problem = null;
    this.#listener.scannerReady(this.#connection.name);
  }

  /** The same problem is reported only once, however often the attempt to open the scanner is repeated. */
  #report(why: Message): void {
    if (!isDeepStrictEqual(why, this.#problem)) this.#listener.scannerLost(why);
    this.#problem = why;
  }

  #lose(why: Message): void {
    this.#report(why);
    void this.close();
    this.#retry.set(RETRY_MS, () => void this.open());
  }
}
