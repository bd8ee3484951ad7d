/**
 * The calls that read and change the settings, as a form or as text, and that go back to the last settings that worked.
 */

import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import * as z from 'zod';
import { message } from '../../../machines/message.ts';
import { wholeUrlOf } from '../../base/broker-url.ts';
import { UserError } from '../../base/errors.ts';
import { changesBetween } from '../../record/journal/changes.ts';
import { loadMessage } from '../../record/stored-message.ts';
import { type Layers, valueAt } from '../../settings/layers.ts';
import { uncheckedLayers } from '../../settings/load.ts';
import type { Settings } from '../../settings/schema.ts';
import { readYaml } from '../../settings/yaml-file.ts';
import {
  type FormValues,
  formKeys,
  numberRanges,
  type SettingsCalls,
} from '../../ui/setup/calls/settings.ts';
import type { Context, Handlers } from '../calls.ts';
import { addressTrialMs, isSameText, KeptSettings, textOnFile, withPlainLineEnds } from '../kept-settings.ts';
import { type Edit, edited } from '../settings-file.ts';
import { hideSecrets, messageWithoutSecrets, withSecrets, withStandIns } from './secrets.ts';

const MAX_TEXT_LENGTH = 256 * 1024;
const MAX_CHANGES_NOTED = 100;

const version = z.string().max(64);
const word = z.string().max(255);
const formValues = z.partialRecord(
  z.enum(formKeys),
  z.union([word, z.number(), z.boolean(), z.array(word).max(50), z.null()]),
);

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/**
 * Reads the settings file. `whole` is its real text, and `text` has the secrets hidden. `version` is a digest of the
 * latter, because from a digest of the real text a PIN could be found by trying them all.
 */
function fileOf({ settings, places }: Context): {
  whole: string;
  text: string;
  secrets: string[];
  version: string;
} {
  const whole = attempt(() => settings.text()) ?? '';
  const { text, secrets } = hideSecrets(whole);
  const changedAt = secrets.length > 0 && statSync(places.config, { throwIfNoEntry: false })?.mtimeMs;
  return { whole, text, secrets, version: createHash('sha256').update(`${changedAt} ${text}`).digest('hex') };
}

function unchangedFileOf(context: Context, seen: string): ReturnType<typeof fileOf> {
  const file = fileOf(context);
  return file.version === seen ? file : context.refuse(message('setup.settings.changedMeanwhile'));
}

function contentOf(config: string, text: string): unknown {
  return readYaml(config, withStandIns(hideSecrets(text).text)).value;
}

/** The broker's URL is left out, because it is the one value that may have a secret in it. */
const comparable = ({ files, mqtt, ...settings }: Settings): string =>
  JSON.stringify([settings, { ...mqtt, url: undefined }]);

/** A number that was out of range already is left alone, since somebody has written it into the file on purpose. */
function checkRanges(next: Layers, present: Settings | undefined, { refuse }: Context): void {
  for (const key of formKeys) {
    const [range, value] = [numberRanges[key], next.valueAt(key.split('.'))];
    if (!range || typeof value !== 'number' || value === valueAt(present, key.split('.'))) continue;
    const { min, max, scale } = range;
    if (value < min * scale || value > max * scale)
      refuse(message('setup.outOfRange', { label: message(`setup.settings.key.${key}`), min, max }));
  }
}

/**
 * Saves `shown`, a text whose secrets are still hidden. It is checked in that form, so that no complaint can quote a
 * secret.
 */
async function save(
  context: Context,
  shown: string,
  { whole, secrets }: ReturnType<typeof fileOf>,
): Promise<null> {
  const { settings, places, refuse } = context;
  const { config } = places;
  const text = withSecrets(shown, secrets);
  const standIn = withStandIns(shown);
  readYaml(config, standIn);
  if (withStandIns(hideSecrets(text).text) !== standIn) refuse(message('setup.settings.secretMoved'));
  if (!attempt(() => readYaml(config, text))) refuse(message('setup.settings.secretMoved'));
  settings.allow(text);
  checkRanges(
    uncheckedLayers(config, standIn),
    attempt(() => settings.load()),
    context,
  );
  const checked = settings.load(standIn);
  if (!checked.web) refuse(message('setup.settings.needsPage'));
  // With the secrets put back, the settings must be the same. Otherwise a placeholder was moved to a key where its secret
  // would show.
  const real = attempt(() => settings.load(text));
  if (!real || comparable(real) !== comparable(checked)) refuse(message('setup.settings.secretMoved'));
  // No secret may go to another broker as part of its URL.
  const url = real?.mqtt && wholeUrlOf(real.mqtt);
  if (url !== real?.mqtt?.url && url !== settings.guard().presentValue('mqtt.url'))
    refuse(message('setup.settings.passwordAgain'));

  const final = settings.withItsData(text);
  if (final === whole) return null;
  const before = attempt(() => contentOf(config, whole));
  const changes = changesBetween(before, contentOf(config, final)).slice(0, MAX_CHANGES_NOTED);
  await context.change('settings', { changes }, () => settings.write(final));
  return null;
}

