import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { wordsIn } from '../../../src/locales/languages.ts';
import { loadJob, loadSettings } from '../../../src/settings/load.ts';
import { answererOf } from '../../../src/setup/calls.ts';
import { jobHandlers } from '../../../src/setup/jobs/handlers.ts';
import { Transfers } from '../../../src/setup/transfers.ts';
import { explainTrial } from '../../../src/ui/page/setup/jobs/explain-trial.ts';
import { scratch } from '../../support/scratch.ts';

export const LINE =
  'line: line-1\ndataDir: data\nscanner: { type: hid }\ngpio: { driver: onoff, run: { pin: 17 } }\n';

/** A line's folder with these job files, and the Set-up tab's calls on it. `job` is added to the line's settings. */
export function setUpLine(job = '', files = {}, noLine = 'asked') {
  const folder = scratch();
  const [config, dataDir, jobsDir] = ['line.yaml', 'data', 'jobs'].map((name) => join(folder, name));
  mkdirSync(jobsDir);
  if (noLine !== 'first-run') writeFileSync(config, LINE + job);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(jobsDir, name), text);
  const places = { config, dataDir, stateDir: folder, noLine, address: { host: '127.0.0.1', port: 8080 } };
  const answer = answererOf(jobHandlers, places, async () => true);
  const author = { name: 'lead', role: 'supervisor' };
  async function ask(name, input = {}, language = 'en') {
    const answered = await answer({ name: `jobs.${name}`, input, author, sender: '' });
    if (name !== 'try') return answered;
    return answered.map((trial) => ({ ...trial, why: explainTrial(wordsIn(language), trial) }));
  }
  return {
    ...{ ask, places, jobsDir, folder },
    read: (name) => readFileSync(join(jobsDir, name), 'utf8'),
    load: (name) => loadJob(loadSettings(config), name),
    upload: async (name, text) => ({
      name,
      upload: await new Transfers(dataDir).receive(null, 0, Buffer.from(text)),
    }),
    async taught(scans, more) {
      const { proposals } = await ask('teach', { scans: scans.split(' ') });
      return { from: null, list: null, keys: { ...proposals[0].keys, count: 5, ...more } };
    },
    async edit(name, changes, { as = name, list } = {}) {
      const { keys, version, listName } = await ask('open', { name });
      const draft = {
        from: name,
        keys: JSON.parse(JSON.stringify({ ...keys, ...changes })),
        list: list === undefined ? listName && 'kept' : list,
      };
      return ask('save', { name: as, draft, version: as === name ? version : null });
    },
  };
}
