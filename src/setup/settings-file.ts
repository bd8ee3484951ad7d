/**
 * Changes the settings file for the Set-up tab. Each change is checked as a start would check it, and the file keeps
 * its comments.
 */

import { existsSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { type Document, isMap, isNode, isScalar, parseDocument, stringify } from 'yaml';
import { message } from '../../machines/message.ts';
import { UserError } from '../base/errors.ts';
import { writeDurably } from '../base/files/durable.ts';
import { loadSettings } from '../settings/load.ts';
import type { Settings } from '../settings/schema.ts';
import { readSmallText } from '../settings/yaml-file.ts';
import type { Places } from '../ui/setup/api.ts';
import type { GuardedKey } from '../ui/setup/calls/settings.ts';
import { SettingsGuard } from './guarded-keys.ts';
import { KeptSettings, textOnFile, withPlainLineEnds } from './kept-settings.ts';
import type { Machine } from './machine.ts';

/** A key, and its new value. With `undefined` the key is removed. */
export type Edit = [path: string[], value: unknown];

/** Removes a key but keeps the comments above it, since they may be about the keys that follow too. */
function remove(document: Document, path: string[]): void {
  const group = document.getIn(path.slice(0, -1), true);
  if (isMap(group)) {
    const index = group.items.findIndex(({ key }) => isScalar(key) && key.value === path.at(-1));
    const [key, next] = [group.items[index]?.key, group.items[index + 1]?.key];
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
    // YAML reads a group whose keys are all commented out as null. It must become a group again before it can take a
    // key.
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

/** The settings that the first run begins with. */
function firstSettings({ dataDir, address }: Places): string {
  const settings = {
    line: 'line-1',
    dataDir,
    scanner: { type: 'hid' },
    gpio: { driver: 'onoff', run: { pin: 17 } },
    web: address,
    job: { recheck: 'required' },
  };
  return `# The settings of one line. docs/reference/settings.md explains every key.\n${stringify(settings)}`;
}

/**
 * Replaces the settings file. If the controller cannot start with `text`, it goes back to the last settings that
 * worked.
 */
export async function writeOnTrial(text: string, places: Places, machine: Machine): Promise<void> {
  const { config, dataDir, noLine, startedWith } = places;
  const [kept, old] = [new KeptSettings(places), textOnFile(config)];
  // A controller that runs without --hold has not noted its working settings at its start, so that is done here.
  const working = startedWith ?? (noLine === 'asked' && kept.read('trial') === null ? old : null);
  if (working !== null && kept.read('worked') === null)
    await kept.write('worked', { text: working, dataDir });
  await kept.putOnTrial(text, old, () => machine.writeFile(config, text));
}

/**
 * During the first run, all changes go to a draft in `dataDir`, so that a line never starts with half of its settings.
 */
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

  /** Checks the text, and throws the same error that a start with it would give. */
  load(text = this.text()): Settings {
    return loadSettings(this.#places.config, text);
  }

  guard(): SettingsGuard {
    const present = this.#draft === null ? textOnFile(this.#places.config) : this.text();
    const texts = [present, new KeptSettings(this.#places).read('worked')?.text];
    return new SettingsGuard(
      this.#places,
      texts.flatMap((text) => (text ? withPlainLineEnds(text) : [])),
    );
  }

  /** Throws if the text changes a key that the page may not, apart from those that are `granted`. */
  allow(text: string, granted: readonly GuardedKey[] = []): void {
    const guard = this.guard();
    const [key] = guard.forbiddenIn(text, granted);
    if (key === 'mqtt.passwordFile' && guard.movesPassword(text))
      throw new UserError(message('setup.settings.passwordAgain'));
    if (key === 'scanner.path') throw new UserError(message('setup.scanner.notASerialPort'));
    if (key) throw new UserError(message('setup.settings.fileOnlyKey', { key }));
  }

  /** A running line is not affected until its next start. */
  async write(given: string, granted: readonly GuardedKey[] = []): Promise<void> {
    this.allow(given, granted);
    const text = this.withItsData(given);
    this.load(text);
    if (this.#draft === null) return this.#putOnTrial(text);
    await mkdir(this.#places.dataDir, { recursive: true });
    await writeDurably(this.#draft, text);
  }

  edit(edits: Edit[], granted: readonly GuardedKey[] = []): Promise<void> {
    return this.write(edited(this.text(), edits), granted);
  }

  /**
   * Adds `dataDir` to the text if its default would change. The default contains the line's name, so renaming the line
   * would otherwise leave the journal and the users behind.
   */
  withItsData(text: string): string {
    const { config } = this.#places;
    let { dataDir } = this.#places;
    try {
      ({ dataDir } = this.load());
    } catch {
      // The present file is broken, so the folder that the controller started with is kept.
    }
    if (parseDocument(text).has('dataDir') || this.load(text).dataDir === dataDir) return text;
    const isBeside = dirname(dataDir) === dirname(config);
    return edited(text, [[['dataDir'], isBeside ? basename(dataDir) : dataDir]]);
  }

  /** Writes the draft to the real settings file. */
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
