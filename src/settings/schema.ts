/** The settings of a line, as its file gives them. The descriptions become docs/reference/settings.md. */

import * as z from 'zod';
import { complainTo, saying } from '../../machines/job/schema-messages.ts';
import { message } from '../../machines/message.ts';
import { withUrlHidden } from '../base/broker-url.ts';
import { languages } from '../locales/languages.ts';
import { gpioSchema } from './gpio-schema.ts';
import { cutsFields } from './job-checks.ts';
import { jobSchema } from './job-schema.ts';
import { roles, rolesSchema } from './roles.ts';
import { scannerSchema } from './scanner-schema.ts';
import { hostName, systemSchema } from './system-schema.ts';
import { tableSchema } from './table-schema.ts';
import type { YamlFile } from './yaml-file.ts';

const path = z.string().min(1).max(1024);
const port = z.int().min(1).max(65535);

function isBrokerUrl(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const { protocol, hostname } = new URL(text);
  return /^(mqtts?|wss?):$/.test(protocol) && hostname !== '';
}

/**
 * One level of a topic. MQTT forbids wildcards and U+0000 in a topic, and a broker may close the connection when it
 * meets a control character or a Unicode non-character.
 */
const TOPIC_LEVEL = '(?:(?![+/#])[ -~\\xa0-\\ud7ff])+';

export const mqttSchema = z
  .strictObject({
    url: z
      .string()
      .max(1024)
      .refine(isBrokerUrl, saying('settings.notBrokerUrl'))
      .describe(
        'mqtt://, mqtts://, ws:// or wss://, with no user or password in it. A query or a long path, such as a token, is kept secret.',
      ),
    commandRole: z
      .enum(roles)
      .optional()
      .describe('The role that commands act in. Without it only stop is taken.'),
    topicPrefix: z
      .string()
      .max(128)
      .regex(new RegExp(`^${TOPIC_LEVEL}(?:/${TOPIC_LEVEL})*$`), saying('settings.notTopicPrefix'))
      .regex(/^(?!\$|spBv1\.0(?:\/|$))/, saying('settings.reservedTopicPrefix'))
      .optional()
      .describe(
        "What comes before the line's name in its topics, such as acme/hall-1. Without it, rollcall.",
      ),
    clientId: z
      .string()
      .max(128)
      .regex(new RegExp(`^${TOPIC_LEVEL}$`), saying('settings.notClientId'))
      .optional()
      .describe('Each controller needs its own. Without it, one is made from the line and the machine.'),
    username: z.string().min(1).max(255).optional().describe('For the broker.'),
    passwordFile: path.optional().describe('Its first line is the password.'),
    caFile: path.optional().describe("A private CA's certificate, as PEM."),
    certFile: path.optional().describe('A client certificate, as PEM.'),
    keyFile: path.optional().describe('Its unencrypted key, as PEM.'),
  })
  .superRefine(
    (settings, context) => {
      const complain = complainTo(context);
      const url = new URL(settings.url);
      if (url.username || url.password) complain('url', message('settings.passwordInUrl'));
      if (settings.passwordFile && !settings.username)
        complain('passwordFile', message('settings.passwordWithoutUser'));
      if (!settings.certFile !== !settings.keyFile) {
        complain(settings.certFile ? 'certFile' : 'keyFile', message('settings.brokerCertificateAlone'));
      }
      if ((settings.caFile || settings.certFile) && !/^(mqtts|wss):$/.test(url.protocol)) {
        complain('url', message('settings.certificateUnused'));
      }
    },
    { when: ({ issues }) => issues.length === 0 },
  )
  .overwrite(withUrlHidden);

export const webSchema = z
  .strictObject({
    port: port.describe('For the page, reports and metrics.'),
    host: hostName.default('127.0.0.1').describe('The address to listen on; 0.0.0.0 for all.'),
    names: z
      .array(hostName)
      .max(20)
      .default([])
      .describe(
        "Host names that the page may be called by, besides loopback, its address, host, and the machine's name with or without .local.",
      ),
    certFile: path.optional().describe('A certificate for TLS, as PEM.'),
    keyFile: path.optional().describe('Its unencrypted key, as PEM.'),
    idleMs: z
      .int()
      .min(1000)
      .max(43_200_000)
      .default(120_000)
      .describe('A sign-in ends after this long without a touch, as it does with a reload or a new PIN.'),
    signInToRead: z
      .boolean()
      .optional()
      .describe(
        'With true, records, reports and lists of codes need a sign-in or the token. Stop never does.',
      ),
    tokenFile: path
      .optional()
      .describe(
        'Its first line is a token of 16 to 255 ASCII characters, with which programs may read while signInToRead is true.',
      ),
  })
  .refine(({ certFile, keyFile }) => !certFile === !keyFile, saying('settings.webCertificateAlone'));

