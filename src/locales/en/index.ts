/** The English texts. They define the message ids and their placeholders. `../template.ts` explains their syntax. */
import actions from './actions.ts';
import broker from './broker.ts';
import checkUp from './check-up.ts';
import codeErrors from './code-errors.ts';
import codes from './codes.ts';
import common from './common.ts';
import confirmations from './confirmations.ts';
import details from './details.ts';
import devices from './devices.ts';
import files from './files.ts';
import guide from './guide.ts';
import jobErrors from './job-errors.ts';
import jobKeys from './job-keys.ts';
import jobs from './jobs.ts';
import labels from './labels.ts';
import page from './page.ts';
import plant from './plant.ts';
import reasons from './reasons.ts';
import record from './record.ts';
import reels from './reels.ts';
import refusals from './refusals.ts';
import reports from './reports.ts';
import ruleDetails from './rule-details.ts';
import scanners from './scanners.ts';
import server from './server.ts';
import service from './service.ts';
import settings from './settings.ts';
import settingsErrors from './settings-errors.ts';
import setup from './setup.ts';
import setupPage from './setup-page.ts';
import states from './states.ts';
import systemErrors from './system-errors.ts';
import { untranslatedTexts } from './untranslated/index.ts';
import vitals from './vitals.ts';

export const englishTexts = {
  ...actions,
  ...broker,
  ...checkUp,
  ...codeErrors,
  ...codes,
  ...common,
  ...confirmations,
  ...details,
  ...devices,
  ...files,
  ...guide,
  ...jobErrors,
  ...jobKeys,
  ...jobs,
  ...labels,
  ...page,
  ...plant,
  ...reasons,
  ...record,
  ...reels,
  ...refusals,
  ...reports,
  ...ruleDetails,
  ...scanners,
  ...server,
  ...service,
  ...settings,
  ...settingsErrors,
  ...setup,
  ...setupPage,
  ...states,
  ...systemErrors,
  ...vitals,
  ...untranslatedTexts,
};

type EnglishTexts = typeof englishTexts;

declare module '../../../machines/message.ts' {
  interface Texts extends EnglishTexts {}
}
