/** The list of checks that `rollcall doctor` and the page's check-up run. */

import type { Message } from '../../../machines/message.ts';
import { message } from '../../../machines/message.ts';
import { problemOf } from '../../base/errors.ts';
import { filesPassedOver, jobNames } from '../../settings/jobs/job-files.ts';
import { prepare } from '../../settings/jobs/library.ts';
import { loadJob } from '../../settings/load.ts';
import type { Settings } from '../../settings/schema.ts';
import { readUsers } from '../../settings/users.ts';
import { readSmallFile } from '../../settings/yaml-file.ts';
import type { LiveVital } from './devices.ts';
import { checkBroker, checkGpio, checkScanner } from './devices.ts';
import { type CheckedFinding, type CheckName, type Finding, failed, ok, warning } from './finding.ts';
import { checkClock, checkSpace, checkSync } from './machine.ts';

export type Checks = Partial<Record<CheckName, () => Iterable<Finding> | AsyncIterable<Finding>>>;

async function* checkSettings(settings: Settings): AsyncGenerator<Finding> {
  for (const file of [settings.web?.certFile, settings.web?.keyFile]) if (file) readSmallFile(file);
  const names = await jobNames(settings);
  const faults: Message[] = [];
  for (const name of names) {
    try {
      await prepare(loadJob(settings, name));
    } catch (error) {
      faults.push(problemOf(error));
    }
  }
  for (const fault of faults) yield failed(fault);
  if (faults.length === 0) yield ok(message('setup.doctor.settingsOk', { count: names.length }));
  for (const reason of filesPassedOver(settings)) yield warning(reason);
  if ((await readUsers(settings.dataDir)).length === 0) yield warning(message('setup.doctor.noUsers'));
}

/**
 * `live` is what a running controller reports. Without it, the check opens the scanner itself.
 */
export function checksOf(settings: Settings, live?: Record<'scanner' | 'broker', LiveVital> | null): Checks {
  return {
    settings: () => checkSettings(settings),
    gpio: () => checkGpio(settings),
    scanner: () => checkScanner(settings, live?.scanner),
    broker: () => checkBroker(settings, live?.broker),
    clock: () => checkClock(settings),
    disk: () => checkSpace(settings),
    sync: () => checkSync(settings),
  };
}

/** Runs the checks one after the other. A check that throws counts as failed, and the others still run. */
export async function* runChecks(checks: Checks): AsyncGenerator<Finding & { check: CheckName }> {
  for (const check of Object.keys(checks) as CheckName[]) {
    try {
      for await (const finding of checks[check]?.() ?? []) yield { check, ...finding };
    } catch (error) {
      yield { check, ...failed(problemOf(error)) };
    }
  }
}

/** Runs the checks, and gives their findings as `rollcall doctor` prints them. */
export async function* findingsOf(checks: Checks): AsyncGenerator<CheckedFinding> {
  for await (const { check, status, message } of runChecks(checks)) yield { check, status, message };
}
