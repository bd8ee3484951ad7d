/**
 * Settings that were saved on the page are on trial until the line has started with them. If it cannot, the last
 * settings that worked are put back, so that a mistake does not lock a supervisor out. `KeptSettings` stores both
 * versions.
 */

import { existsSync } from 'node:fs';
import type { Message } from '../../machines/message.ts';
import { message } from '../../machines/message.ts';
import { ExplainedError, problemOf } from '../base/errors.ts';
import { clip } from '../base/text.ts';
import { journalPath } from '../record/journal/files.ts';
import { saveMessage } from '../record/stored-message.ts';
import { noteChange } from '../record/waiting-changes.ts';
import { type GpioSettings, pinNames } from '../settings/gpio-schema.ts';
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

/** Settings on trial are given up after this many starts that ended in a crash or a power cut. */
const MAX_CRASHES = 2;

/** The settings that a text gives, or undefined if it cannot be used. */
export function settingsIn(config: string, text: string | null | undefined): Settings | undefined {
  try {
    return typeof text === 'string' ? loadSettings(config, text) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Going back to the old settings could start the machine if it has already been rewired for the new ones. The old
 * "stop" may be the new "run" on the same pin, or the old settings may drive the new run pin as a lamp.
 */
function couldStartTheMachine(old: GpioSettings, tried: GpioSettings): boolean {
  if (old.driver === 'simulated') return false;
  if (old.run.pin === tried.run.pin) return old.run.activeLow !== tried.run.activeLow;
  return pinNames.some((use) => old[use]?.pin === tried.run.pin);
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

  /** If the settings file cannot be used, the data folder with its users is that of the last settings that worked. */
  folders(): Folders {
    const [folders, worked] = [foldersOf(this.#config), this.#kept.read('worked')];
    return worked && !settingsIn(this.#config, textOnFile(this.#config))
      ? { ...folders, dataDir: worked.dataDir }
      : folders;
  }

  /**
   * If it has, a missing settings file is a failure. It must not start the first set-up, which is open to a newcomer.
   */
  hasHadSettings(): boolean {
    return this.#kept.read('worked') !== null || existsSync(journalPath(this.folders().dataDir));
  }

  /** Repairs what a power cut or a crash has left of a trial. Call it before anything reads the settings file. */
  async recover(): Promise<void> {
    const trial = this.#kept.read('trial');
    if (trial === null) return;
    const [text, worked] = [textOnFile(this.#config), this.#kept.read('worked')];
    if (isSameText(text, worked?.text)) return this.#kept.write('trial', null);
    if (isSameText(text, trial.text)) {
      if (trial.starts >= MAX_CRASHES)
        await this.goBack(new ExplainedError(message('fallBack.startsCutShort', { count: MAX_CRASHES })));
    } else if (text !== null && isSameText(text, trial.replaces?.text)) {
      // The power was cut before the new text reached the file, so the trial of that text never began.
      await this.#kept.write('trial', trial.replaces?.wasOnTrial ? { text, starts: 0 } : null);
    } else if (!this.#isTorn(text, trial, worked?.text)) {
      // Somebody has edited the file by hand since. Their edit is not on trial, and is never overwritten.
      await this.#kept.write('trial', null);
    } else if (!(await this.goBack(new ExplainedError(message('fallBack.fileTorn'))))) {
      // The file is torn and there is nothing to go back to, so finish writing the new text.
      await this.#writeFile(this.#config, trial.text);
    }
  }

  /** Counts a start with this text, or takes that count back if `by` is -1. It returns whether the text is on trial. */
  async countStart(text: string | null, by: 1 | -1): Promise<boolean> {
    const trial = this.#kept.read('trial');
    if (trial === null || !isSameText(text, trial.text)) return false;
    // A full card must not keep the line from starting.
    await this.#kept.write('trial', { text: trial.text, starts: trial.starts + by }).catch(() => {});
    return true;
  }

  /**
   * Notes that the line has started with this text, which ends its trial. If the page has never changed a setting, no
   * copy is kept unless `isWanted`, so that a line that is configured only by hand gets no extra files.
   */
  async noteWorking(text: string, dataDir: string, isWanted: boolean): Promise<void> {
    const [worked, trial] = [this.#kept.read('worked'), this.#kept.read('trial')];
    if ((isWanted || worked || trial) && (worked?.text !== text || worked.dataDir !== dataDir))
      await this.#kept.write('worked', { text, dataDir });
    if (isSameText(this.#kept.read('trial')?.text, text)) await this.#kept.write('trial', null);
  }

  /**
   * Puts back the last settings that worked, and returns false if there are none or if that would be unsafe. The reason
   * is stored before the file is written, so that a power cut cannot leave changed settings with no explanation.
   */
  async goBack(why: unknown): Promise<boolean> {
    const [worked, trial] = [this.#kept.read('worked'), this.#kept.read('trial')];
    if (worked === null || trial === null) return false;
    const [old, tried] = [worked, trial].map(({ text }) => settingsIn(this.#config, text)?.gpio);
    if (old && tried && couldStartTheMachine(old, tried)) return false;
    await this.announce(
      trial.text,
      problemOf(why),
      JSON.stringify(old) !== JSON.stringify(tried),
      worked.dataDir,
    );
    await this.#writeFile(this.#config, worked.text);
    await this.#kept.write('trial', null);
    return true;
  }

  /** Keeps a copy of the text that failed, and stores the reason for the page and for the record. */
  async announce(failed: string, why: Message, pinsDiffer: boolean, dataDir: string): Promise<void> {
    const { sentence, json } = saveMessage(why);
    const notice = { reason: clip(sentence, 1000), pinsDiffer };
    await this.#kept.keepFailed(failed);
    await this.#kept.write('fell-back', { ...notice, reasonMessage: json });
    await noteChange(dataDir, {
      action: 'setup-fall-back',
      source: 'file',
      user: null,
      role: null,
      details: notice,
      error: null,
    });
  }

  /** Whether the file looks like the result of an interrupted write, rather than of somebody's edit. */
  #isTorn(text: string | null, trial: Note<'trial'>, worked = ''): boolean {
    if (text === null) return !existsSync(this.#config) || trial.replaces !== undefined;
    if (trial.replaces || text.trim() === '' || text.includes('\0')) return true;
    const isCutShort = [trial.text, worked].some((whole) =>
      withPlainLineEnds(whole).startsWith(withPlainLineEnds(text)),
    );
    // If it ends with a whole line and is still valid, somebody has deleted the last lines on purpose.
    return isCutShort && !(text.endsWith('\n') && settingsIn(this.#config, text));
  }
}
