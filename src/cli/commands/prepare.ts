/**
 * `rollcall prepare`: turns the settings into the system's files, such as those for the network. It runs as root before
 * the service starts. It only writes into one folder, and the scripts in `deploy` install the files from there.
 */

import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { codeOf, messageOf } from '../../base/errors.ts';
import { scannerRule, timeConfig, wiredNetwork, withRunPin } from '../../service/card/files.ts';
import { takeUsers } from '../../service/card/users.ts';
import { loadDataDir, loadOutputs, loadParts } from '../../settings/load.ts';
import { settingsSchema } from '../../settings/schema.ts';
import { type SystemSettings, systemSchema, systemShape } from '../../settings/system-schema.ts';
import { readSmallText } from '../../settings/yaml-file.ts';

/** With the flag "wx", files that already exist are kept. */
function writeSystem(into: string, system: SystemSettings, flag: 'w' | 'wx'): void {
  const files = {
    hostname: `${system.hostname}\n`,
    'wired.network': wiredNetwork(system),
    'time.conf': timeConfig(system),
    authorized_keys: system.sshKeys?.map((key) => `${key}\n`).join('') ?? '',
  };
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(into, name), content, { flag });
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return;
    throw error;
  }
  rmSync(join(into, 'localtime'), { force: true });
  symlinkSync(`/usr/share/zoneinfo/${system.timeZone}`, join(into, 'localtime'));
}

export async function prepare({
  config,
  into,
  image,
}: {
  config: string;
  into: string;
  image?: boolean;
}): Promise<void> {
  mkdirSync(join(into, 'boot'), { recursive: true });
  const part = loadParts(config);
  const scanner = part?.(['scanner'], settingsSchema.shape.scanner);
  if (scanner) writeFileSync(join(into, 'scanner.rules'), scannerRule(scanner));
  if (!image) {
    // Rollcall was installed as a package and does not own this computer, so the time zone is set only for the
    // controller.
    const zone = part?.(['system', 'timeZone'], systemShape.timeZone.unwrap());
    return writeFileSync(join(into, 'environment'), zone ? `TZ=${zone}\n` : '');
  }
  if (part === null) return writeSystem(into, systemSchema.parse({}), 'wx');

  // Each key is read on its own, so that a mistake in one of them does not take the Pi off the network.
  const entries = Object.entries(systemShape).map(([key, schema]) => [
    key,
    part<unknown>(['system', key], schema),
  ]);
  const system: SystemSettings = systemSchema.parse(Object.fromEntries(entries));
  writeSystem(into, system, 'w');
  try {
    const firmware = readFileSync(join(dirname(config), 'config.txt'), 'utf8');
    writeFileSync(join(into, 'boot/config.txt'), withRunPin(firmware, loadOutputs(config).run));
  } catch (error) {
    console.error(`config.txt is left as it is: ${messageOf(error)}`);
  }
  if (!system.users) return;
  try {
    const text = readSmallText(config).replaceAll('\u00a0', ' ');
    // The users are stored with hashed PINs, and the PINs in the settings file are wiped.
    const wiped = await takeUsers(loadDataDir(config), system.users, text);
    if (wiped !== text)
      writeFileSync(join(into, 'boot', basename(config)), wiped.replaceAll('\n', '\r\n'), { mode: 0o600 });
  } catch (error) {
    console.error(`The users have not been taken: ${messageOf(error)}`);
  }
}
