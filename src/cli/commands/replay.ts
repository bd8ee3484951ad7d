/** `rollcall replay` reads scans and commands as JSON lines, and answers each with the line's state and events. */

import { dirname } from 'node:path';
import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { printable } from '../../base/text.ts';
import { jobSchema } from '../../settings/job-schema.ts';
import { jobFiles } from '../../settings/jobs/job-files.ts';
import { prepare } from '../../settings/jobs/library.ts';
import { loadJobFile } from '../../settings/load.ts';
import { answerLines } from '../replay/answer-lines.ts';
import { type FindJob, Replay } from '../replay/replay.ts';

function jobsIn(jobsDir: string): FindJob {
  return async (name) => {
    const file = jobFiles({ jobsDir }).get(name);
    if (file === undefined)
      throw new UserError(message('replay.noJobInFolder', { job: printable(name), folder: jobsDir }));
    return prepare(loadJobFile(file));
  };
}

export async function replay({ job }: { job?: string }): Promise<void> {
  const line =
    job === undefined
      ? new Replay(await prepare(jobSchema.parse({})))
      : new Replay(await prepare(loadJobFile(job)), jobsIn(dirname(job)));
  for await (const answers of answerLines(line, process.stdin.setEncoding('utf8'))) {
    const failure = await new Promise((resolve) => process.stdout.write(answers, resolve));
    if (failure) break;
  }
}
