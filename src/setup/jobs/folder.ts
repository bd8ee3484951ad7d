/**
 * Reads the jobs' files for the Set-up tab. A name that comes from the page is either looked up among the files that
 * exist, or checked by `freeName` before it becomes a path.
 */

import { createHash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, extname, join, relative } from 'node:path';
import { message } from '../../../machines/message.ts';
import { LINE_JOB } from '../../settings/job-schema.ts';
import { jobFiles, RETIRED } from '../../settings/jobs/job-files.ts';
import { Layers, valueAt } from '../../settings/layers.ts';
import type { Settings } from '../../settings/schema.ts';
import { readSmallText, readYaml, type YamlFile } from '../../settings/yaml-file.ts';
import type { Context } from '../calls.ts';
import { type FileKeys, flat, JobText } from './keys.ts';

const NAME = /^[\p{L}\p{N}][\p{L}\p{N} _+()-]*$/u;
/** A file's name has at most 255 bytes, and this leaves room for the ending. */
const MAX_NAME_BYTES = 200;

/** The text that holds one job, together with the settings that the job falls back to. */
export class JobSource {
  readonly path: string;
  readonly text: string;
  /** The job is the line's own, so `text` is the whole settings file. */
  readonly isLine: boolean;
  readonly #below: YamlFile[];

  constructor(path: string, text: string, below: YamlFile[], isLine = false) {
    this.path = path;
    this.text = text;
    this.#below = below;
    this.isLine = isLine;
  }

  withText(text: string): JobSource {
    return new JobSource(this.path, text, this.#below, this.isLine);
  }

  #layers(withTop: boolean): Layers {
    const top = withTop
      ? [{ file: readYaml(this.path, this.text), ...(this.isLine ? { under: 'job' } : { isJobFile: true }) }]
      : [];
    return new Layers([...this.#below.map((file) => ({ file, under: 'job' })), ...top]);
  }

  #keysOf(layers: Layers): FileKeys {
    const keys = flat(layers.valueAt([]));
    const file = keys['list.file'];
    return typeof file === 'string' ? { ...keys, 'list.file': layers.resolve('list.file', file) } : keys;
  }

  get merged(): unknown {
    return this.#layers(true).valueAt([]) ?? {};
  }

  /** The job's values, including those that it falls back to. The list's path is absolute. */
  get keys(): FileKeys {
    return { ...this.#keysOf(this.#layers(true)), rules: this.#editor().rules };
  }

  /** The values that the job would have if its own text were empty. */
  get below(): FileKeys {
    return this.#keysOf(this.#layers(false));
  }

  /** Only the values that the job's own text gives. */
  get ownValues(): unknown {
    return valueAt(readYaml(this.path, this.text).value, this.isLine ? ['job'] : []);
  }

  /** A hash of all that makes up the job. For the line's own job, it ignores the other parts of the settings file. */
  get version(): string {
    const content = this.isLine ? this.ownValues : this.text;
    return createHash('sha256')
      .update(JSON.stringify([content, this.below]))
      .digest('hex');
  }

  #editor(): JobText {
    return new JobText(this.text, this.isLine ? ['job'] : []);
  }

  /** The series that the job gives or falls back to. Without one, its series is its name. */
  get series(): string | undefined {
    return this.#keysOf(this.#layers(true)).series?.toString();
  }

  /** A copy whose own text names the series, so that neither a new name nor the line's settings can change it. */
  inSeries(series: string): JobSource {
    const editor = this.#editor();
    editor.series = series;
    return this.withText(editor.toText(this.path));
  }

  /** A copy whose text is changed so that the job has the values `wanted`. */
  fitted(wanted: FileKeys, { isNew = false, below = this.below } = {}): JobSource {
    const written = valueAt(this.ownValues, ['list', 'file']);
    // A list that stays the same keeps its path as somebody wrote it. A new one gets a relative path.
    const writtenPath = typeof written === 'string' ? written : null;
    const asWritten = ({ 'list.file': file, ...keys }: FileKeys): FileKeys => {
      if (typeof file !== 'string') return keys;
      const isSame = writtenPath !== null && file === this.keys['list.file'];
      return { ...keys, 'list.file': isSame ? writtenPath : relative(dirname(this.path), file) };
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

  /** If `text` is given, the jobs are read as if the settings file held that. */
  constructor(context: Context, text = context.settings.text()) {
    this.#context = context;
    this.#text = text;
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
    return among.get(name.normalize()) ?? this.#context.refuse(message('jobs.noSuchJob', { name }));
  }

  at(path: string, text = readSmallText(path)): JobSource {
    return new JobSource(path, text, this.settings.files);
  }

  source(name: string): JobSource {
    if (name !== LINE_JOB) return this.at(this.pathOf(name));
    return new JobSource(this.#context.places.config, this.#text, this.settings.files.slice(0, -1), true);
  }

  /** Refuses a name that is invalid or taken. Letter case does not count, because the card's file system ignores it. */
  freeName(given: string): string {
    const name = given.trim().normalize();
    if (!NAME.test(name) || Buffer.byteLength(name) > MAX_NAME_BYTES)
      this.#context.refuse(message('jobs.badName'));
    const names = [LINE_JOB, ...this.active.keys(), ...this.retired.keys()];
    const existing = names.find((other) => other.toLowerCase() === name.toLowerCase());
    return existing === undefined
      ? name
      : this.#context.refuse(message('jobs.nameTaken', { name: existing }));
  }
}
