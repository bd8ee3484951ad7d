/** Between the form's flat keys and a job's YAML, which keeps its comments and all that has not changed. */
import { isDeepStrictEqual } from 'node:util';
import { type Document, isMap, isNode, isScalar, parseDocument, visit } from 'yaml';
import { isGroup } from '../../base/json.ts';
import { valueAt } from '../../settings/layers.ts';
import { type JobKey, type Keys, keyNames, rowOf, type Value } from '../../ui/setup/job-keys.ts';

/** With the list's path, which the browser never gives. */
export type FileKeys = Keys & { 'list.file'?: string };
type FileKey = JobKey | 'list.file';

const fileKeys: FileKey[] = ['list.file', ...keyNames.filter((key) => key !== 'rules' && key !== 'gs1')];
/** These mean something even when they are empty, so they go as a whole. */
const WHOLE_GROUPS = ['gs1', 'list', 'record', 'grade', 'lanes'];

export const isShared = (key: FileKey): boolean => key !== 'list.file' && rowOf(key).isShared === true;

export function flat(job: unknown): FileKeys {
  const entries = fileKeys.map((key) => [key, valueAt(job, key.split('.'))]);
  if (isGroup(valueAt(job, ['gs1']))) entries.push(['gs1', true]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined && value !== null));
}

export function nested(keys: FileKeys): Record<string, unknown> {
  const job: Record<string, unknown> = keys.gs1 ? { gs1: {} } : {};
  for (const key of fileKeys.filter((one) => keys[one] !== undefined)) {
    const [outer = '', inner] = key.split('.');
    job[outer] = inner ? { ...Object(job[outer]), [inner]: keys[key] } : keys[key];
  }
  return job;
}

/** The comments of a key that goes stay in the file, since one may be its heading. */
function remove(document: Document, path: string[]): void {
  const parent = document.getIn(path.slice(0, -1), true);
  if (!isMap(parent)) return;
  const at = parent.items.findIndex(({ key }) => (isScalar(key) ? key.value : key) === path.at(-1));
  const [pair] = at < 0 ? [] : parent.items.splice(at, 1);
  const comments: string[] = [];
  for (const part of [pair?.key, pair?.value].filter(isNode))
    visit(part, { Node: (_, node) => void comments.push(node.commentBefore ?? '', node.comment ?? '') });
  const joined = (last?: string | null): string | null =>
    [...comments, last].filter(Boolean).join('\n') || null;
  const next = parent.items[at]?.key;
  if (isNode(next)) next.commentBefore = joined(next.commentBefore);
  else document.comment = joined(document.comment);
}

function set(document: Document, path: string[], value: unknown): void {
  for (let depth = 1; depth < path.length; depth++) {
    const outer = path.slice(0, depth);
    if (!isMap(document.getIn(outer, true))) set(document, outer, {});
  }
  const old = document.getIn(path, true);
  // A plain value takes over the node of the one before, and with it the comments.
  const node =
    isScalar(old) && (typeof value !== 'object' || value === null) ? value : document.createNode(value);
  if (isNode(old) && isNode(node))
    node.commentBefore = [old.commentBefore, old.comment].filter(Boolean).join('\n') || null;
  document.setIn(path, node);
}

/** A job's place: the top of its own file, or `job` in the settings. */
export class JobText {
  readonly #document: Document;
  readonly #under: string[];

  constructor(text: string, under: string[] = []) {
    this.#document = parseDocument(text.replaceAll('\u00a0', ' '));
    this.#under = under;
    if (!isMap(this.#document.contents)) this.#document.contents = this.#document.createNode({});
  }

  #own(path: string[]): unknown {
    return valueAt(this.#document.toJS(), [...this.#under, ...path]);
  }

  #put(path: string[], value: unknown): void {
    if (isDeepStrictEqual(this.#own(path), value)) return;
    if (value === undefined) remove(this.#document, [...this.#under, ...path]);
    else set(this.#document, [...this.#under, ...path], value);
  }

  /** Makes the job come to `wanted` over what lies `below`. With `isNew`, it says all about its stickers itself. */
  fit(wanted: FileKeys, below: FileKeys, isNew = false): this {
    const [wantedJob, belowJob] = [nested(wanted), nested(below)];
    const gone = WHOLE_GROUPS.filter((group) => !wantedJob[group]);
    for (const group of gone) this.#put([group], belowJob[group] ? null : undefined);
    if (wantedJob.gs1 && !isGroup(this.#own(['gs1']))) this.#put(['gs1'], {});
    for (const key of fileKeys) {
      const path = key.split('.');
      if (gone.includes(path[0] ?? '')) continue;
      const value: Value | undefined = wanted[key];
      const isLeftOpen = this.#own(path) === undefined && this.#own(path.slice(0, 1)) !== null;
      if (isLeftOpen && isDeepStrictEqual(value, below[key]) && (!isNew || isShared(key))) continue;
      // An empty value takes back what lies below. In the line's own job it is an error where nothing does.
      this.#put(path, value ?? (below[key] === undefined ? undefined : null));
    }
    return this;
  }

  get rules(): string {
    const contents = this.#document.getIn([...this.#under, 'rules'], true);
    if (!isNode(contents) || this.#own(['rules']) === null) return '';
    const document: Document = parseDocument('');
    document.contents = contents;
    // An alias may point outside the rules.
    visit(document, { Alias: (_, alias) => document.createNode(alias.resolve(this.#document)?.toJSON()) });
    return document.toString({ lineWidth: 0 });
  }

  /** `text` must be YAML. */
  set rules(text: string) {
    if (text.trim() === this.rules.trim()) return;
    const [path, { contents }] = [[...this.#under, 'rules'], parseDocument(text)];
    if (contents === null) remove(this.#document, path);
    else {
      set(this.#document, path, null);
      this.#document.setIn(path, contents);
    }
  }

  toText(path: string): string {
    return /\.json(_retired)?$/i.test(path)
      ? `${JSON.stringify(this.#document.toJS(), null, 2)}\n`
      : this.#document.toString({ lineWidth: 0 });
  }
}
