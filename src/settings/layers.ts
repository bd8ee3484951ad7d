/** Settings from several files, of which each overrides those before it, key by key. */
import { dirname, resolve } from 'node:path';
import type { z } from 'zod';
import { UserError } from '../base/errors.ts';
import { isGroup } from '../base/json.ts';
import { clip, printable } from '../base/text.ts';
import { check } from './complaints.ts';
import type { YamlFile } from './yaml-file.ts';

const MAX_SHOWN_ERRORS = 20;
/** No key lies deeper, outside the rules. */
const MAX_DEPTH = 4;

export interface Layer {
  file: YamlFile;
  /** The key in the file under which this layer's values are. */
  under?: string;
  /** A job's own file outlasts changes to what lies below it, so its `null` stays right with nothing left to take back. */
  isJobFile?: boolean;
}

export function valueAt(value: unknown, path: readonly PropertyKey[]): unknown {
  return path.reduce(
    (inner, key) =>
      typeof inner === 'object' && inner !== null && Object.hasOwn(inner, key)
        ? Reflect.get(inner, key)
        : undefined,
    value,
  );
}

const contentOf = ({ file, under }: Layer): unknown => (under ? valueAt(file.value, [under]) : file.value);

function merge(below: unknown, above: unknown, path: string[]): unknown {
  if (above === undefined) return below;
  // An empty value takes back what a file below has set.
  if (above === null && below !== undefined) return undefined;
  // A job's rules join the site's, so that none is lost by oversight. One with the same code takes the other's place.
  if (path.at(-1) === 'rules' && Array.isArray(below) && Array.isArray(above)) {
    const codes = new Set(above.map((rule) => valueAt(rule, ['code'])));
    return [...below.filter((rule) => !codes.has(valueAt(rule, ['code']))), ...above];
  }
  if (!isGroup(below) || !isGroup(above) || path.length >= MAX_DEPTH) return above;
  // Another type of scanner has other keys.
  if ('type' in below && 'type' in above && below.type !== above.type) return above;
  const keys = new Set([...Object.keys(below), ...Object.keys(above)]);
  const entries = [...keys].map((key) => [
    key,
    merge(valueAt(below, [key]), valueAt(above, [key]), [...path, key]),
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** A key that was left blank stays, and is an error: it is more likely unfinished than meant. */
function withoutNulls(value: unknown, file: YamlFile, path: string[]): unknown {
  if (!isGroup(value) || path.length >= MAX_DEPTH) return value;
  return Object.fromEntries(
    Object.entries(value)
      .filter(([key, inner]) => inner !== null || !file.saysNull([...path, key]))
      .map(([key, inner]) => [key, withoutNulls(inner, file, [...path, key])]),
  );
}

export class Layers {
  readonly #layers: Layer[];
  readonly #merged: unknown;

  /** The lowest comes first. */
  constructor(layers: Layer[]) {
    this.#layers = layers;
    this.#merged = layers.reduce<unknown>((below, layer) => {
      const merged = merge(below, contentOf(layer), []);
      return layer.isJobFile ? withoutNulls(merged, layer.file, []) : merged;
    }, undefined);
  }

  /** Every error names the file, the line, the key and a remedy. */
  check<T>(schema: z.ZodType<T>): T {
    const result = check(schema, this.#merged === undefined ? {} : this.#merged);
    if ('data' in result) return result.data;
    const lines = result.complaints
      .slice(0, MAX_SHOWN_ERRORS)
      .map(({ path, message }) => ({ ...this.#nearest(path), message }))
      .sort((a, b) => a.line - b.line)
      .map(
        ({ file, line, keys, message }) =>
          `${file}:${line} ${printable(clip(keys.join('.'), 120)) || 'the file'}: ${message}`,
      );
    throw new UserError(lines.join('\n'));
  }

  valueAt(path: readonly PropertyKey[]): unknown {
    return valueAt(this.#merged, path);
  }

  /** The file and line that a value comes from; null for a default. */
  originOf(path: readonly PropertyKey[]): string | null {
    if (valueAt(this.#merged, path) === undefined) return null;
    const { file, line } = this.#nearest(path);
    return `${file}:${line}`;
  }

  /** A path counts from the file that gives it, so that it means the same from any folder. */
  resolve(key: string, name: string): string {
    return resolve(dirname(this.#nearest(key.split('.')).file), name);
  }

  /** The highest layer that has the most of a path. */
  #nearest(path: readonly PropertyKey[]): { file: string; line: number; keys: PropertyKey[] } {
    const found = this.#layers.map((layer) => {
      const own = this.#pathIn(layer, path);
      const depth =
        own?.findLastIndex((_, index) => valueAt(contentOf(layer), own.slice(0, index + 1)) !== undefined) ??
        -2;
      return { layer, depth, keys: [...(layer.under ? [layer.under] : []), ...(own ?? path)] };
    });
    const { layer, keys } = found.reduce((best, other) => (other.depth >= best.depth ? other : best));
    return { file: layer.file.path, line: layer.file.lineOf(keys), keys };
  }

  /** A rule has another index in its own file than among all. Null if it is not in that file. */
  #pathIn(layer: Layer, path: readonly PropertyKey[]): PropertyKey[] | null {
    const at = path.indexOf('rules') + 1;
    if (at === 0 || typeof path[at] !== 'number') return [...path];
    const own = valueAt(contentOf(layer), path.slice(0, at));
    const index = Array.isArray(own) ? own.indexOf(valueAt(this.#merged, path.slice(0, at + 1))) : -1;
    return index < 0 ? null : path.with(at, index);
  }
}
