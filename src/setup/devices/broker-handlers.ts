/** The calls that read, test and save the broker's settings. */

import { X509Certificate } from 'node:crypto';
import { mkdir, readFile, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { unescape as decoded } from 'node:querystring';
import * as z from 'zod';
import { saying } from '../../../machines/job/schema-messages.ts';
import { message } from '../../../machines/message.ts';
import { lacksToken, wholeUrlOf } from '../../base/broker-url.ts';
import { UserError } from '../../base/errors.ts';
import { writeDurably } from '../../base/files/durable.ts';
import { tryBroker } from '../../links/mqtt/broker-trial.ts';
import { loadCredentials } from '../../links/mqtt/credentials.ts';
import { roles } from '../../settings/roles.ts';
import { type MqttSettings, mqttSchema } from '../../settings/schema.ts';
import type { BrokerCalls, BrokerForm } from '../../ui/setup/calls/devices.ts';
import type { Context, Handlers } from '../calls.ts';
import { complaintsOf } from '../problems.ts';
import { transferId } from '../transfers.ts';
import { editsFor } from './edits.ts';

const MAX_CA_BYTES = 64 * 1024;

const form = z.object({
  address: z.string().trim().min(1).max(1000),
  username: z.string().max(255),
  password: z
    .string()
    .max(255)
    .regex(/^[^\r\n]*$/, saying('setup.input.notOneLine')),
  ca: z.union([z.object({ upload: transferId }), z.literal('keep'), z.null()]),
  commandRole: z.enum(roles).nullable(),
});

/**
 * The new settings, with the password and the CA certificate that must still be written to the files that those name.
 */
interface Plan {
  mqtt: MqttSettings;
  password: string | null;
  ca: string | null;
}

/** Takes only the certificates from an upload, since such a file often holds a private key too. */
async function certificatesIn(upload: string, context: Context): Promise<string> {
  const path = await context.transfers.pathOf(upload);
  if ((await stat(path)).size > MAX_CA_BYTES) context.refuse(message('brokerForm.noCertificate'));
  const bytes = await readFile(path);
  const blocks = bytes.toString('latin1').match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g);
  try {
    return (blocks ?? [bytes]).map((block) => new X509Certificate(block).toString()).join('');
  } catch {
    return context.refuse(message('brokerForm.noCertificate'));
  }
}

/** Moves a user and a password out of an address such as `mqtt://press:secret@broker.example`, into their own fields. */
function withPlainAddress(form: BrokerForm): BrokerForm {
  const [, scheme = '', username, password = '', rest] =
    /^(\w+:\/\/)?([^:@/?#]+)(?::([^@]*))?@([^@]+)$/.exec(form.address) ?? [];
  if (username === undefined) return form;
  return {
    ...form,
    address: scheme + rest,
    username: decoded(username),
    password: decoded(password) || form.password,
  };
}

async function planOf(form: BrokerForm, was: MqttSettings | undefined, context: Context): Promise<Plan> {
  // Chooses between two file names, such as `broker-password` and `broker-2-password`, and takes the one that is not in
  // use. The old settings then still work if the new ones are not saved, or fail to start.
  function unusedPath(name: string, used: string | undefined): string {
    const [first, second] = [
      resolve(context.places.dataDir, name),
      resolve(context.places.dataDir, name.replace('broker', 'broker-2')),
    ];
    return used === first ? second : first;
  }
  const { address, username, password, ca, commandRole } = withPlainAddress(form);
  const scheme = ca !== null || address.endsWith(':8883') ? 'mqtts' : 'mqtt';
  const typed = address.includes('://') ? address : `${scheme}://${address}`;
  // The form is given the address with its token hidden. That token is kept only while the address stays the same.
  const url = was && typed === was.url ? wholeUrlOf(was) : typed;
  if (lacksToken(url)) context.refuse(message('setup.broker.tokenAgain'));
  if (password && !username) context.refuse(message('brokerForm.needsUser'));
  const keptPassword = username && !password ? was?.passwordFile : undefined;
  // Saving would be refused for this too, but a test saves nothing.
  if (keptPassword && url !== (was && wholeUrlOf(was))) context.refuse(message('brokerForm.passwordAgain'));
  const upload = typeof ca === 'object' ? ca?.upload : undefined;
  const wanted = {
    ...was,
    url,
    username,
    commandRole,
    passwordFile: password ? unusedPath('broker-password', was?.passwordFile) : keptPassword,
    caFile: upload ? unusedPath('broker-ca.pem', was?.caFile) : ca && was?.caFile,
  };
  const { data, error } = mqttSchema.safeParse(
    Object.fromEntries(Object.entries(wanted).filter(([, value]) => value)),
  );
  if (error) throw new UserError(message('lines', { lines: complaintsOf(error) }));
  return {
    mqtt: data,
    password: password || null,
    ca: upload ? await certificatesIn(upload, context) : null,
  };
}

export const brokerHandlers: Handlers<BrokerCalls> = {
  'broker.read': {
    input: z.object({}),
    answer(_, { settings }) {
      const { mqtt, sparkplug } = settings.load();
      const { url = '', username = '', commandRole = null, passwordFile, caFile } = mqtt ?? {};
      return {
        address: url,
        username,
        commandRole,
        ca: caFile ? 'keep' : null,
        hasPassword: passwordFile !== undefined,
        hasSparkplug: sparkplug !== undefined,
      };
    },
  },
  'broker.test': {
    input: form,
    async answer(broker, context) {
      const { line, mqtt: was } = context.settings.load();
      const { mqtt, password, ca } = await planOf(broker, was, context);
      const onFile = {
        ...mqtt,
        ...(password && { passwordFile: undefined }),
        ...(ca && { caFile: undefined }),
      };
      const credentials = {
        ...loadCredentials(onFile),
        ...(password && { password }),
        ...(ca && { ca: Buffer.from(ca) }),
      };
      const { isGood, finding } = await tryBroker(mqtt, credentials, line);
      return { isGood, finding };
    },
  },
  'broker.save': {
    input: z.object({ broker: form.nullable() }),
    needsStoppedLine: true,
    writes: true,
    async answer({ broker }, context) {
      const { settings, places, change, askHost } = context;
      const present = settings.load();
      const { mqtt, password, ca } = broker
        ? await planOf(broker, present.mqtt, context)
        : ({} as Partial<Plan>);
      const [was, is] = [present.mqtt, mqtt].map((each) => each && { ...each, url: wholeUrlOf(each) });
      const edits = editsFor({ ...present, mqtt: was }, 'mqtt', is, is);
      // Sparkplug cannot work without a broker.
      if (!mqtt) edits.push(...editsFor(present, 'sparkplug', undefined, undefined));
      if (edits.length === 0) return null;
      const { url = null, username, commandRole } = mqtt ?? {};
      await change(
        'broker',
        { url, username, commandRole, isPasswordNew: !!password, isCaNew: !!ca },
        async () => {
          await mkdir(places.dataDir, { recursive: true });
          if (password && mqtt?.passwordFile) await writeDurably(mqtt.passwordFile, `${password}\n`);
          if (ca && mqtt?.caFile) await writeDurably(mqtt.caFile, ca);
          await settings.edit(edits, [
            ...(password ? (['mqtt.passwordFile'] as const) : []),
            ...(ca ? (['mqtt.caFile'] as const) : []),
          ]);
        },
      );
      if (!places.noLine) await askHost('restart', 'line');
      return null;
    },
  },
};
