/**
 * A line starts just as well with a wrong network address, but then nobody can reach its page to correct it. So an
 * address that was set on the page is on trial: unless somebody opens the page at it in time, the old address is put
 * back.
 */

import { setTimeout as sleep } from 'node:timers/promises';
import { message } from '../../machines/message.ts';
import { systemClock as clock } from '../base/clock.ts';
import type { Settings } from '../settings/schema.ts';
import {
  isSameText,
  KeptSettings,
  type Note,
  textOnFile,
  withPlainLineEnds,
} from '../setup/kept-settings.ts';
import { machineOf } from '../setup/machine.ts';
import type { Folders } from '../setup/places.ts';
import { type Edit, edited } from '../setup/settings-file.ts';
import { isLoopback } from '../ui/server/cross-site.ts';
import { FallBack, settingsIn } from './fall-back.ts';

/** Going back needs a restart. That waits until the line has been stopped, with no scans, for this long. */
const QUIET_MS = 60_000;
const POLL_MS = 250;

export interface RunningLine {
  /** The controller's own addresses at which somebody has opened the page. */
  reachedAt: ReadonlySet<string>;
  isStopped(): boolean;
  /** The number of scans so far. */
  scans(): number;
  hasEnded(): boolean;
}

type Network = Note<'address'>['tried'];

function networkOf(settings: Settings | undefined): Network {
  const { address, gateway, dns } = settings?.system ?? {};
  return { address, gateway, dns };
}

/** The name servers are not compared, because the page can be reached whatever they are. */
const isSameRoute = (a: Network, b: Network): boolean => a.address === b.address && a.gateway === b.gateway;

/** With DHCP the address is not known here, so a visit at any address except the loopback counts. */
function isReached({ address }: Network, { reachedAt }: RunningLine): boolean {
  return [...reachedAt].some((visited) =>
    address ? address.startsWith(`${visited}/`) : !isLoopback(visited),
  );
}

export class AddressTrial {
  readonly #folders: Folders;
  readonly #withinMs: number;
  readonly #kept: KeptSettings;

  constructor(folders: Folders, withinMs: number) {
    this.#folders = folders;
    this.#withinMs = withinMs;
    this.#kept = new KeptSettings(folders);
  }

  /**
   * Starts a trial if these settings came from the page and change the address. An address that somebody wrote into the
   * file is left alone. Call this before the settings are noted as working, since it needs the ones that worked before.
   */
  async begin(settings: Settings, text: string | null | undefined): Promise<void> {
    const isFromThePage = isSameText(this.#kept.read('trial')?.text, text);
    const tried = networkOf(settings);
    const openTrial = this.#kept.read('address');
    if (openTrial && isSameRoute(openTrial.tried, tried)) return;
    const old =
      openTrial?.old ?? networkOf(settingsIn(this.#folders.config, this.#kept.read('worked')?.text));
    await this.#kept.write('address', isFromThePage && !isSameRoute(old, tried) ? { tried, old } : null);
  }

  /**
   * Waits for the trial to end. It returns true if the old address is back in the settings file. The line is then
   * stopped, and should be restarted at once.
   */
  async isLost(line: RunningLine): Promise<boolean> {
    const note = this.#kept.read('address');
    if (note === null) return false;
    const deadline = clock.now() + this.#withinMs;
    let busyAt = clock.now();
    let scans = line.scans();
    let isTakenBack = false;
    for (; !line.hasEnded(); await sleep(POLL_MS, undefined, { ref: false })) {
      if (!line.isStopped() || line.scans() !== scans) {
        busyAt = clock.now();
        scans = line.scans();
      }
      const isQuiet = clock.now() >= Math.max(deadline, busyAt + Math.min(QUIET_MS, this.#withinMs));
      // Somebody may have resumed the line while the file was being written, so it must be found quiet once more.
      if (isTakenBack) {
        if (isQuiet) return true;
      } else if (isReached(note.tried, line)) {
        await this.#kept.write('address', null);
        return false;
      } else if (isQuiet) {
        isTakenBack = await this.#takeBack(note);
        if (!isTakenBack) return false;
      }
    }
    return false;
  }

  /** Puts back only the network's keys, because the line may already have run with the new pins and the new job. */
  async #takeBack({ tried, old }: Note<'address'>): Promise<boolean> {
    const { config, dataDir } = this.#folders;
    const [found, worked] = [textOnFile(config), this.#kept.read('worked')];
    const settings = settingsIn(config, found);
    if (found === null || !settings || !isSameRoute(networkOf(settings), tried)) return false;
    const edits = (['address', 'gateway', 'dns'] as const).map((key): Edit => [['system', key], old[key]]);
    const withOld = (text: string): string =>
      edited(withPlainLineEnds(text), edits).replaceAll('\n', text.includes('\r') ? '\r\n' : '\n');
    const text = withOld(found);
    // If the address comes from the site's file, this edit does not change it, and the line would restart for ever.
    const next = settingsIn(config, text);
    if (!next || isSameRoute(networkOf(next), tried)) return false;
    const why = tried.address
      ? message('fallBack.addressNotReached', { address: tried.address })
      : message('fallBack.dhcpAddressNotReached');
    const { writeFile } = machineOf();
    await new FallBack(config, writeFile).announce(found, why, false, dataDir);
    if (worked) await this.#kept.write('worked', { ...worked, text: withOld(worked.text) });
    await this.#kept.putOnTrial(text, found, () => writeFile(config, text));
    return true;
  }
}
