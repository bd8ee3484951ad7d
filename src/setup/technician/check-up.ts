/** Runs the checks of `rollcall doctor` for the page, and makes the file for a bug report. */

import { writeFile } from 'node:fs/promises';
import { arch, freemem, release, totalmem, uptime } from 'node:os';
import type { Database } from 'better-sqlite3';
import { isMessage, type Message, message } from '../../../machines/message.ts';
import { messageOf, problemOf } from '../../base/errors.ts';
import { withoutSecrets } from '../../base/secrets.ts';
import { version } from '../../base/version.ts';
import { vitalsInEnglish } from '../../line/vitals.ts';
import { english } from '../../locales/english.ts';
import { journalPath } from '../../record/journal/files.ts';
import { readJournal } from '../../record/journal/open.ts';
import type { Settings } from '../../settings/schema.ts';
import { readUsers } from '../../settings/users.ts';
import type { Download } from '../../ui/setup/api.ts';
import type { CheckUpFinding } from '../../ui/setup/calls/technician.ts';
import type { Context } from '../calls.ts';
import { checksOf, runChecks } from '../doctor/checks.ts';
import { type CheckedFinding, failed, warning } from '../doctor/finding.ts';
import { checkClock } from '../doctor/machine.ts';
import { KeptSettings, textOnFile } from '../kept-settings.ts';
import { isSynchronised } from './clock.ts';
import { hideSecrets, messageWithoutSecrets } from './secrets.ts';

const REPORTED_ROWS = 200;
const MAX_REPORTED_LENGTH = 2000;

function settingsOf({ settings }: Context): Settings | Message {
  try {
    return settings.load();
  } catch (error) {
    return problemOf(error);
  }
}

/**
 * The secrets in the settings file and in the last settings that failed. An error or a log line could quote any of
 * them.
 */
export function secretsOf({ places }: Context): string[] {
  return [places.config, new KeptSettings(places).failedPath].flatMap(
    (path) => hideSecrets(textOnFile(path) ?? '').secrets,
  );
}

/**
 * Beside a running line, the check-up opens no scanner and starts no process, because either would disturb the line.
 */
export async function checkUp(context: Context): Promise<CheckUpFinding[]> {
  const [settings, vitals, secrets] = [
    settingsOf(context),
    await context.askHost('vitals'),
    secretsOf(context),
  ];
  const checks = isMessage(settings)
    ? { settings: () => [failed(settings)] }
    : {
        ...checksOf(settings, vitals),
        ...(!vitals && {
          scanner: () => [warning(message('setup.doctor.scannerUnused'))],
        }),
        clock: () => checkClock(settings, isSynchronised(context)),
      };
  const findings: CheckUpFinding[] = [];
  for await (const { check, status, description } of runChecks(checks))
    findings.push({ check, status, description: messageWithoutSecrets(description, secrets) });
  return findings;
}

function latestIn(db: Database): Record<string, unknown[]> {
  const latest = (columns: string, table: string): unknown[] =>
    db.prepare(`SELECT seq, time, ${columns} FROM ${table} ORDER BY seq DESC LIMIT ${REPORTED_ROWS}`).all();
  const cut = (column: string): string => `substr(${column}, 1, ${MAX_REPORTED_LENGTH})`;
  return {
    events: latest(`type, roll, ${cut('payload')} AS payload`, 'events'),
    // The details of a change of settings or users are left out, since they may hold anything.
    commands: latest(
      `source, action, role, ok, error,
       iif(action = 'settings' OR action LIKE 'setup-%', NULL, ${cut('details')}) AS details`,
      'commands',
    ),
    scans: latest(`${cut('text')} AS text, kind, verdict, roll`, 'scans'),
  };
}

/**
 * The report is built only from values that are known to be harmless. No file is copied into it, so it holds no
 * comment, key or hash.
 */
export async function bugReport(context: Context): Promise<Download> {
  const { places, askHost, transfers } = context;
  const [settings, secrets] = [settingsOf(context), secretsOf(context)];
  const vitals = await askHost('vitals');
  const report = {
    version,
    madeAt: new Date().toISOString(),
    system: { node: process.version, kernel: release(), arch: arch(), uptimeS: uptime() },
    memoryBytes: { total: totalmem(), free: freemem(), own: process.memoryUsage.rss() },
    noLine: places.noLine,
    fellBack: new KeptSettings(places).read('fell-back'),
    vitals: vitals && vitalsInEnglish(vitals),
    findings: (await checkUp(context)).map(
      ({ check, status, description }): CheckedFinding => ({
        check,
        status,
        message: english.say(description),
      }),
    ),
    settings: isMessage(settings)
      ? english.say(settings)
      : {
          ...settings,
          files: undefined,
          system: { ...settings.system, sshKeys: undefined, users: undefined },
        },
    roles: await readUsers(places.dataDir).then((users) => users.map(({ role }) => role), messageOf),
    log: await askHost('recentLog'),
    journal: await readJournal(journalPath(places.dataDir), latestIn).catch(messageOf),
  };
  // Known secrets are not hidden in scanned codes. If `NN4711` alone were hidden in a run of numbers, that would give
  // away the PIN 4711.
  const isCode = (key: string): boolean => key === 'text' || key === 'payload';
  const text = JSON.stringify(
    report,
    (key, value) => (typeof value === 'string' ? withoutSecrets(value, isCode(key) ? [] : secrets) : value),
    2,
  );
  return transfers.offer(`rollcall-bug-report-${report.madeAt.slice(0, 10)}.json`, (path) =>
    writeFile(path, `${text}\n`, { mode: 0o600 }),
  );
}