/** A line's name is restricted because it becomes a level of every topic, and part of the data folder's name. */
export const LINE_NAME = /^[A-Za-z0-9][\w.-]{0,63}$/;

const topicLevel = z
  .string()
  .regex(/^(?:(?![+/#])[ -~\xa0-\ud7ff]){1,128}$/, saying('settings.notTopicLevel'));

export const settingsSchema = z
  .strictObject({
    line: z
      .string()
      .regex(LINE_NAME, saying('value.notLineName'))
      .describe('The name in topics: 1 to 64 letters, digits, "-", "_" or ".".'),
    site: path
      .optional()
      .describe(
        'A file of settings that lines share: any key but line and site. An empty value here takes back what it sets.',
      ),
    dataDir: path
      .optional()
      .describe('The folder of the journal and the users. By default the line\'s name with "-data".'),
    jobsDir: path.default('jobs').describe('The folder of the named jobs.'),
    scanner: scannerSchema.describe('Where the codes come from.'),
    gpio: gpioSchema.describe('The pins. Only the run output is required.'),
    mqtt: mqttSchema.optional().describe('The broker. The line also works without one.'),
    sparkplug: z
      .strictObject({
        group: topicLevel.describe('The group id: 1 to 128 characters, without "+", "/" or "#".'),
        primaryHost: topicLevel
          .optional()
          .describe('A host id, in the same form. The node is born only while its STATE is online.'),
      })
      .optional()
      .describe('Makes the line a Sparkplug B edge node. It needs mqtt.'),
    web: webSchema.optional().describe('The page. Without this there is none.'),
    language: z
      .enum(languages)
      .default('en')
      .describe('Of the page and the reports. Each browser can choose another.'),
    shifts: z
      .array(z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, saying('value.notTimeOfDay')))
      .min(1)
      .max(24)
      .default(['06:00', '14:00', '22:00'])
      .describe('When each shift begins, in local time.'),
    brakeMs: z
      .int()
      .min(0)
      .max(60_000)
      .default(2000)
      .describe('How long the machine may still move after a stop.'),
    table: tableSchema
      .optional()
      .describe('The splice table. The line then stops with a defect or QC block on it.'),
    journal: z
      .strictObject({
        batchMs: z
          .int()
          .min(10)
          .max(2000)
          .default(250)
          .describe(
            'How long good scans wait to be written together; a stop never waits. Longer wears the card less, and loses more to a power cut.',
          ),
        maxLagMs: z
          .int()
          .min(100)
          .max(60_000)
          .default(5000)
          .describe('A journal that is further behind stops the line.'),
        retainMb: z
          .int()
          .min(1)
          .max(1_000_000)
          .default(2000)
          .describe('The size above which the oldest rolls are deleted.'),
      })
      .prefault({})
      .describe('The record on disk.'),
    roles: rolesSchema
      .prefault({})
      .describe(
        'Who may do what, by any way in. A list replaces the default one. Anyone may stop, and any role may acknowledge. A role that may replace and remove may also undo. The button acts as an operator.',
      ),
    job: jobSchema.prefault({}).describe("The line's own job, and what its other jobs fall back to."),
    system: systemSchema
      .optional()
      .describe('The Pi itself. The image applies these at each boot. Elsewhere only timeZone counts.'),
  })
  .refine(({ sparkplug, mqtt }) => !sparkplug || mqtt, {
    path: ['sparkplug'],
    ...saying('settings.sparkplugWithoutBroker'),
  })
  .refine(({ scanner, web }) => !web || scanner.type !== 'tcp' || scanner.listen !== web.port, {
    path: ['scanner', 'listen'],
    ...saying('settings.portOfPage'),
  })
  .refine(({ scanner, job }) => !cutsFields(scanner, job), {
    path: ['scanner', 'separator'],
    ...saying('settings.separatorCutsFields'),
  });

export type Settings = z.output<typeof settingsSchema> & {
  dataDir: string;
  /** The files that the settings were read from: the site's, if there is one, and then the line's. */
  files: YamlFile[];
};
export type ScannerSettings = Settings['scanner'];
export type MqttSettings = NonNullable<Settings['mqtt']>;
export type WebSettings = NonNullable<Settings['web']>;
export type SparkplugSettings = NonNullable<Settings['sparkplug']>;
export type JournalSettings = Settings['journal'];
