/** Settings that the page wrote are on trial until a start with them has worked. If none does, the last that worked come back. */
import { existsSync } from 'node:fs';
import { messageOf } from '../base/errors.ts';
import { clip } from '../base/text.ts';
import { journalPath } from '../record/journal/files.ts';
import { noteChange } from '../record/waiting-changes.ts';
import { type GpioSettings, uses } from '../settings/gpio-schema.ts';
import { loadSettings } from '../settings/load.ts';
import type { Settings } from '../settings/schema.ts';
import {
  isSameText,
  KeptSettings,
  type Note,
  textOnFile,
  withPlainLineEnds,
} from '../setup/kept-settings.ts';
import type { Machine } from '../setup/machine.ts';
import { type Folders, foldersOf } from '../setup/places.ts';

const MAX_CRASHES = 2;

export function settingsIn(config: string, text: string | null | undefined): Settings | undefined {
  try {
    return typeof text === 'string' ? loadSettings(config, text) : undefined;
  } catch {
    return undefined;
  }
}

/** If the machine has been wired as `now` says, the "stop" of the old settings could be its "run". */
function couldStartTheMachine(old: GpioSettings, now: GpioSettings): boolean {
  if (old.driver === 'simulated') return false;
  if (old.run.pin === now.run.pin) return old.run.activeLow !== now.run.activeLow;
  return (Object.keys(uses) as (keyof typeof uses)[]).some((use) => old[use]?.pin === now.run.pin);
}

export class FallBack {
  readonly #config: string;
  readonly #kept: KeptSettings;
  readonly #writeFile: Machine['writeFile'];

  constructor(config: string, writeFile: Machine['writeFile']) {
    const folders = foldersOf(config);
    this.#config = folders.config;
    this.#kept = new KeptSettings(folders);
    this.#writeFile = writeFile;
  }

  /** Settings that cannot be used do not say where the users are. The last that worked do. */
  folders(): Folders {
    const [folders, worked] = [foldersOf(this.#config), this.#kept.read('worked')];
    return worked && !settingsIn(this.#config, textOnFile(this.#config))
      ? { ...folders, dataDir: worked.dataDir }
      : folders;
  }

  /** Then a missing file is a fault, and no invitation to claim the line. */
  hasHadSettings(): boolean {
    return this.#kept.read('worked') !== null || existsSync(journalPath(this.folders().dataDir));
  }

  /** Before anything reads the file: sees to what a power cut or a crash has left. */
  async recover(): Promise<void> {
    const trial = this.#kept.read('trial');
    if (trial === null) return;
    const [text, worked] = [textOnFile(this.#config), this.#kept.read('worked')];
    if (isSameText(text, worked?.text)) return this.#kept.write('trial', null);
    if (isSameText(text, trial.text)) {
      if (trial.starts >= MAX_CRASHES)
        await this.goBack(`${MAX_CRASHES} starts with the new settings were cut short.`);
    } else if (text !== null && isSameText(text, trial.replaces?.text)) {
      await this.#kept.write('trial', trial.replaces?.wasOnTrial ? { text, starts: 0 } : null);
    } else if (!this.#isTorn(text, trial, worked?.text)) {
      // Somebody has edited it since, and it is theirs.
      await this.#kept.write('trial', null);
    } else if (!(await this.goBack('The settings file was torn, empty or missing, as after a power cut.'))) {
      await this.#writeFile(this.#config, trial.text);
    }
  }

  /** Counts a start with this text, or with -1 takes that back. False unless the text is on trial. */
  async countStart(text: string | null, by: 1 | -1): Promise<boolean> {
    const trial = this.#kept.read('trial');
    if (trial === null || !isSameText(text, trial.text)) return false;
    // A full card must not keep the line from starting.
    await this.#kept.write('trial', { text: trial.text, starts: trial.starts + by }).catch(() => {});
    return true;
  }

  /** Unless `isWanted`, a line whose page has never changed a setting is left without files of ours. */
  async noteWorking(text: string, dataDir: string, isWanted: boolean): Promise<void> {
    const [worked, trial] = [this.#kept.read('worked'), this.#kept.read('trial')];
    if ((isWanted || worked || trial) && (worked?.text !== text || worked.dataDir !== dataDir))
      await this.#kept.write('worked', { text, dataDir });
    if (isSameText(this.#kept.read('trial')?.text, text)) await this.#kept.write('trial', null);
  }

  /** False if there is nothing that can safely come back. The file is written last, so that it never changes unsaid. */
  async goBack(why: unknown): Promise<boolean> {
    const [worked, trial] = [this.#kept.read('worked'), this.#kept.read('trial')];
    if (worked === null || trial === null) return false;
    const [old, now] = [worked, trial].map(({ text }) => settingsIn(this.#config, text)?.gpio);
    if (old && now && couldStartTheMachine(old, now)) return false;
    const notice = {
      reason: clip(messageOf(why), 1000),
      pinsDiffer: JSON.stringify(old) !== JSON.stringify(now),
    };
    await this.announce(trial.text, notice, worked.dataDir);
    await this.#writeFile(this.#config, worked.text);
    await this.#kept.write('trial', null);
    return true;
  }

  /** Keeps the text that failed, and tells the page and the record why. */
  async announce(failed: string, notice: Note<'fell-back'>, dataDir: string): Promise<void> {
    await this.#kept.keepFailed(failed);
    await this.#kept.write('fell-back', notice);
    await noteChange(dataDir, {
      ...{ action: 'setup-fall-back', source: 'file', user: null, role: null },
      ...{ details: notice, error: null },
    });
  }

  #isTorn(text: string | null, trial: Note<'trial'>, worked = ''): boolean {
    if (text === null) return !existsSync(this.#config) || trial.replaces !== undefined;
    if (trial.replaces || text.trim() === '' || text.includes('\0')) return true;
    const isCutShort = [trial.text, worked].some((whole) =>
      withPlainLineEnds(whole).startsWith(withPlainLineEnds(text)),
    );
    // Whole lines that still make sense have been deleted by hand.
    return isCutShort && !(text.endsWith('\n') && settingsIn(this.#config, text));
  }
}
