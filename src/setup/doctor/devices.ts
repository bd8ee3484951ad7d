/** Checks the pins, the scanner and the broker. No check drives a pin or takes a device away from a running line. */

import { accessSync, constants, existsSync } from 'node:fs';
import type { Message } from '../../../machines/message.ts';
import { message, verbatim } from '../../../machines/message.ts';
import { systemClock } from '../../base/clock.ts';
import { problemOf, UserError } from '../../base/errors.ts';
import { bootWarning } from '../../devices/pins/boot-level.ts';
import { findChip, GPIO_ROOT } from '../../devices/pins/chip.ts';
import { whyBarred } from '../../devices/pins/export.ts';
import { connectorFor } from '../../devices/scanner/connector.ts';
import { chooseScanner, type Wanted } from '../../devices/scanner/hid/choose.ts';
import type { Refusal, Vital } from '../../line/vitals.ts';
import { loadCredentials } from '../../links/mqtt/credentials.ts';
import { AMPLE_PACKET_BYTES, shortcomingsOf } from '../../links/mqtt/refusals.ts';
import { visitBroker } from '../../links/mqtt/visit.ts';
import { pinNames } from '../../settings/gpio-schema.ts';
import type { Protocol } from '../../settings/scanner-modes.ts';
import type { ScannerSettings, Settings } from '../../settings/schema.ts';
import { ask } from '../../ui/ctl/client.ts';
import { systemUsb, type Usb } from '../usb.ts';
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
    yield warning(message('setup.doctor.pinsSimulated'));
    return;
  }
  const { label, base, lines } = findChip(gpio.chip);
  const pins = pinNames.flatMap((name) => gpio[name]?.pin ?? []);
  const beyond = pins.find((pin) => pin >= lines);
  const barred = ['export', ...pins.map((pin) => `gpio${base + pin}/value`)]
    .map((file) => `${GPIO_ROOT}/${file}`)
    .find((path) => existsSync(path) && !isWritable(path));
  if (beyond !== undefined)
    yield failed(message('setup.doctor.noSuchPin', { chip: label, pin: beyond, max: lines - 1 }));
  else if (barred) yield failed(whyBarred(barred));
  else yield ok(message('setup.doctor.pinsOk', { chip: label }));

  const atBoot = bootWarning(gpio);
  if (atBoot) yield warning(atBoot);
  if (!gpio.heartbeat) yield warning(message('setup.doctor.noHeartbeat'));
}

/** Opens the scanner, and gives a reader that has to connect or send a heartbeat the time to do so. */
async function findScanner(scanner: ScannerSettings): Promise<string> {
  const { heartbeat } = scanner;
  let finish: (problem: Message | null) => void = () => {};
  const outcomeKnown = new Promise<Message | null>((resolve) => {
    finish = resolve;
  });
  let cancel = (): void => {};
  const connection = await connectorFor(
    scanner,
    systemClock,
  )({
    scans() {},
    lost: finish,
    away: finish,
    back() {
      if (heartbeat) cancel();
      else finish(null);
    },
    heard: () => finish(null),
  });
  const { away } = connection;
  if (away !== undefined) cancel = systemClock.after(READER_WITHIN_MS, () => finish(away));
  else if (!heartbeat) finish(null);
  const outcome = await outcomeKnown;
  cancel();
  await connection.close();
  if (outcome !== null) throw new UserError(outcome);
  return connection.name;
}

/** The modes in which a USB scanner sends. They are read from the list of devices, so the scanner is not opened. */
async function modesOf(scanner: Wanted, usb: () => Promise<Usb>): Promise<Protocol[]> {
  const { list, descriptorOf } = await usb();
  const interfaces = chooseScanner(await list(), scanner, descriptorOf);
  return interfaces.flatMap(({ channels }) => channels.map(({ protocol }) => protocol));
}

/** A running controller reports in English to the terminal, and with messages to its own page. */
export type LiveVital = Vital<string | Message>;

