/** The checks of what the controller is connected to. None drives a pin, or takes anything from a running line. */
import { accessSync, constants, existsSync } from 'node:fs';
import { systemClock } from '../../base/clock.ts';
import { messageOf, UserError } from '../../base/errors.ts';
import { bootWarning } from '../../devices/pins/boot-level.ts';
import { findChip, GPIO_ROOT } from '../../devices/pins/chip.ts';
import { whyBarred } from '../../devices/pins/export.ts';
import { connectorFor } from '../../devices/scanner/connector.ts';
import type { Refusal, Vital } from '../../line/vitals.ts';
import { loadCredentials } from '../../links/mqtt/credentials.ts';
import { AMPLE_PACKET_BYTES, shortcomingsOf } from '../../links/mqtt/refusals.ts';
import { visitBroker } from '../../links/mqtt/visit.ts';
import { uses } from '../../settings/gpio-schema.ts';
import type { ScannerSettings, Settings } from '../../settings/schema.ts';
import { ask } from '../../ui/ctl/client.ts';
import { type Finding, failed, ok, warning } from './finding.ts';

const READER_WITHIN_MS = 5000;
const LINE_WITHIN_MS = 5000;

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

export function* checkGpio({ gpio }: Settings): Generator<Finding> {
  if (gpio.driver === 'simulated') {
    yield warning('The pins are simulated, so no machine will be stopped. Set gpio.driver to onoff.');
    return;
  }
  const { label, base, lines } = findChip(gpio.chip);
  const pins = (Object.keys(uses) as (keyof typeof uses)[]).flatMap((name) => gpio[name]?.pin ?? []);
  const beyond = pins.find((pin) => pin >= lines);
  const barred = ['export', ...pins.map((pin) => `gpio${base + pin}/value`)]
    .map((file) => `${GPIO_ROOT}/${file}`)
    .find((path) => existsSync(path) && !isWritable(path));
  if (beyond !== undefined) yield failed(`${label} has no pin ${beyond}. Choose one from 0 to ${lines - 1}.`);
  else if (barred) yield failed(whyBarred(barred));
  else yield ok(`${label} is there, and this user may drive its pins.`);

  const atBoot = bootWarning(gpio);
  if (atBoot) yield warning(atBoot);
  if (!gpio.heartbeat)
    yield warning(
      'There is no heartbeat, so a Pi that hangs leaves the machine running. Add gpio.heartbeat and a watchdog relay.',
    );
}

/** Opens the scanner, and gives a reader that has to connect or send a heartbeat the time to do so. */
async function findScanner(scanner: ScannerSettings): Promise<string> {
  const { heartbeat } = scanner;
  let settle: (problem: string | null) => void = () => {};
  const settled = new Promise<string | null>((resolve) => {
    settle = resolve;
  });
  let cancel = (): void => {};
  const connection = await connectorFor(
    scanner,
    systemClock,
  )({
    scans() {},
    lost: settle,
    away: settle,
    back() {
      if (heartbeat) cancel();
      else settle(null);
    },
    heard: () => settle(null),
  });
  const { away } = connection;
  if (away !== undefined) cancel = systemClock.after(READER_WITHIN_MS, () => settle(away));
  else if (!heartbeat) settle(null);
  const outcome = await settled;
  cancel();
  await connection.close();
  if (outcome !== null) throw new UserError(outcome);
  return connection.name;
}

/** `live` is what a running controller says: a serial port or a reader takes only one listener. */
export async function* checkScanner({ scanner }: Settings, live?: Vital): AsyncGenerator<Finding> {
  let name = live?.note ?? '';
  if (live === undefined) {
    name = await findScanner(scanner);
  } else if (live.status !== 'ok') {
    yield failed(name || 'It is still being opened. Try again.');
    return;
  }
  yield ok(`Found ${name}.`);
  if (scanner.type === 'serial' && !scanner.heartbeat && /tty(USB|S|AMA)|serial\d/.test(scanner.path))
    yield warning(
      'A pulled RS-232 cable would go unnoticed. If the reader can send one, set scanner.heartbeat.',
    );
  if (!/ in .*keyboard.* mode$/.test(name)) return;
  if (name.endsWith(' in keyboard mode'))
    yield warning(
      'In keyboard mode it may manage as few as 9 stickers a second. Switch it to "USB HID POS" if it has that.',
    );
  if (scanner.type === 'hid' && scanner.vendorId === undefined)
    yield warning(
      'It can also type into the console. Put its ids into the settings, and the service prevents that.',
    );
}

/** With these, all still arrives. */
const bearable: Refusal['reason'][] = ['shortened', 'busy', 'no-qos', 'no-retain'];

const findingOf = ({ reason, message }: Refusal): Finding =>
  (bearable.includes(reason) ? warning : failed)(message);

/** Only a running line knows about all of its topics, since a trial message on most would tell the plant a lie. */
export async function* checkBroker({ mqtt: settings, line, dataDir }: Settings): AsyncGenerator<Finding> {
  if (settings === undefined) {
    yield ok('None is set up.');
    return;
  }
  const credentials = loadCredentials(settings);
  const live = (await ask(dataDir, {}, LINE_WITHIN_MS).catch(() => undefined))?.vitals.broker;
  const refused = [...(live?.refused ?? [])];
  const isConnected = live?.status === 'ok';
  try {
    const { root, limits, isOld, refusal } = await visitBroker(settings, credentials, line, !live);
    const caveat = isOld
      ? ' It has no MQTT 5, so it may drop what its rules forbid without a word.'
      : live
        ? ''
        : ' Check again while the line runs, to see whether it takes every topic.';
    yield ok(`${settings.url} takes the connection.${caveat}`);
    refused.push(...shortcomingsOf(limits, root), ...(refusal ? [refusal] : []));
    if (limits.packetBytes < AMPLE_PACKET_BYTES)
      yield warning(
        `It takes at most ${limits.packetBytes} bytes a packet, so longer messages are shortened. Ask the broker's owner for ${AMPLE_PACKET_BYTES / 1024} KiB.`,
      );
    if (live?.note && !live.refused) yield failed(`The running line says: ${live.note}`);
  } catch (error) {
    // A broker may know the line by its client id, which this check cannot use.
    yield isConnected && settings.clientId
      ? warning(`The line is connected, but ${settings.clientId}-test is not let in: ${messageOf(error)}.`)
      : failed(
          `${settings.url}: ${messageOf(error)}. Check the address, the network, the password and the certificates.`,
        );
  }
  yield* new Map(refused.map((refusal) => [refusal.message, findingOf(refusal)])).values();
}
