import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import type { Scan } from '../../codes/scan.ts';

const MAX_BYTES = 256 * 1024 * 1024;
const SCANS_PER_PAGE = 1000;

/**
 * Stores all scans of a log, to give them back in reverse order. They are packed as JSON in buffers, which takes a
 * fraction of the memory of objects.
 */
export class Reversal {
  readonly #pages: Buffer[] = [];
  /** The scans that do not fill a page yet. A scan that has only its text is stored as that text. */
  #open: (Scan | string)[] = [];
  #bytes = 0;

  add(scan: Scan): void {
    this.#open.push(Object.keys(scan).length === 1 ? scan.text : scan);
    if (this.#open.length < SCANS_PER_PAGE) return;
    const page = Buffer.from(JSON.stringify(this.#open));
    this.#open = [];
    this.#pages.push(page);
    this.#bytes += page.length;
    if (this.#bytes > MAX_BYTES)
      throw new UserError(message('verify.tooLongToReverse', { mib: MAX_BYTES / 1024 / 1024 }));
  }

  *lastToFirst(): Generator<Scan> {
    for (let scans = this.#open; scans.length > 0 || this.#pages.length > 0; ) {
      for (const scan of scans.reverse()) yield typeof scan === 'string' ? { text: scan } : scan;
      scans = JSON.parse(this.#pages.pop()?.toString() ?? '[]');
    }
  }
}
