/** Makes a JSON payload fit a broker's limit, and says in it what is left out. */
import { isGroup, parseObject } from '../../base/json.ts';
import { clip } from '../../base/text.ts';

const SHORT_TEXT_LENGTH = 80;
/** For a list's entry in `omitted`, besides its name. */
const NOTE_BYTES = 24;

type Fields = Record<string, unknown>;

interface List {
  path: string;
  items: unknown[];
  /** So many stay, whatever their size. */
  least: number;
}

const bytesOf = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));

class Shortening {
  readonly message: Fields;
  readonly #maxBytes: number;
  readonly #omitted: Record<string, number> = {};

  constructor(message: Fields, maxBytes: number) {
    this.message = message;
    this.#maxBytes = maxBytes;
  }

  get excess(): number {
    return bytesOf(this.message) - this.#maxBytes;
  }

  /** Always from the list that is the largest by then. */
  cut(lists: List[]): void {
    let { excess } = this;
    if (excess <= 0) return;
    const sized = lists.map((list) => ({ ...list, bytes: bytesOf(list.items) }));
    while (excess > 0) {
      const [list] = sized
        .filter(({ items, least }) => items.length > least)
        .sort((a, b) => b.bytes - a.bytes);
      if (list === undefined) return;
      // The latest defects are those near the scanner.
      const saved = bytesOf(list.path === 'defects' ? list.items.shift() : list.items.pop());
      list.bytes -= saved;
      excess -= saved - (list.path in this.#omitted ? 0 : list.path.length + NOTE_BYTES);
      this.#note(list.path, 1);
    }
  }

  clipTexts(fields: Fields | unknown[] = this.message): void {
    for (const [key, value] of Object.entries(fields)) {
      if (isGroup(value) || Array.isArray(value)) this.clipTexts(value);
      else if (typeof value === 'string' && value.length > SHORT_TEXT_LENGTH + 1 && isProse(key)) {
        Object.assign(fields, { [key]: clip(value, SHORT_TEXT_LENGTH) });
        this.#note('characters', value.length - SHORT_TEXT_LENGTH);
      }
    }
  }

  #note(path: string, count: number): void {
    const { stop } = this.message;
    this.#omitted[path] = (this.#omitted[path] ?? 0) + count;
    this.message.omitted = this.#omitted;
    if (path === 'stop.details' && isGroup(stop)) stop.unlisted = Number(stop.unlisted) + count;
  }
}

/** Whatever a program goes by stays whole. What was read can be any text, of any length. */
function isProse(key: string): boolean {
  return ['message', 'remedy', 'detail', 'why', 'error', 'code'].includes(key);
}

/** Null if it cannot be made to fit. The causes and defects go first, then other lists, then the ends of texts. */
export function shortened(payload: string, maxBytes: number): string | null {
  if (Buffer.byteLength(payload) <= maxBytes) return payload;
  const message = parseObject(payload);
  if (message === null) return null;
  const { stop } = message;
  const details = isGroup(stop) && Array.isArray(stop.details) ? stop.details : [];
  const causes = (least: number): List => ({ path: 'stop.details', items: details, least });
  // A range is a pair, and no list.
  const lists = Object.entries(message).flatMap(([path, items]): List[] =>
    Array.isArray(items) && path !== 'range' ? [{ path, items, least: 0 }] : [],
  );
  const work = new Shortening(message, maxBytes);
  work.cut([causes(1), ...lists.filter(({ path }) => path === 'defects')]);
  work.cut(lists);
  if (work.excess > 0) work.clipTexts();
  work.cut([causes(0)]);
  const text = JSON.stringify(message);
  return Buffer.byteLength(text) <= maxBytes ? text : null;
}
