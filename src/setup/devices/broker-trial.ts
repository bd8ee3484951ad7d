/** Tries a broker, and says what is wrong with it. */
import { codeOf, messageOf } from '../../base/errors.ts';
import type { Credentials } from '../../links/mqtt/credentials.ts';
import { AMPLE_PACKET_BYTES } from '../../links/mqtt/refusals.ts';
import { type Visit, visitBroker } from '../../links/mqtt/visit.ts';
import type { MqttSettings } from '../../settings/schema.ts';
import type { findings } from './broker-texts.ts';

type Finding = keyof typeof findings;

/** By an error's code and message. The numbers are CONNACK's, of MQTT 3.1.1 and 5. */
const causes: [RegExp, Finding][] = [
  [/^(ENOTFOUND|EAI_)/, 'name'],
  [/^ECONNREFUSED/, 'port'],
  [/^(ETIMEDOUT|EHOSTUNREACH|ENETUNREACH)|timeout/, 'silent'],
  [/^(4|5|134|135) /, 'password'],
  [/^(2|133) /, 'clientId'],
  [/^(137|151|159) /, 'busy'],
  [/^ERR_TLS_CERT_ALTNAME/, 'certificateName'],
  [/^CERT_(HAS_EXPIRED|NOT_YET_VALID)/, 'certificateTime'],
  [/^\w*CERTIFICATE_REQUIRED/, 'clientCertificate'],
  [/^\w*(SELF_SIGNED|UNABLE_TO_|CERT_)/, 'untrusted'],
];

export function causeOf(error: unknown): Finding {
  const text = `${codeOf(error) ?? ''} ${messageOf(error)}`;
  return causes.find(([pattern]) => pattern.test(text))?.[1] ?? 'protocol';
}

function findingsOf({ refusal, isOld, limits }: Visit): Finding[] {
  if (refusal?.reason === 'busy' || refusal?.reason === 'unacknowledged') return ['busy'];
  if (refusal) return ['access'];
  if (isOld) return ['goodButOld'];
  const caveats: [boolean, Finding][] = [
    [limits.qos === 0, 'goodButNoQos'],
    [!limits.canRetain, 'goodButNoRetain'],
    [limits.packetBytes < AMPLE_PACKET_BYTES, 'goodButSmall'],
  ];
  const found = caveats.filter(([applies]) => applies).map(([, finding]) => finding);
  return found.length > 0 ? found : ['good'];
}

export async function tryBroker(
  settings: MqttSettings,
  credentials: Credentials,
  line: string,
): Promise<{ found: Finding[]; detail?: string | undefined }> {
  try {
    const visit = await visitBroker(settings, credentials, line);
    return { found: findingsOf(visit), detail: visit.refusal?.topic };
  } catch (error) {
    return { found: [causeOf(error)], detail: messageOf(error) };
  }
}
