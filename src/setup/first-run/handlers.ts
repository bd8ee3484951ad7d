/**
 * The calls of the first run's wizard that belong to no other part of the set-up: the line's name, the progress, and
 * the finish.
 */

import { existsSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { message } from '../../../machines/message.ts';
import { writeDurably } from '../../base/files/durable.ts';
import { languages } from '../../locales/languages.ts';
import { LINE_NAME } from '../../settings/schema.ts';
import { type FirstRunCalls, type WizardStep, wizardSteps } from '../../ui/setup/calls/first-run.ts';
import type { Context, Handlers } from '../calls.ts';
import { commissioningHandlers } from './commissioning.ts';

function stepFileOf({ places, refuse }: Context): string {
  return places.noLine === 'first-run'
    ? join(places.dataDir, 'first-run-step')
    : refuse(message('setup.firstRun.over'));
}

async function reachedIn(file: string): Promise<WizardStep> {
  const kept = await readFile(file, 'utf8').catch(() => '');
  return wizardSteps.find((step) => step === kept) ?? 'line';
}

export const firstRunHandlers: Handlers<FirstRunCalls> = {
  ...commissioningHandlers,
  'firstRun.progress': {
    input: z.object({}),
    async answer(_, context) {
      const reached = await reachedIn(stepFileOf(context));
      const { line, language, system, web } = context.settings.load();
      const [timeZone, signInToRead] = [system?.timeZone ?? 'UTC', web?.signInToRead ?? false];
      return { reached, basics: { line, language, timeZone, signInToRead } };
    },
  },
  'firstRun.basics': {
    input: z.object({
      line: z.string().trim().max(64),
      language: z.enum(languages),
      timeZone: z.string().max(64),
      signInToRead: z.boolean().optional(),
    }),
    writes: true,
    async answer(basics, { places, settings, change, refuse }) {
      if (places.noLine !== 'first-run') refuse(message('setup.firstRun.over'));
      if (!LINE_NAME.test(basics.line)) refuse(message('setup.firstRun.badLineName'));
      // The Pi's host name is not changed to the line's name. The browser may be using it, and would lose the page.
      await change('line', { ...basics }, () =>
        settings.edit([
          [['line'], basics.line],
          [['language'], basics.language],
          [['system', 'timeZone'], basics.timeZone],
          [['web', 'signInToRead'], basics.signInToRead || undefined],
        ]),
      );
      return null;
    },
  },
  'firstRun.reach': {
    input: z.object({ step: z.enum(wizardSteps) }),
    writes: true,
    async answer({ step }, context) {
      const file = stepFileOf(context);
      if (wizardSteps.indexOf(step) > wizardSteps.indexOf(await reachedIn(file)))
        await writeDurably(file, step);
      return null;
    },
  },
  'firstRun.finish': {
    input: z.object({}),
    writes: true,
    async answer(_, context) {
      const { places, settings, change, refuse, askHost } = context;
      const file = stepFileOf(context);
      // If a settings file has appeared meanwhile, written by hand or from a second page, it is not overwritten.
      if (!existsSync(places.config)) {
        if ((await reachedIn(file)) !== 'start') refuse(message('setup.firstRun.stepsLeft'));
        await change('first-run', {}, () => settings.endFirstRun());
      }
      await rm(file, { force: true });
      await askHost('restart', 'line');
      return null;
    },
  },
};
