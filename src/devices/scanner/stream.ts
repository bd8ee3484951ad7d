/** Turns a stream of bytes into scans, for serial and TCP scanners alike. */

import type { Readable } from 'node:stream';
import { type Message, message } from '../../../machines/message.ts';
import type { Clock } from '../../base/clock.ts';
import { problemOf } from '../../base/errors.ts';
import type { Scan } from '../../codes/scan.ts';
import type { Framing } from '../../settings/scanner-modes.ts';
import { CodeAssembler } from './assembler.ts';
import type { Link } from './scanner.ts';

/**
 * After a piece of this size, the stream pauses for one turn of the event loop. Otherwise Node would read megabytes of
 * a backlog at once, and keep the heartbeat and the journal waiting.
 */
export const BACKLOG_BYTES = 8192;

/** The bytes are given as Latin-1 text, which has one character for each byte and so loses nothing. */
export class CodeStream {
  readonly #link: Link;
  readonly #assembler: CodeAssembler;
  /** The scans in the piece that is being taken, which are passed on together. */
  #gathered: Scan[] | null = null;

  /** `explain` may replace a scan's problem with a more helpful one. */
  constructor(framing: Framing, clock: Clock, link: Link, explain: (scan: Scan) => Scan) {
    this.#link = link;
    this.#assembler = new CodeAssembler(
      framing,
      clock,
      (scan) => (this.#gathered ? this.#gathered.push(explain(scan)) : link.scans([explain(scan)])),
      link.heard,
    );
  }

  /** Reports the scanner as lost when the stream fails or ends. `scanner` names it in the message. */
  watch(stream: Readable, scanner: Message): void {
    stream.on('error', (error) =>
      this.#link.lost(message('scanner.connectionFailed', { scanner, error: problemOf(error) })),
    );
    for (const event of ['end', 'close'])
      stream.on(event, () => this.#link.lost(message('scanner.connectionClosed', { scanner })));
  }

  /** It returns true because a socket's `onread` callback must do so to keep reading. */
  take(text: string, from: Readable): true {
    const scans: Scan[] = [];
    this.#gathered = scans;
    this.#assembler.type(text);
    this.#gathered = null;
    if (scans.length > 0) this.#link.scans(scans);
    this.#link.arrived?.(text);
    if (text.length >= BACKLOG_BYTES) {
      from.pause();
      setImmediate(() => from.resume());
    }
    return true;
  }

  close(): void {
    this.#assembler.close();
  }
}
