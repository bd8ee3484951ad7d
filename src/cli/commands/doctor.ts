/** `rollcall doctor`: checks the settings, the devices and the disk, and says how to put right what is wrong. */

import { problemOf } from '../../base/errors.ts';
import { printable } from '../../base/text.ts';
import { actAsService } from '../../service/service-user.ts';
import { loadSettings } from '../../settings/load.ts';
import type { Settings } from '../../settings/schema.ts';
import { type Checks, checksOf, findingsOf } from '../../setup/doctor/checks.ts';
import { type CheckedFinding, failed } from '../../setup/doctor/finding.ts';
import { ask } from '../../ui/ctl/client.ts';

const FAILED = 1;
const ASK_WITHIN_MS = 5000;

async function checksFor(config: string): Promise<Checks> {
  let settings: Settings;
  try {
    actAsService(loadSettings(config).dataDir);
    // The settings are loaded again as the service's user, who may not be allowed to read every file that root can.
    settings = loadSettings(config);
  } catch (error) {
    return { settings: () => [failed(problemOf(error))] };
  }
  const live = await ask(settings.dataDir, {}, ASK_WITHIN_MS).catch(() => undefined);
  return checksOf(settings, live?.vitals);
}

export async function doctor({ config, json }: { config: string; json?: boolean }): Promise<void> {
  const findings: CheckedFinding[] = [];
  for await (const finding of findingsOf(await checksFor(config))) {
    findings.push(finding);
    const { status, check, message } = finding;
    const label = status === 'ok' ? 'ok' : status.toUpperCase();
    const lines = message.split('\n').map(printable);
    if (!json) console.log(`${label.padEnd(8)} ${check.padEnd(9)} ${lines.join(`\n${' '.repeat(19)}`)}`);
  }
  const isWell = findings.every(({ status }) => status !== 'failed');
  if (json) console.log(JSON.stringify({ ok: isWell, findings }, null, 2));
  process.exitCode = isWell ? 0 : FAILED;
}