const asMessage = (text: string | Message): Message => (typeof text === 'string' ? verbatim(text) : text);

/**
 * `live` is the scanner's state as a running controller reports it. The scanner is then not opened a second time,
 * because a serial port or a reader takes only one listener.
 */
export async function* checkScanner(
  { scanner }: Settings,
  live?: LiveVital,
  usb = systemUsb,
): AsyncGenerator<Finding> {
  if (live && live.status !== 'ok') {
    yield failed(live.note ? asMessage(live.note) : message('setup.doctor.scannerOpening'));
    return;
  }
  const name = live ? live.note : await findScanner(scanner);
  yield ok(message('setup.doctor.scannerFound', { name }));
  if (scanner.type === 'serial' && !scanner.heartbeat && /tty(USB|S|AMA)|serial\d/.test(scanner.path))
    yield warning(message('setup.doctor.cableUnwatched'));
  if (scanner.type !== 'hid') return;
  // The scanner has been found, so a failure to list the devices only costs the two warnings below.
  const modes = await modesOf(scanner, usb).catch((): Protocol[] => []);
  if (!modes.includes('keyboard')) return;
  if (modes.every((mode) => mode === 'keyboard')) yield warning(message('setup.doctor.keyboardIsSlow'));
  if (scanner.vendorId === undefined) yield warning(message('setup.doctor.keyboardTypes'));
}

/** These refusals are only warnings, since the line's messages still arrive. */
const bearable: Refusal['reason'][] = ['shortened', 'busy', 'no-qos', 'no-retain'];

const findingOf = (refusal: Refusal<Message>): Finding =>
  (bearable.includes(refusal.reason) ? warning : failed)(refusal.message);

/**
 * Only a running line can tell whether the broker takes all of its topics. This check cannot try them itself, because
 * the plant would take a test message on most of them for real.
 */
export async function* checkBroker(
  { mqtt: settings, line, dataDir }: Settings,
  given?: LiveVital,
): AsyncGenerator<Finding> {
  if (settings === undefined) {
    yield ok(message('setup.doctor.noBroker'));
    return;
  }
  const { url, clientId } = settings;
  const credentials = loadCredentials(settings);
  const live: LiveVital | undefined =
    given ?? (await ask(dataDir, {}, LINE_WITHIN_MS).catch(() => undefined))?.vitals.broker;
  const refused: Refusal<Message>[] = (live?.refused ?? []).map((refusal) => ({
    ...refusal,
    message: asMessage(refusal.message),
  }));
  const isConnected = live?.status === 'ok';
  try {
    const { root, limits, lacksMqtt5, refusal } = await visitBroker(settings, credentials, line, !live);
    if (lacksMqtt5) yield ok(message('setup.doctor.brokerOkButOld', { url }));
    else yield ok(message(live ? 'setup.doctor.brokerOk' : 'setup.doctor.brokerOkWithoutLine', { url }));
    refused.push(...shortcomingsOf(limits, root), ...(refusal ? [refusal] : []));
    if (limits.packetBytes < AMPLE_PACKET_BYTES)
      yield warning(
        message('setup.doctor.smallPackets', {
          bytes: limits.packetBytes,
          kibibytes: AMPLE_PACKET_BYTES / 1024,
        }),
      );
    if (live?.note && !live.refused) yield failed(message('setup.doctor.lineSays', { note: live.note }));
  } catch (error) {
    // A broker may admit the line by its client id. This check must use another id, or the line would be disconnected.
    yield isConnected && clientId
      ? warning(message('setup.doctor.testClientRefused', { clientId, problem: problemOf(error) }))
      : failed(message('setup.doctor.brokerFailed', { url, problem: problemOf(error) }));
  }
  // The running line and this check often find the same thing, which is then listed once.
  yield* new Map(refused.map(findingOf).map((finding) => [finding.message, finding])).values();
}
