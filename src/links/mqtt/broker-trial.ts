/** Tries a broker for the Set-up tab, and says in a person's terms whether it will do or what is wrong with it. */
import { type Message, type MessageId, message } from '../../../machines/message.ts';
import { codeOf, messageOf } from '../../base/errors.ts';
import { clip, printable } from '../../base/text.ts';
import type { MqttSettings } from '../../settings/schema.ts';
import type { Credentials } from './credentials.ts';
import { rootOf } from './names.ts';
import { AMPLE_PACKET_BYTES } from './refusals.ts';
import { type Visit, visitBroker } from './visit.ts';

const MAX_DETAIL_LENGTH = 160;

type NameIn<Id> = Id extends `brokerTrial.${infer Name}` ? Name : never;

/** Each has a text under `brokerTrial`. Those that begin with "good" mean that the line can use the broker. */
type Diagnosis = Exclude<NameIn<MessageId>, 'outcome'>;

export interface BrokerTrial {
  isGood: boolean;
  /** All that there is to tell the person who asked for the test. */
  finding: Message;
  found: Diagnosis[];
}

/**
 * The patterns are tried on the code and the text of an error from Node or mqtt.js. The numbers are the reason codes of
 * a CONNACK, in MQTT 3.1.1 and in MQTT 5.
 */
const diagnosesByError: [RegExp, Diagnosis][] = [
  [/^(ENOTFOUND|EAI_)/, 'unknownHost'],
  [/^ECONNREFUSED/, 'wrongPort'],
  [/^(ETIMEDOUT|EHOSTUNREACH|ENETUNREACH)|timeout/, 'noAnswer'],
  [/^(4|5|134|135) /, 'wrongPassword'],
  [/^(2|133) /, 'clientIdRefused'],
  [/^(137|151|159) /, 'busy'],
  [/^ERR_TLS_CERT_ALTNAME/, 'certificateName'],
  [/^CERT_(HAS_EXPIRED|NOT_YET_VALID)/, 'certificateTime'],
  [/^\w*CERTIFICATE_REQUIRED/, 'clientCertificate'],
  [/^\w*(SELF_SIGNED|UNABLE_TO_|CERT_)/, 'untrusted'],
];

function diagnoseError(error: unknown): Diagnosis {
  const text = `${codeOf(error) ?? ''} ${messageOf(error)}`;
  return diagnosesByError.find(([pattern]) => pattern.test(text))?.[1] ?? 'wrongProtocol';
}

function diagnoseVisit({ refusal, lacksMqtt5, limits }: Visit): Diagnosis[] {
  if (refusal?.reason === 'busy' || refusal?.reason === 'unacknowledged') return ['busy'];
  if (refusal) return ['noAccess'];
  if (lacksMqtt5) return ['goodButOld'];
  const caveats: Diagnosis[] = [];
  if (limits.qos === 0) caveats.push('goodButNoQos');
  if (!limits.canRetain) caveats.push('goodButNoRetain');
  if (limits.packetBytes < AMPLE_PACKET_BYTES) caveats.push('goodButSmall');
  return caveats.length > 0 ? caveats : ['good'];
}

export async function tryBroker(
  settings: MqttSettings,
  credentials: Credentials,
  line: string,
): Promise<BrokerTrial> {
  const { found, detail } = await visitBroker(settings, credentials, line).then(
    (visit) => ({ found: diagnoseVisit(visit), detail: visit.refusal?.topic }),
    (error: unknown) => ({ found: [diagnoseError(error)], detail: messageOf(error) }),
  );
  const names = { root: rootOf(line, settings.topicPrefix), host: new URL(settings.url).hostname };
  return {
    isGood: found.every((diagnosis) => diagnosis.startsWith('good')),
    finding: message('brokerTrial.outcome', {
      findings: found.map((diagnosis): Message => ({ id: `brokerTrial.${diagnosis}`, values: names })),
      detail: detail && printable(clip(detail, MAX_DETAIL_LENGTH)),
    }),
    found,
  };
}
