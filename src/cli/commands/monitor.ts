/** `rollcall monitor`: serves the plant page, which shows every line on a broker. */

import type * as z from 'zod';
import { systemClock } from '../../base/clock.ts';
import { UserError } from '../../base/errors.ts';
import { openLog } from '../../base/log.ts';
import { loadCredentials } from '../../links/mqtt/credentials.ts';
import type { Language } from '../../locales/words.ts';
import { startMonitor } from '../../plant-server/monitor.ts';
import { check } from '../../settings/complaints.ts';
import { mqttSchema, webSchema } from '../../settings/schema.ts';

type Options = Record<string, unknown> & { language: Language };

/** The flags are checked as the settings of the same meaning are. `flags` names the option for each key. */
function checked<T>(schema: z.ZodType<T>, options: Options, flags: Record<string, string>): T {
  const result = check(
    schema,
    Object.fromEntries(Object.entries(flags).map(([key, flag]) => [key, options[flag]])),
  );
  if ('data' in result) return result.data;
  const flagOf = (key: unknown): string =>
    flags[String(key)]?.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`) ?? '';
  throw new UserError(
    result.complaints
      .map(({ path, message }) => `${flagOf(path[0]) && `--${flagOf(path[0])}: `}${message}`)
      .join('\n'),
  );
}

export async function monitor(options: Options): Promise<void> {
  const mqtt = checked(mqttSchema, options, {
    url: 'broker',
    ...Object.fromEntries(
      ['topicPrefix', 'clientId', 'username', 'passwordFile', 'caFile', 'certFile', 'keyFile'].map((key) => [
        key,
        key,
      ]),
    ),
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
