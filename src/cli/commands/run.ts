/**
 * `rollcall run`: runs the line. If new settings keep it from starting, it goes back to the last ones that worked. With
 * `--hold`, a controller that has no line to run still serves the page, so that somebody can set it up.
 */

import { existsSync } from 'node:fs';
import { InUseError, messageOf, UserError } from '../../base/errors.ts';
import { FallBack } from '../../service/fall-back.ts';
import { finishInterruptedRestore } from '../../service/interrupted-restore.ts';
import { endWithTheParent, isSetupAskedFor, restart } from '../../service/restart.ts';
import { runService } from '../../service/service.ts';
import type { Address } from '../../service/without-line.ts';
import { loadSettings, useLineTimeZone } from '../../settings/load.ts';
import { textOnFile, withPlainLineEnds } from '../../setup/kept-settings.ts';
import type { NoLine } from '../../ui/line-server/view.ts';
import type { NextStart } from '../../ui/setup/api.ts';

const complain = (error: unknown): void =>
  console.error(`The settings could not be kept or put back: ${messageOf(error)}`);

export async function run({ config, hold: address }: { config: string; hold?: Address }): Promise<void> {
  endWithTheParent();
  const fallBack = new FallBack(config, async (path, text) =>
    (await import('../../setup/machine.ts')).machineOf().writeFile(path, text),
  );
  await finishInterruptedRestore(fallBack.folders());
  const found = textOnFile(config);
  await fallBack.recover().catch(complain);
  // The settings have just been put back, but the Pi's address and time zone were set from the newer file. Exiting
  // makes the service set them again and restart.
  if (process.env.ROLLCALL_ROOT_SOCKET && textOnFile(config) !== found) process.exit(0);
  useLineTimeZone(config);
  const folders = fallBack.folders();
  const waitWithoutLine = async (why: NoLine): Promise<NextStart | null> =>
    (await import('../../service/without-line.ts')).runWithoutLine(folders, why, address);

  async function start(): Promise<NextStart | null> {
    if (address && !existsSync(config) && !fallBack.hasHadSettings())
      return (await waitWithoutLine({ noLine: 'first-run' })) ?? 'line';
    if (isSetupAskedFor(folders.dataDir)) return (await waitWithoutLine({ noLine: 'asked' })) ?? 'line';
    const text = textOnFile(config);
    let isOnTrial = await fallBack.countStart(text, 1);
    const goBack = async (why: unknown): Promise<boolean> =>
      isOnTrial && (await fallBack.goBack(why).catch(complain)) === true;
    try {
      const settings = loadSettings(config, text === null ? undefined : withPlainLineEnds(text));
      const next = await runService(settings, {
        folders: { ...folders, startedWith: text },
        async onStarted(problem) {
          if (problem !== null) return (await goBack(problem)) ? 'line' : null;
          isOnTrial = false;
          if (text !== null)
            await fallBack.noteWorking(text, settings.dataDir, address !== undefined).catch(complain);
          return null;
        },
      });
      // A start that somebody ended on purpose does not count as a crash.
      if (isOnTrial) await fallBack.countStart(text, -1);
      return next;
    } catch (error) {
      // Another controller is running, so its pins and its settings must be left alone.
      if (error instanceof InUseError) {
        await fallBack.countStart(text, -1);
        throw error;
      }
      if (await goBack(error)) return 'line';
      const canServePage = address && error instanceof UserError;
      const next = canServePage && (await waitWithoutLine({ noLine: 'failed', problem: error.problem }));
      if (next) return next;
      throw error;
    }
  }
  const next = await start();
  if (next) await restart(next, folders.dataDir);
  process.exit(0);
}
