/**
 * Shortens a JSON payload until it fits a broker's size limit. The payload's field `omitted` then says how much is left
 * out, as in `{ "defects": 42, "characters": 310 }`.
 */
import { isGroup, parseObject } from '../../base/json.ts';
import { clip } from '../../base/text.ts';

const SHORT_TEXT_LENGTH = 80;
/** The most that an entry in `omitted` adds to the payload, apart from the list's name. */
const NOTE_BYTES = 24;

type Fields = Record<string, unknown>;

interface List {
  path: string;
  items: unknown[];
  /** This many items are kept, whatever their size. */
  minItems: number;
}

const bytesOf = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));

class Shortening {
  readonly content: Fields;
  readonly #maxBytes: number;
  readonly #omitted: Record<string, number> = {};

  constructor(content: Fields, maxBytes: number) {
    this.content = content;
    this.#maxBytes = maxBytes;
  }

  get excess(): number {
    return bytesOf(this.content) - this.#maxBytes;
  }

  /** Removes one item at a time, each from the list that is then the largest, until the payload fits. */
  cut(lists: List[]): void {
    let { excess } = this;
    if (excess <= 0) return;
    const sized = lists.map((list) => ({ ...list, bytes: bytesOf(list.items) }));
    while (excess > 0) {
      const [list] = sized
        .filter(({ items, minItems }) => items.length > minItems)
        .sort((a, b) => b.bytes - a.bytes);
      if (list === undefined) return;
      // Of the defects the oldest go first, because the latest are near the scanner, where the operator works.
      const saved = bytesOf(list.path === 'defects' ? list.items.shift() : list.items.pop());
      list.bytes -= saved;
      excess -= saved - (list.path in this.#omitted ? 0 : list.path.length + NOTE_BYTES);
      this.#noteOmitted(list.path, 1);
    }
  }

  clipTexts(fields: Fields | unknown[] = this.content): void {
    for (const [key, value] of Object.entries(fields)) {
      if (isGroup(value) || Array.isArray(value)) this.clipTexts(value);
      else if (typeof value === 'string' && value.length > SHORT_TEXT_LENGTH + 1 && mayBeClipped(key)) {
        Object.assign(fields, { [key]: clip(value, SHORT_TEXT_LENGTH) });
        this.#noteOmitted('characters', value.length - SHORT_TEXT_LENGTH);
      }
    }
  }

  #noteOmitted(path: string, count: number): void {
    const { stop } = this.content;
    this.#omitted[path] = (this.#omitted[path] ?? 0) + count;
    this.content.omitted = this.#omitted;
    if (path === 'stop.details' && isGroup(stop)) stop.unlisted = Number(stop.unlisted) + count;
  }
}

/** Fields that programs act on are never clipped. `code` may be, because a scan can be any text of any length. */
function mayBeClipped(key: string): boolean {
  return ['message', 'remedy', 'detail', 'why', 'error', 'code'].includes(key);
}

/**
 * Returns null if the payload cannot be made to fit. It gives up, in this order: the defects and all causes but the
 * first, the other lists, the ends of long texts, and the first cause.
 */
export function shortened(payload: string, maxBytes: number): string | null {
  if (Buffer.byteLength(payload) <= maxBytes) return payload;
  const content = parseObject(payload);
  if (content === null) return null;
  const { stop } = content;
  const details = isGroup(stop) && Array.isArray(stop.details) ? stop.details : [];
  const causes = (minItems: number): List => ({ path: 'stop.details', items: details, minItems });
  // A range is an array too, but it needs both of its ends.
  const lists = Object.entries(content).flatMap(([path, items]): List[] =>
    Array.isArray(items) && path !== 'range' ? [{ path, items, minItems: 0 }] : [],
  );
  const shortening = new Shortening(content, maxBytes);
  shortening.cut([causes(1), ...lists.filter(({ path }) => path === 'defects')]);
  shortening.cut(lists);
  if (shortening.excess > 0) shortening.clipTexts();
  shortening.cut([causes(0)]);
  const text = JSON.stringify(content);
  return Buffer.byteLength(text) <= maxBytes ? text : null;
}
