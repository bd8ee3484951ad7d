/**
 * Adapts a backup's settings to this controller. They pass the same guard as those from the settings' editor, and whatever
 * that forbids is left out.
 */

import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { message } from '../../../machines/message.ts';
import { lacksToken, withUrlHidden } from '../../base/broker-url.ts';
import { UserError } from '../../base/errors.ts';
import { LINE_JOB } from '../../settings/job-schema.ts';
import { valueAt } from '../../settings/layers.ts';
import { layersOf } from '../../settings/load.ts';
import type { Settings } from '../../settings/schema.ts';
import { readSmallText, readYaml } from '../../settings/yaml-file.ts';
import type { Lacking } from '../../ui/setup/calls/backup.ts';
import type { GuardedKey } from '../../ui/setup/calls/settings.ts';
import type { Context } from '../calls.ts';
import { SECRET_FILES, siteIn } from '../guarded-keys.ts';
import { edited } from '../settings-file.ts';
import { fileAt } from './line-files.ts';
import { OPEN_KEYS, SETTINGS } from './manifest.ts';
import type { Backup, RestoredFiles } from './restored-files.ts';

/** The backup's settings while they are being adapted. */
class Draft {
  text: string;
  /** The keys that name files from the backup itself. */
  readonly granted: GuardedKey[] = [];
  readonly #context: Context;

  constructor(text: string, context: Context) {
    this.text = text;
    this.#context = context;
  }

  load(): Settings {
    return this.#context.settings.load(this.text);
  }

  /** A value that is right already stays as it was written. With `undefined` the key is unset. */
  set(key: string, value: unknown, given: Settings): void {
    const path = key.split('.');
    if (value !== undefined && valueAt(given, path) === value) return;
    // Where the site's file sets a key too, leaving the key out would bring that value back. It takes a null to unset it.
    const isFromSite = valueAt(given.files.at(-2)?.value, path) !== undefined;
    this.text = edited(this.text, [[path, value ?? (isFromSite ? null : undefined)]]);
  }

  forbidden(): GuardedKey[] {
    return this.#context.settings.guard().forbiddenIn(this.text, this.granted);
  }
}

/** A certificate and its key can only be removed together. */
const withPartner = (key: string): string[] => [
  key,
  key.includes('keyFile') ? key.replace('keyFile', 'certFile') : key.replace('certFile', 'keyFile'),
];

/** This comes first, because loading the settings reads the site's file. */
async function fitSite(
  draft: Draft,
  { manifest }: Backup,
  files: RestoredFiles,
  config: string,
  lacking: Lacking,
): Promise<void> {
  const site = siteIn(config, draft.text);
  const wanted = typeof site === 'string' ? site : undefined;
  const path = wanted && manifest.named.site && (await files.place(manifest.named.site, wanted));
  if (path !== wanted) draft.text = edited(draft.text, [[['site'], path]]);
  if (wanted && !path) lacking.leftOut.push('site');
  draft.granted.push('site');
}

/** The token comes from the backup's secrets, or from this controller if it has the same broker. */
function fitBrokerUrl(draft: Draft, given: Settings, candidates: unknown[], lacking: Lacking): void {
  const shown = given.mqtt?.url;
  if (shown === undefined || !lacksToken(String(layersOf(given.files).valueAt(['mqtt', 'url'])))) return;
  const whole = candidates.find(
    (url) => typeof url === 'string' && !lacksToken(url) && withUrlHidden({ url }).url === shown,
  );
  if (whole) draft.set('mqtt.url', whole, given);
  else lacking.keys.push('mqtt.url');
}

async function fitSecretFiles(
  draft: Draft,
  given: Settings,
  { secrets }: Backup,
  files: RestoredFiles,
  lacking: Lacking,
): Promise<void> {
  const forbidden = draft.forbidden();
  for (const key of SECRET_FILES) {
    const [wanted, sealed] = [fileAt(given, key), secrets?.files[key]];
    if (wanted === undefined) continue;
    const isHere = !forbidden.includes(key) && (await files.outlasts(wanted));
    if (isHere && (sealed === undefined || sealed === (await readFile(wanted, 'base64')))) continue;
    if (sealed === undefined) {
      for (const each of withPartner(key)) draft.set(each, undefined, given);
      lacking.keys.push(key);
      continue;
    }
    const path = await files.write(key, Buffer.from(sealed, 'base64'));
    // The certificate and its key may be in one file, and must then move together.
    for (const each of withPartner(key) as GuardedKey[]) {
      if (valueAt(given, each.split('.')) !== wanted) continue;
      draft.set(each, path, given);
      draft.granted.push(each);
    }
  }
}

function leaveOutForbidden(draft: Draft, given: Settings, lacking: Lacking, { settings }: Context): void {
  const guard = settings.guard();
  for (const key of draft.forbidden()) {
    if (valueAt(given, key.split('.')) !== undefined) lacking.leftOut.push(key);
    if (key === 'scanner.path') draft.set('scanner', { type: 'hid' }, given);
    else if (key.startsWith('system.')) draft.set(key, guard.presentValue(key), given);
    else for (const each of withPartner(key)) draft.set(each, undefined, given);
  }
}

/** Gives the text of the new settings file, and adds to `lacking` what it does not have. */
export async function fitSettings(
  backup: Backup,
  files: RestoredFiles,
  lacking: Lacking,
  context: Context,
): Promise<string> {
  const { config, dataDir, address } = context.places;
  const draft = new Draft(readSmallText(join(backup.folder, SETTINGS)), context);
  function checked<T>(check: () => T): T {
    try {
      return check();
    } catch (error) {
      if (error instanceof UserError)
        context.refuse(message('setup.backup.settingsDoNotWork', { problem: error.problem }));
      throw error;
    }
  }

  checked(() => readYaml(config, draft.text));
  await fitSite(draft, backup, files, config, lacking);
  const given = checked(() => draft.load());
  const ofThisController = {
    dataDir,
    jobsDir: files.jobsDir,
    'web.host': address.host,
    'web.port': address.port,
  };
  for (const [key, value] of Object.entries(ofThisController)) draft.set(key, value, given);
  for (const key of OPEN_KEYS) {
    const [name, wanted] = [backup.manifest.named[key], fileAt(given, key)];
    if (key === 'site' || wanted === undefined || (!name && key !== 'job.list.file')) continue;
    const path = name ? await files.place(name, wanted) : files.placeAbsentList(LINE_JOB, wanted);
    if (!name && path !== wanted) lacking.lists.push(LINE_JOB);
    draft.set(key, path, given);
    draft.granted.push(key);
  }
  fitBrokerUrl(
    draft,
    given,
    [backup.secrets?.brokerUrl, context.settings.guard().presentValue('mqtt.url')],
    lacking,
  );
  await fitSecretFiles(draft, given, backup, files, lacking);
  leaveOutForbidden(draft, given, lacking, context);
  checked(() => context.settings.allow(draft.text, draft.granted));
  checked(() => draft.load());
  return draft.text;
}
