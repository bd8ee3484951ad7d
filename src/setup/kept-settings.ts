/**
 * The notes in `stateDir` that let a controller go back to the last settings that worked. New settings are "on trial"
 * from the moment that they are saved until a start with them has succeeded.
 */
import { readFileSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import * as z from 'zod';
import { writeDurably } from '../base/files/durable.ts';
import { readSmallFile, readSmallText } from '../settings/yaml-file.ts';
import type { Places } from '../ui/setup/api.ts';

const network = z.object({
  address: z.string().optional(),
  gateway: z.string().optional(),
  dns: z.array(z.string()).optional(),
});

const notes = {
  /** The last settings with which the controller started. */
  worked: z.object({ text: z.string(), dataDir: z.string() }),
  /** Settings that have been saved, and have not yet been through a successful start. */
  trial: z.object({
    text: z.string(),
    /** What the settings file held before. This is kept only until the new text is known to be complete on the card. */
    replaces: z.object({ text: z.string().nullable(), wasOnTrial: z.boolean() }).optional(),
    /** How many starts began with this text and then neither succeeded nor reported a failure. */
    starts: z.int(),
  }),
  /** Exists until somebody has reached the page with the network settings in `tried`. */
  address: z.object({ tried: network, old: network }),
  /** Says why the controller went back to earlier settings. Exists until a supervisor has seen it. */
  'fell-back': z.object({
    reason: z.string(),
    /** The JSON of the message behind `reason`, from which the page makes a sentence in its own language. */
    reasonMessage: z.string().nullish(),
    pinsDiffer: z.boolean(),
  }),
};

type Name = keyof typeof notes;
export type Note<Named extends Name> = z.output<(typeof notes)[Named]>;

/** Reads a file and keeps its Windows line ends, if it has them. Returns null if it cannot be read. */
export function textOnFile(path: string): string | null {
  try {
    const text = readSmallText(path);
    return readSmallFile(path).includes('\r') ? text.replaceAll('\n', '\r\n') : text;
  } catch {
    return null;
  }
}

export const withPlainLineEnds = (text: string): string => text.replace(/\r\n?/g, '\n');

export const isSameText = (text: string | null | undefined, other: string | null | undefined): boolean =>
  typeof text === 'string' &&
  typeof other === 'string' &&
  withPlainLineEnds(text) === withPlainLineEnds(other);

/**
 * How long the page may go unreached at a new network address before the old one comes back. Null except on the image,
 * which alone applies `system.address`, and whose service sets this variable.
 */
export const addressTrialMs = (): number | null => Number(process.env.ROLLCALL_ADDRESS_TRIAL_MS) || null;

export class KeptSettings {
  readonly #folder: string;
  readonly #stem: string;

  constructor({ config, stateDir }: Pick<Places, 'config' | 'stateDir'>) {
    this.#folder = stateDir;
    this.#stem = join(stateDir, basename(config));
  }

  get failedPath(): string {
    return `${this.#stem}.failed`;
  }

  read<Named extends Name>(name: Named): Note<Named> | null {
    try {
      return notes[name].parse(JSON.parse(readFileSync(`${this.#stem}.${name}`, 'utf8'))) as Note<Named>;
    } catch {
      return null;
    }
  }

  /** Writing null removes the note. */
  async write<Named extends Name>(name: Named, note: Note<Named> | null): Promise<void> {
    const path = `${this.#stem}.${name}`;
    await (note === null ? rm(path, { force: true }) : this.#put(path, JSON.stringify(note)));
  }

  keepFailed(text: string): Promise<void> {
    return this.#put(this.failedPath, text);
  }

  /**
   * Writes new settings through `writeFile`. The note is written first, so that after a power cut at any point the next
   * start can tell whether the file holds the old text, the new one or a broken one.
   */
  async putOnTrial(text: string, old: string | null, writeFile: () => Promise<void>): Promise<void> {
    const earlier = this.read('trial');
    const replaces = { text: old, wasOnTrial: isSameText(earlier?.text, old) };
    await this.write('trial', { text, replaces, starts: 0 });
    try {
      await writeFile();
    } catch (error) {
      await this.write('trial', earlier);
      throw error;
    }
    await this.write('trial', { text, starts: 0 });
  }

  async #put(path: string, content: string): Promise<void> {
    await mkdir(this.#folder, { recursive: true });
    await writeDurably(path, content);
  }
}
