/** What is kept in `stateDir` about the settings: the last that worked, those on trial, and those that failed. */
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
  worked: z.object({ text: z.string(), dataDir: z.string() }),
  trial: z.object({
    text: z.string(),
    /** What the file held. It is there until the new text is known to be whole on the card. */
    replaces: z.object({ text: z.string().nullable(), wasOnTrial: z.boolean() }).optional(),
    /** Starts that began with this text, and came to no end. */
    starts: z.int(),
  }),
  /** It is there until the page has been reached with the network settings that are `tried`. */
  address: z.object({ tried: network, old: network }),
  /** It is there until a supervisor has seen it. */
  'fell-back': z.object({ reason: z.string(), pinsDiffer: z.boolean() }),
};

type Name = keyof typeof notes;
export type Note<Named extends Name> = z.output<(typeof notes)[Named]>;

/** With its line ends as they are, or null if it cannot be read. */
export function textOnFile(path: string): string | null {
  try {
    const text = readSmallText(path);
    return readSmallFile(path).includes('\r') ? text.replaceAll('\n', '\r\n') : text;
  } catch {
    return null;
  }
}

export const withPlainLineEnds = (text: string): string => text.replace(/\r\n?/g, '\n');

export const isSameText = (one: string | null | undefined, other: string | null | undefined): boolean =>
  typeof one === 'string' && typeof other === 'string' && withPlainLineEnds(one) === withPlainLineEnds(other);

/** How long a new address has to prove itself. Only the image applies `system.address`, and its service sets this. */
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

  /** Null removes it. */
  async write<Named extends Name>(name: Named, note: Note<Named> | null): Promise<void> {
    const path = `${this.#stem}.${name}`;
    await (note === null ? rm(path, { force: true }) : this.#put(path, JSON.stringify(note)));
  }

  keepFailed(text: string): Promise<void> {
    return this.#put(this.failedPath, text);
  }

  /** The note comes first, so that a start knows whose the file is, wherever the power was cut. */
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
