/** The settings as a form and as text, and the way back to the last that worked. */

import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import * as z from 'zod';
import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { changesBetween } from '../../record/journal/changes.ts';
import { valueAt } from '../../settings/layers.ts';
import type { Settings } from '../../settings/schema.ts';
import { readYaml } from '../../settings/yaml-file.ts';
import { type FormValues, formKeys, type SettingsCalls } from '../../ui/setup/calls/settings.ts';
import type { Context, Handlers } from '../calls.ts';
import { addressTrialMs, isSameText, KeptSettings, textOnFile, withPlainLineEnds } from '../kept-settings.ts';
import { type Edit, edited } from '../settings-file.ts';
import { guardedKeyIn } from './guarded-keys.ts';
import { hideSecrets, messageWithoutSecrets, withSecrets, withStandIns } from './secrets.ts';

const MAX_TEXT_LENGTH = 256 * 1024;
const MAX_CHANGES_NOTED = 100;

const version = z.string().max(64);
const word = z.string().max(255);
const formValues = z.partialRecord(
  z.enum(formKeys),
  z.union([word, z.number(), z.array(word).max(50), z.null()]),
);

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** The version is made of what is shown: a digest of the file itself would let a PIN in it be guessed. */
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

const comparable = ({ files, ...settings }: Settings): string => JSON.stringify(settings);

/** `shown` has its secrets hidden. It is checked like that, so that no fault can quote one. */
async function save(
  context: Context,
  shown: string,
  { whole, secrets }: ReturnType<typeof fileOf>,
): Promise<null> {
  const { settings, places, refuse } = context;
  const { config } = places;
  const text = withSecrets(shown, secrets);
  const standIn = withStandIns(shown);
  const next = readYaml(config, standIn).value;
  if (withStandIns(hideSecrets(text).text) !== standIn) refuse(message('setup.settings.secretMoved'));

  const known = [whole, new KeptSettings(places).read('worked')?.text].flatMap(
    (one) => (one && attempt(() => contentOf(config, one))) || [],
  );
  const guarded = guardedKeyIn(next, known, config, attempt(() => settings.load())?.jobsDir);
  if (guarded) refuse(message('setup.settings.fileOnlyKey', { key: guarded }));
  const checked = settings.load(standIn);
  if (!checked.web) refuse(message('setup.settings.needsPage'));
  const real = attempt(() => settings.load(text));
  const withoutQuery = (one: Settings): string => comparable(one).replace(/(:\/\/[^"?]*\?)[^"]*/g, '$1');
  if (!real || withoutQuery(real) !== withoutQuery(checked)) refuse(message('setup.settings.secretMoved'));

  const final = settings.withItsData(text);
  if (final === whole) return null;
  const changes = changesBetween(known[0], contentOf(config, final)).slice(0, MAX_CHANGES_NOTED);
  await context.change('settings', { changes }, () => settings.write(final));
  return null;
}

function editsOf(values: FormValues): Edit[] {
  const edits = Object.entries(values).map(([key, value]): Edit => [key.split('.'), value ?? undefined]);
  // A node without a group is no node.
  return values['sparkplug.group'] === null ? [...edits, [['sparkplug'], undefined]] : edits;
}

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
      // The form needs a file that is YAML, and this says where it is not.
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
      return {
        fellBack: kept.read('fell-back'),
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
