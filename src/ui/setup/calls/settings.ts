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
  'web.signInToRead',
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
export type FormValue = string | number | boolean | string[] | null;
export type FormValues = Partial<Record<FormKey, FormValue>>;

/** `scale` is how many of the file's units make one of the form's. The limits are in the form's, which the label names. */
export interface NumberRange {
  min: number;
  max: number;
  scale: number;
}

/**
 * The numbers that the page takes. The file allows more, but nobody means to be signed out after 1.8 seconds, or to give a
 * machine 2 ms to brake.
 */
export const numberRanges: Partial<Record<FormKey, NumberRange>> = {
  brakeMs: { min: 100, max: 60_000, scale: 1 },
  'web.port': { min: 1, max: 65_535, scale: 1 },
  'web.idleMs': { min: 1, max: 720, scale: 60_000 },
  'journal.batchMs': { min: 10, max: 2000, scale: 1 },
  'journal.maxLagMs': { min: 1, max: 60, scale: 1000 },
  'journal.retainMb': { min: 100, max: 1_000_000, scale: 1 },
};

/** The settings that the page may not change freely. `src/setup/guarded-keys.ts` has their rules. */
export type GuardedKey =
  | 'site'
  | 'dataDir'
  | 'jobsDir'
  | 'job.list.file'
  | 'scanner.path'
  | `system.${'sshKeys' | 'users'}`
  | `mqtt.${'passwordFile' | 'caFile' | 'certFile' | 'keyFile'}`
  | `web.${'certFile' | 'keyFile' | 'tokenFile'}`;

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
  fellBack: (FellBack & { why: Message }) | null;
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
