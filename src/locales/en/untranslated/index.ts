/** Texts that only the terminal, the log or MQTT show. They are English in every language. */
import commands from './commands.ts';
import ctl from './ctl.ts';
import record from './record.ts';
import recordings from './recordings.ts';
import service from './service.ts';
import users from './users.ts';

export const untranslatedTexts = {
  ...commands,
  ...ctl,
  ...record,
  ...recordings,
  ...service,
  ...users,
};
