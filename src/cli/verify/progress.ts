import { statSync } from 'node:fs';

const EVERY_MS = 250;

/**
 * Shows on one line of the terminal how far a check has come. If standard error is not a terminal, it writes nothing.
 */
export class Progress {
  readonly #size: number;
  #bytes = 0;
  #shownAt = performance.now();
  #isShown = false;

  constructor(path: string) {
    try {
      this.#size = statSync(path === '-' ? '/dev/stdin' : path).size;
    } catch {
      this.#size = 0;
    }
  }

  advance(bytes: number, scans: number): void {
    this.#bytes += bytes;
    if (!process.stderr.isTTY || performance.now() - this.#shownAt < EVERY_MS) return;
    this.#shownAt = performance.now();
    this.#isShown = true;
    const share = this.#size > 0 ? `, ${Math.min(100, Math.floor((this.#bytes / this.#size) * 100))}%` : '';
    process.stderr.write(`\r${scans.toLocaleString('en')} scans checked${share}\x1b[K`);
  }

  clear(): void {
    if (this.#isShown) process.stderr.write('\r\x1b[K');
  }
}
