/** The calls that read and change the settings file. */
import type { Message } from '../../../../machines/message.ts';
import type { FellBack } from '../../../line/vitals.ts';

/** The settings that the form offers. */
export const formKeys = [
  'line',
  'language',
  'system.timeZone',
  'shifts',
  'brakeMs',
  'roles.operator',
  'roles.quality',
  'roles.supervisor',
  'web.host',
  'web.port',
  'web.names',
  'web.idleMs',
  'journal.batchMs',
  'journal.maxLagMs',
  'journal.retainMb',
  'system.hostname',
  'system.address',
  'system.gateway',
  'system.dns',
  'system.timeServer',
  'mqtt.topicPrefix',
  'mqtt.clientId',
  'sparkplug.group',
  'sparkplug.primaryHost',
] as const;

export type FormKey = (typeof formKeys)[number];
/** Null removes the key from the file, so that its default applies. */
export type FormValue = string | number | string[] | null;
export type FormValues = Partial<Record<FormKey, FormValue>>;

export interface ShownSettings {
  /** The page sends this back with a change, which is refused if the file has changed meanwhile. */
  version: string;
  /** The file, with its secrets hidden. */
  text: string;
  /** Null if the file cannot be used. */
  values: FormValues | null;
  problem: Message | null;
  /** Whether the file differs from the settings that the running line started with. */
  awaitsRestart: boolean;
}

export interface FallBackState {
  fellBack: FellBack | null;
  /** The settings that last failed, with their secrets hidden. */
  failedText: string | null;
  /**
   * The run output of the last settings that worked. Null unless the controller has failed to start and can go back to
   * them.
   */
  wayBack: { runPin: number; activeLow: boolean } | null;
  /**
   * How long the page may go unreached at a new network address. Null where the settings do not control the address.
   */
  addressTrialMs: number | null;
}

export interface SettingsCalls {
  'settings.read'(input: object): ShownSettings;
  'settings.set'(input: { version: string; values: FormValues }): null;
  'settings.write'(input: { version: string; text: string }): null;
  'settings.fallBack'(input: object): FallBackState;
  'settings.goBack'(input: object): null;
  /** Clears the notice that the controller went back to earlier settings. */
  'settings.seen'(input: object): null;
}
