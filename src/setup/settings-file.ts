/** The settings file, as the page changes it: checked as a start would check it, and with its comments kept. */
import { existsSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { type Document, isMap, isNode, isScalar, parseDocument, stringify } from 'yaml';
import { writeDurably } from '../base/files/durable.ts';
import { loadSettings } from '../settings/load.ts';
import type { Settings } from '../settings/schema.ts';
import { readSmallText } from '../settings/yaml-file.ts';
import type { Places } from '../ui/setup/api.ts';
import { KeptSettings, textOnFile, withPlainLineEnds } from './kept-settings.ts';
import type { Machine } from './machine.ts';

/** A key, and its new value. With `undefined` the key is removed. */
export type Edit = [path: string[], value: unknown];

/** The comments above a key may be about more than that key, so they stay. */
function remove(document: Document, path: string[]): void {
  const group = document.getIn(path.slice(0, -1), true);
  if (isMap(group)) {
    const at = group.items.findIndex(({ key }) => isScalar(key) && key.value === path.at(-1));
    const [key, next] = [group.items[at]?.key, group.items[at + 1]?.key];
    const comment = isNode(key) && key.commentBefore;
    if (comment && isNode(next)) next.commentBefore = [comment, next.commentBefore ?? []].flat().join('\n');
    else if (comment) group.comment = [comment, group.comment ?? []].flat().join('\n');
  }
  document.deleteIn(path);
}

function set(document: Document, path: string[], value: unknown): void {
  for (let depth = 1; depth < path.length; depth++) {
    const above = document.getIn(path.slice(0, depth), true);
    if (!isScalar(above) || above.value !== null) continue;
    // A group whose keys are all commented out.
    const group = document.createNode({});
    group.commentBefore = above.commentBefore ?? above.comment ?? null;
    document.setIn(path.slice(0, depth), group);
  }
  const old = document.getIn(path, true);
  if (typeof value !== 'object' || value === null || !isNode(old)) {
    document.setIn(path, value);
    return;
  }
  const { comment, commentBefore } = old;
  const node = document.createNode(value, { flow: Reflect.get(old, 'flow') === true });
  document.setIn(path, Object.assign(node, { comment, commentBefore }));
}

export function edited(text: string, edits: Edit[]): string {
  const document = parseDocument(text);
  for (const [path, value] of edits) {
    if (value !== undefined) set(document, path, value);
    else if (document.hasIn(path)) remove(document, path);
  }
  return document.toString({ lineWidth: 0 });
}

function firstSettings({ dataDir, address }: Places): string {
  const settings = {
    ...{ line: 'line-1', dataDir, scanner: { type: 'hid' }, gpio: { driver: 'onoff', run: { pin: 17 } } },
    ...{ web: address, job: { recheck: 'required' } },
  };
  return `# The settings of one line. docs/reference/settings.md explains every key.\n${stringify(settings)}`;
}

/** Replaces the settings file. If no start with `text` works, the last settings that did come back. */
export async function writeOnTrial(text: string, places: Places, machine: Machine): Promise<void> {
  const { config, dataDir, noLine, startedWith } = places;
  const [kept, old] = [new KeptSettings(places), textOnFile(config)];
  // Without --hold, nothing is kept until now.
  const working = startedWith ?? (noLine === 'asked' && kept.read('trial') === null ? old : null);
  if (working !== null && kept.read('worked') === null)
    await kept.write('worked', { text: working, dataDir });
  await kept.putOnTrial(text, old, () => machine.writeFile(config, text));
}

/** Until the first run ends there is only a draft, so that a line never starts half set up. */
export class SettingsFile {
  readonly #places: Places;
  readonly #machine: Machine;
  readonly #draft: string | null;

  constructor(places: Places, machine: Machine) {
    this.#places = places;
    this.#machine = machine;
    this.#draft =
      places.noLine === 'first-run' ? join(places.dataDir, `${basename(places.config)}.draft`) : null;
  }

  text(): string {
    if (this.#draft === null) return readSmallText(this.#places.config);
    return existsSync(this.#draft) ? readSmallText(this.#draft) : firstSettings(this.#places);
  }

  /** Throws what a start with this text would say. */
  load(text = this.text()): Settings {
    return loadSettings(this.#places.config, text);
  }

  /** A line that runs takes it at its next start. */
  async write(text: string): Promise<void> {
    this.load(text);
    if (this.#draft === null) return this.#putOnTrial(text);
    await mkdir(this.#places.dataDir, { recursive: true });
    await writeDurably(this.#draft, text);
  }

  edit(edits: Edit[]): Promise<void> {
    return this.write(this.withItsData(edited(this.text(), edits)));
  }

  /** The default `dataDir` goes by the line's name, and a new name must not leave the journal and the users behind. */
  withItsData(text: string): string {
    const { config } = this.#places;
    let { dataDir } = this.#places;
    try {
      ({ dataDir } = this.load());
    } catch {
      // A file that cannot be used says nothing new about it.
    }
    if (parseDocument(text).has('dataDir') || this.load(text).dataDir === dataDir) return text;
    const isBeside = dirname(dataDir) === dirname(config);
    return edited(text, [[['dataDir'], isBeside ? basename(dataDir) : dataDir]]);
  }

  /** Makes the draft the settings. */
  async endFirstRun(): Promise<void> {
    if (this.#draft === null) return;
    const text = this.text();
    this.load(text);
    await this.#putOnTrial(text);
    await rm(this.#draft, { force: true });
  }

  #putOnTrial(plain: string): Promise<void> {
    const hasCrLf = textOnFile(this.#places.config)?.includes('\r');
    const text = hasCrLf ? withPlainLineEnds(plain).replaceAll('\n', '\r\n') : plain;
    return writeOnTrial(text, this.#places, this.#machine);
  }
}
