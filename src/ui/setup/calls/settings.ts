import type { Message } from '../../../../machines/message.ts';
import type { FellBack } from '../../../line/vitals.ts';

/** The keys of the settings' form. */
export const formKeys = [
  ...['line', 'language', 'system.timeZone', 'shifts', 'brakeMs'],
  ...['roles.operator', 'roles.quality', 'roles.supervisor'],
  ...['web.host', 'web.port', 'web.names', 'web.idleMs'],
  ...['journal.batchMs', 'journal.maxLagMs', 'journal.retainMb'],
  ...['system.hostname', 'system.address', 'system.gateway', 'system.dns', 'system.timeServer'],
  ...['mqtt.topicPrefix', 'mqtt.clientId'],
  ...['sparkplug.group', 'sparkplug.primaryHost'],
] as const;

export type FormKey = (typeof formKeys)[number];
/** Null is no value, or the default. */
export type FormValue = string | number | string[] | null;
export type FormValues = Partial<Record<FormKey, FormValue>>;

export interface ShownSettings {
  /** A change names it, and is refused if the file has changed since. */
  version: string;
  /** The file, with its secrets hidden. */
  text: string;
  /** Null if the file cannot be used. */
  values: FormValues | null;
  problem: Message | null;
  /** The file differs from what the running line has. */
  awaitsRestart: boolean;
}

export interface FallBackState {
  fellBack: FellBack | null;
  /** The settings that last failed, with their secrets hidden. */
  failedText: string | null;
  /** Null unless other settings have worked, and the controller cannot start with these. */
  wayBack: { runPin: number; activeLow: boolean } | null;
  /** How long a new network address has to prove itself. Null where the settings do not set the address. */
  addressTrialMs: number | null;
}

export interface SettingsCalls {
  'settings.read'(input: object): ShownSettings;
  'settings.set'(input: { version: string; values: FormValues }): null;
  'settings.write'(input: { version: string; text: string }): null;
  'settings.fallBack'(input: object): FallBackState;
  'settings.goBack'(input: object): null;
  /** A supervisor has seen that the last settings that worked are back. */
  'settings.seen'(input: object): null;
}