function editsOf(values: FormValues): Edit[] {
  const edits = Object.entries(values).map(([key, value]): Edit => [key.split('.'), value ?? undefined]);
  // Sparkplug cannot work without a group, so clearing the group removes all of its settings.
  return values['sparkplug.group'] === null ? [...edits, [['sparkplug'], undefined]] : edits;
}

/** The last settings that worked, if the controller has failed to start with others and these can still be loaded. */
function wayBackOf({ places, settings }: Context): { text: string; settings: Settings } | null {
  const text = new KeptSettings(places).read('worked')?.text;
  if (places.noLine !== 'failed' || text === undefined || isSameText(text, textOnFile(places.config)))
    return null;
  const worked = attempt(() => settings.load(withPlainLineEnds(text)));
  return worked ? { text, settings: worked } : null;
}

export const settingsHandlers: Handlers<SettingsCalls> = {
  'settings.read': {
    input: z.object({}),
    answer(_, context) {
      const { whole, text, secrets, version } = fileOf(context);
      const { startedWith } = context.places;
      const shown = { text, version, awaitsRestart: Boolean(startedWith) && !isSameText(startedWith, whole) };
      try {
        const settings = context.settings.load();
        const values = formKeys.map((key) => [key, valueAt(settings, key.split('.')) ?? null]);
        return { ...shown, values: Object.fromEntries(values), problem: null };
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        return { ...shown, values: null, problem: messageWithoutSecrets(error.problem, secrets) };
      }
    },
  },
  'settings.set': {
    input: z.object({ version, values: formValues }),
    needsStoppedLine: true,
    writes: true,
    answer({ version, values }, context) {
      const file = unchangedFileOf(context, version);
      // The form can only edit valid YAML. If the file is not, this throws an error that names the line.
      readYaml(context.places.config, file.text);
      return save(context, edited(file.text, editsOf(values as FormValues)), file);
    },
  },
  'settings.write': {
    input: z.object({ version, text: z.string().max(MAX_TEXT_LENGTH) }),
    needsStoppedLine: true,
    writes: true,
    answer: ({ version, text }, context) =>
      save(context, withPlainLineEnds(text), unchangedFileOf(context, version)),
  },
  'settings.fallBack': {
    input: z.object({}),
    answer(_, context) {
      const kept = new KeptSettings(context.places);
      const [failed, run] = [textOnFile(kept.failedPath), wayBackOf(context)?.settings.gpio.run];
      const note = kept.read('fell-back');
      return {
        fellBack: note && { ...note, why: loadMessage(note.reason, note.reasonMessage) },
        failedText: failed && hideSecrets(withPlainLineEnds(failed)).text,
        wayBack: run ? { runPin: run.pin, activeLow: run.activeLow } : null,
        addressTrialMs: addressTrialMs(),
      };
    },
  },
  'settings.goBack': {
    input: z.object({}),
    needsStoppedLine: true,
    writes: true,
    async answer(_, context) {
      const { places, machine, change, askHost } = context;
      const { text } = wayBackOf(context) ?? context.refuse(message('setup.settings.noWayBack'));
      const [kept, failed] = [new KeptSettings(places), textOnFile(places.config)];
      await change('go-back', {}, async () => {
        if (failed) await kept.keepFailed(failed);
        await kept.putOnTrial(text, failed, () => machine.writeFile(places.config, text));
      });
      await askHost('restart', 'line');
      return null;
    },
  },
  'settings.seen': {
    input: z.object({}),
    writes: true,
    async answer(_, { places, change, askHost }) {
      const kept = new KeptSettings(places);
      if (kept.read('fell-back')) await change('fall-back-seen', {}, () => kept.write('fell-back', null));
      await askHost('forgetFallBack');
      return null;
    },
  },
};
