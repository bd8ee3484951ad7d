/** Texts for the technician, which are English in every language. A translation may have them, but need not. */
import actions from './actions.ts';
import codes from './codes.ts';
import commands from './commands.ts';
import devices from './devices.ts';
import files from './files.ts';
import jobs from './jobs.ts';
import line from './line.ts';
import links from './links.ts';
import record from './record.ts';
import rules from './rules.ts';
import server from './server.ts';
import service from './service.ts';
import settings from './settings.ts';
import setup from './setup.ts';

export const untranslatedTexts = {
  ...actions,
  ...codes,
  ...commands,
  ...devices,
  ...files,
  ...jobs,
  ...line,
  ...links,
  ...record,
  ...rules,
  ...server,
  ...service,
  ...settings,
  ...setup,
};
