/** A line starts as well with a wrong network address. So one from the page is taken back unless the page is reached at it. */
import { setTimeout as sleep } from 'node:timers/promises';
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

/** A stop in which stickers are being scanned is no time for a restart either. */
const QUIET_MS = 60_000;
const LOOK_MS = 250;

export interface RunningLine {
  reachedAt: ReadonlySet<string>;
  isStopped(): boolean;
  /** How many there have been. */
  scans(): number;
  hasEnded(): boolean;
}

type Network = Note<'address'>['tried'];

function networkOf(settings: Settings | undefined): Network {
  const { address, gateway, dns } = settings?.system ?? {};
  return { address, gateway, dns };
}

const isSameWayIn = (one: Network, other: Network): boolean =>
  one.address === other.address && one.gateway === other.gateway;

/** The address from DHCP is not known here, so any but the machine's own loopback will do for it. */
function isReached({ address }: Network, { reachedAt }: RunningLine): boolean {
  return [...reachedAt].some((one) => (address ? address.startsWith(`${one}/`) : !isLoopback(one)));
}

export class AddressTrial {
  readonly #folders: Folders;
  readonly #withinMs: number;
  readonly #kept: KeptSettings;

  constructor(folders: Folders, withinMs: number) {
    [this.#folders, this.#withinMs] = [folders, withinMs];
    this.#kept = new KeptSettings(folders);
  }

  /** Before the settings that have started are noted as working. An address that was written by hand is left alone. */
  async begin(settings: Settings, text: string | null | undefined): Promise<void> {
    const isFromThePage = isSameText(this.#kept.read('trial')?.text, text);
    const [tried, open] = [networkOf(settings), this.#kept.read('address')];
    if (open && isSameWayIn(open.tried, tried)) return;
    const old = open?.old ?? networkOf(settingsIn(this.#folders.config, this.#kept.read('worked')?.text));
    await this.#kept.write('address', isFromThePage && !isSameWayIn(old, tried) ? { tried, old } : null);
  }

  /** True if the old address is back on file. The line is then held, and is to be restarted at once. */
  async isLost(line: RunningLine): Promise<boolean> {
    const note = this.#kept.read('address');
    if (note === null) return false;
    const until = clock.now() + this.#withinMs;
    let [busyAt, scans, isTakenBack] = [clock.now(), line.scans(), false];
    for (; !line.hasEnded(); await sleep(LOOK_MS, undefined, { ref: false })) {
      if (!line.isStopped() || line.scans() !== scans) [busyAt, scans] = [clock.now(), line.scans()];
      const isQuiet = clock.now() >= Math.max(until, busyAt + Math.min(QUIET_MS, this.#withinMs));
      // The line is looked at again after the writing, in which it may have been resumed.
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

  /** Only the network's keys, since the line may have run with the pins and the job that came with them. */
  async #takeBack({ tried, old }: Note<'address'>): Promise<boolean> {
    const { config, dataDir } = this.#folders;
    const [found, worked] = [textOnFile(config), this.#kept.read('worked')];
    const settings = settingsIn(config, found);
    if (found === null || !settings || !isSameWayIn(networkOf(settings), tried)) return false;
    const edits = (['address', 'gateway', 'dns'] as const).map((key): Edit => [['system', key], old[key]]);
    const withOld = (text: string): string =>
      edited(withPlainLineEnds(text), edits).replaceAll('\n', text.includes('\r') ? '\r\n' : '\n');
    const text = withOld(found);
    // A site's file may be what gives the address, and taking it back would then go on for ever.
    const next = settingsIn(config, text);
    if (!next || isSameWayIn(networkOf(next), tried)) return false;
    const reason = `Nobody opened the page at ${tried.address ?? 'the address from DHCP'} in time. Only the address, gateway and name servers were taken back.`;
    const { writeFile } = machineOf();
    await new FallBack(config, writeFile).announce(found, { reason, pinsDiffer: false }, dataDir);
    if (worked) await this.#kept.write('worked', { ...worked, text: withOld(worked.text) });
    await this.#kept.putOnTrial(text, found, () => writeFile(config, text));
    return true;
  }
}
