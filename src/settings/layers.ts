/**
 * Merges settings from several files, such as the site's, the line's and a job's. Each file is a layer, and overrides
 * the layers below it key by key. For every merged value, it can tell which file and line that value came from.
 */

import { dirname, resolve } from 'node:path';
import type { z } from 'zod';
import { message } from '../../machines/message.ts';
import { UserError } from '../base/errors.ts';
import { isGroup } from '../base/json.ts';
import { clip, printable } from '../base/text.ts';
import { check } from './complaints.ts';
import type { YamlFile } from './yaml-file.ts';

const MAX_SHOWN_ERRORS = 20;
/** No setting is nested deeper than this, apart from the conditions of site rules, which are not merged. */
const MAX_DEPTH = 4;

export interface Layer {
  file: YamlFile;
  /** Set if the layer is only one group of its file, such as `job` in a line's settings. */
  under?: string;
  /**
   * In a job's file, `list: null` is allowed even if no layer below has a list. Otherwise the job would stop loading
   * as soon as somebody removed the list from the line's settings.
   */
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
  // An empty value unsets what a file below has set.
  if (above === null && below !== undefined) return undefined;
  // Lists of rules are joined, so that a job cannot drop the site's rules by accident. A rule with the same code as one
  // below replaces that one.
  if (path.at(-1) === 'rules' && Array.isArray(below) && Array.isArray(above)) {
    const codes = new Set(above.map((rule) => valueAt(rule, ['code'])));
    return [...below.filter((rule) => !codes.has(valueAt(rule, ['code']))), ...above];
  }
  if (!isGroup(below) || !isGroup(above) || path.length >= MAX_DEPTH) return above;
  // Scanners of different types have different keys, so their settings cannot be merged.
  if ('type' in below && 'type' in above && below.type !== above.type) return above;
  const keys = new Set([...Object.keys(below), ...Object.keys(above)]);
  const entries = [...keys].map((key) => [
    key,
    merge(valueAt(below, [key]), valueAt(above, [key]), [...path, key]),
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** Drops the keys that say `null`. A key that was left blank stays and is refused later, as it is probably unfinished. */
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

  /** The lowest layer comes first. */
  constructor(layers: Layer[]) {
    this.#layers = layers;
    this.#merged = layers.reduce<unknown>((below, layer) => {
      const merged = merge(below, contentOf(layer), []);
      return layer.isJobFile ? withoutNulls(merged, layer.file, []) : merged;
    }, undefined);
  }

  /** Returns the checked settings, or throws an error with a line for each fault: its file, line, key and remedy. */
  check<T>(schema: z.ZodType<T>): T {
    const result = check(schema, this.#merged === undefined ? {} : this.#merged);
    if ('data' in result) return result.data;
    const lines = result.complaints
      .slice(0, MAX_SHOWN_ERRORS)
      .map(({ path, problem }) => ({ ...this.#locate(path), problem }))
      .sort((a, b) => a.line - b.line)
      .map(({ keys, ...values }) => {
        const key = printable(clip(keys.join('.'), 120)) || message('settings.wholeFile');
        return message('settings.atLine', { ...values, key });
      });
    throw new UserError(message('lines', { lines }));
  }

  valueAt(path: readonly PropertyKey[]): unknown {
    return valueAt(this.#merged, path);
  }

  /** The `file:line` that a value comes from, or null if no file sets it. */
  originOf(path: readonly PropertyKey[]): string | null {
    if (valueAt(this.#merged, path) === undefined) return null;
    const { file, line } = this.#locate(path);
    return `${file}:${line}`;
  }

  /** Makes the file name at `key` absolute. A relative name starts from the folder of the file that gives it. */
  resolve(key: string, name: string): string {
    return resolve(dirname(this.#locate(key.split('.')).file), name);
  }

  /** Where a key is written. If no layer has it, this is where the nearest group around it is. The highest layer wins. */
  #locate(path: readonly PropertyKey[]): { file: string; line: number; keys: PropertyKey[] } {
    const found = this.#layers.map((layer) => {
      const pathInLayer = this.#pathIn(layer, path);
      const hasUpTo = (index: number): boolean =>
        valueAt(contentOf(layer), pathInLayer?.slice(0, index + 1) ?? []) !== undefined;
      // A layer that lacks the rule in question ranks below one that merely has no part of the path, which gives -1.
      const depth = pathInLayer?.findLastIndex((_, index) => hasUpTo(index)) ?? -2;
      return { layer, depth, keys: [...(layer.under ? [layer.under] : []), ...(pathInLayer ?? path)] };
    });
    const { layer, keys } = found.reduce((best, other) => (other.depth >= best.depth ? other : best));
    return { file: layer.file.path, line: layer.file.lineOf(keys), keys };
  }

  /**
   * The path as one layer has it. The third of the merged rules may be the first in the job's file. Null if the path
   * leads into a rule that is not in this layer.
   */
  #pathIn(layer: Layer, path: readonly PropertyKey[]): PropertyKey[] | null {
    const indexAt = path.indexOf('rules') + 1;
    if (indexAt === 0 || typeof path[indexAt] !== 'number') return [...path];
    const rules = valueAt(contentOf(layer), path.slice(0, indexAt));
    const index = Array.isArray(rules)
      ? rules.indexOf(valueAt(this.#merged, path.slice(0, indexAt + 1)))
      : -1;
    return index < 0 ? null : path.with(indexAt, index);
  }
}
