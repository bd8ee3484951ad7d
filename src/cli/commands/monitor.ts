/** `rollcall monitor`: serves the plant page, which shows every line on a broker. */

import type * as z from 'zod';
import { message } from '../../../machines/message.ts';
import { systemClock } from '../../base/clock.ts';
import { UserError } from '../../base/errors.ts';
import { openLog } from '../../base/log.ts';
import { loadCredentials } from '../../links/mqtt/credentials.ts';
import type { Language } from '../../locales/words.ts';
import { startMonitor } from '../../plant-server/monitor.ts';
import { atKey, check } from '../../settings/complaints.ts';
import { mqttSchema, webSchema } from '../../settings/schema.ts';

type Options = Record<string, unknown> & { language: Language };

/** Turns an option's name, such as `passwordFile`, into its flag, `--password-file`. */
const flagOf = (option: string): string =>
  `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** Checks options with the schema of the settings that mean the same. `optionsByKey` names the option for each key. */
function checked<T>(schema: z.ZodType<T>, options: Options, optionsByKey: Record<string, string>): T {
  const settings = Object.entries(optionsByKey).map(([key, option]) => [key, options[option]]);
  const result = check(schema, Object.fromEntries(settings));
  if ('data' in result) return result.data;
  const lines = result.complaints.map(({ path, problem }) => {
    const option = optionsByKey[String(path[0])];
    return option ? atKey(flagOf(option), problem) : problem;
  });
  throw new UserError(message('lines', { lines }));
}

export async function monitor(options: Options): Promise<void> {
  const mqtt = checked(mqttSchema, options, {
    url: 'broker',
    topicPrefix: 'topicPrefix',
    clientId: 'clientId',
    username: 'username',
    passwordFile: 'passwordFile',
    caFile: 'caFile',
    certFile: 'certFile',
    keyFile: 'keyFile',
  });
  const web = checked(webSchema, options, {
    port: 'port',
    host: 'host',
    names: 'names',
    certFile: 'pageCertFile',
    keyFile: 'pageKeyFile',
  });
  const log = await openLog();
  const url = await startMonitor(
    { ...mqtt, credentials: loadCredentials(mqtt) },
    web,
    options.language,
    systemClock,
    log,
  );
  log.info(`The plant page is at ${url}`);
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(0));
}
