import { defaultJob } from '../config/job-schema.ts';
import { loadJob } from '../config/load.ts';
import { defaultFraming } from '../scanner/assembler.ts';
import type { RecordingOptions } from '../scanner/hid/recording.ts';
import { Checker } from '../verify/checker.ts';
import { nameOf } from '../verify/lines.ts';
import { readScans } from '../verify/read-scans.ts';
import { describeFindings } from '../verify/summary.ts';

interface Options extends Pick<RecordingOptions, 'protocol' | 'layout'> {
  job?: string;
  json?: boolean;
}

export async function verify(file: string, { job, json, protocol, layout }: Options): Promise<void> {
  const checker = new Checker(job === undefined ? defaultJob : loadJob(job));
  const kind = /\.hid$/i.test(file) || protocol ? 'recording' : undefined;
  await readScans(file, { ...defaultFraming, protocol, layout }, (scan) => checker.scan(scan), kind);
  const findings = checker.findings();
  if (findings.scans === 0)
    console.error(`${nameOf(file)} holds no scans, so it proves nothing about a roll.`);
  console.log(json ? JSON.stringify(findings, null, 2) : describeFindings(findings));
  process.exitCode = findings.faults > 0 ? 1 : 0;
}
