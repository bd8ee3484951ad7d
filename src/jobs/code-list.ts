import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { CodeList } from '../../machines/job.ts';

export const MAX_ROWS = 1_000_000;
/** A power of two, with room for twice the rows. The system supplies only the pages that are used. */
const SLOTS = 2 ** 21;
/** In bytes. The heartbeat must go on while a list is read. */
const HASHED_AT_ONCE = 262_144;

function hashOf(code: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < code.length; at++) hash = Math.imul(hash ^ code.charCodeAt(at), 0x01000193);
  return (hash ^ (hash >>> 15)) & (SLOTS - 1);
}

/** A million codes in three flat buffers, which the garbage collector never has to walk while the line runs. */
export class PackedList implements CodeList {
  size = 0;
  digest = '';
  #text = Buffer.alloc(65_536);
  /** Where each row's line ends in the text. */
  readonly #ends = new Uint32Array(MAX_ROWS + 1);
  readonly #slots = new Uint32Array(SLOTS);

  /** One code a line. */
  get text(): Buffer {
    return this.#text.subarray(0, this.#ends[this.size]);
  }

  /** Adds an ASCII code. If it is there already, gives its row and adds nothing. */
  add(code: string): number {
    const slot = this.#slotOf(code);
    if (this.#slots[slot]) return this.#slots[slot];
    const start = this.#ends[this.size] ?? 0;
    if (start + code.length >= this.#text.length)
      this.#text = Buffer.concat([this.#text], this.#text.length * 2);
    this.#ends[++this.size] = start + this.#text.write(`${code}\n`, start, 'latin1');
    this.#slots[slot] = this.size;
    return 0;
  }

  async seal(): Promise<this> {
    const hash = createHash('sha256');
    for (let at = 0; at < this.text.length; at += HASHED_AT_ONCE) {
      if (at > 0) await setImmediate();
      hash.update(this.text.subarray(at, at + HASHED_AT_ONCE));
    }
    this.digest = hash.digest('hex');
    return this;
  }

  codeOf(row: number): string {
    return row >= 1 && row <= this.size
      ? this.#text.toString('latin1', this.#ends[row - 1], (this.#ends[row] ?? 0) - 1)
      : '';
  }

  rowOf(code: string): number {
    return this.#slots[this.#slotOf(code)] ?? 0;
  }

  #slotOf(code: string): number {
    let slot = hashOf(code);
    while (this.#slots[slot] && this.codeOf(this.#slots[slot] ?? 0) !== code) slot = (slot + 1) % SLOTS;
    return slot;
  }
}
