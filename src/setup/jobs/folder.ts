/** The jobs' files. A name from the page is only looked up among them, or is checked before it becomes a path. */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, extname, join, relative } from 'node:path';
import { LINE_JOB } from '../../settings/job-schema.ts';
import { jobFiles, RETIRED } from '../../settings/jobs/job-files.ts';
import { Layers, valueAt } from '../../settings/layers.ts';
import type { Settings } from '../../settings/schema.ts';
import { readSmallText, readYaml, type YamlFile } from '../../settings/yaml-file.ts';
import type { Context } from '../calls.ts';
import { type FileKeys, flat, JobText } from './keys.ts';
import { texts } from './texts.ts';

const NAME = /^[\p{L}\p{N}][\p{L}\p{N} _+()-]*$/u;
/** A file's name has at most 255. */
const MAX_NAME_BYTES = 200;

/** One job's text, on top of the settings that it falls back to. */
export class JobSource {
  readonly path: string;
  readonly text: string;
  readonly isLine: boolean;
  readonly #below: YamlFile[];

  constructor(path: string, text: string, below: YamlFile[], isLine = false) {
    [this.path, this.text, this.#below, this.isLine] = [path, text, below, isLine];
  }

  withText(text: string): JobSource {
    return new JobSource(this.path, text, this.#below, this.isLine);
  }

  #layers(top: boolean): Layers {
    const own = top
      ? [{ file: readYaml(this.path, this.text), ...(this.isLine ? { under: 'job' } : { isJobFile: true }) }]
      : [];
    return new Layers([...this.#below.map((file) => ({ file, under: 'job' })), ...own]);
  }

  #keysOf(layers: Layers): FileKeys {
    const keys = flat(layers.valueAt([]));
    const file = keys['list.file'];
    return typeof file === 'string' ? { ...keys, 'list.file': layers.resolve('list.file', file) } : keys;
  }

  get merged(): unknown {
    return this.#layers(true).valueAt([]) ?? {};
  }

  /** The list's path is whole. */
  get keys(): FileKeys {
    return { ...this.#keysOf(this.#layers(true)), rules: this.#editor().rules };
  }

  get below(): FileKeys {
    return this.#keysOf(this.#layers(false));
  }

  /** What its own text says. */
  get own(): unknown {
    return valueAt(readYaml(this.path, this.text).value, this.isLine ? ['job'] : []);
  }

  /** A change elsewhere in the settings is no change to the line's job. */
  get version(): string {
    const own = this.isLine ? this.own : this.text;
    return createHash('sha256')
      .update(JSON.stringify([own, this.below]))
      .digest('hex');
  }

  #editor(): JobText {
    return new JobText(this.text, this.isLine ? ['job'] : []);
  }

  /** With its text changed so that it comes to `wanted`. */
  fitted(wanted: FileKeys, { isNew = false, below = this.below } = {}): JobSource {
    const written = valueAt(this.own, ['list', 'file']);
    const own = typeof written === 'string' ? written : null;
    const asWritten = ({ 'list.file': file, ...keys }: FileKeys): FileKeys => {
      if (typeof file !== 'string') return keys;
      const isSame = own !== null && file === this.keys['list.file'];
      return { ...keys, 'list.file': isSame ? own : relative(dirname(this.path), file) };
    };
    const editor = this.#editor().fit(asWritten(wanted), asWritten(below), isNew);
    editor.rules = String(wanted.rules ?? '');
    return this.withText(editor.toText(this.path));
  }
}

export class JobFolder {
  readonly settings: Settings;
  readonly #context: Context;
  readonly #text: string;

  /** With `text`, as if the settings file held that. */
  constructor(context: Context, text = context.settings.text()) {
    [this.#context, this.#text] = [context, text];
    this.settings = context.settings.load(text);
  }

  get active(): Map<string, string> {
    return jobFiles(this.settings);
  }

  get retired(): Map<string, string> {
    const { jobsDir } = this.settings;
    const files = existsSync(jobsDir) ? readdirSync(jobsDir).filter((file) => file.endsWith(RETIRED)) : [];
    return new Map(
      files.sort().map((file) => [basename(file, extname(file)).normalize(), join(jobsDir, file)]),
    );
  }

  pathOf(name: string, among = this.active): string {
    return among.get(name.normalize()) ?? this.#context.refuse(texts.noJob, { name });
  }

  at(path: string, text = readSmallText(path)): JobSource {
    return new JobSource(path, text, this.settings.files);
  }

  source(name: string): JobSource {
    if (name !== LINE_JOB) return this.at(this.pathOf(name));
    return new JobSource(this.#context.places.config, this.#text, this.settings.files.slice(0, -1), true);
  }

  /** Letter case aside, since the card's file system does not tell it. */
  freeName(given: string): string {
    const name = given.trim().normalize();
    if (!NAME.test(name) || Buffer.byteLength(name) > MAX_NAME_BYTES) this.#context.refuse(texts.badName);
    const names = [LINE_JOB, ...this.active.keys(), ...this.retired.keys()];
    const twin = names.find((other) => other.toLowerCase() === name.toLowerCase());
    return twin === undefined ? name : this.#context.refuse(texts.taken, { name: twin });
  }
}
