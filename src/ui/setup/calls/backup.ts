/** The calls that make and restore a backup, and that check the record. */
import type { Message } from '../../../../machines/message.ts';
import type { GuardedKey } from './settings.ts';

/** The calls that can take minutes. Only one of them runs at a time, and the other calls are answered meanwhile. */
export type LongCall = 'backup.make' | 'backup.look' | 'backup.restore' | 'audit.run';
export type WorkStep = 'copying' | 'unpacking' | 'checking' | 'packing' | 'carrying' | 'replacing';

export interface WorkState {
  call: LongCall;
  step: WorkStep;
  /** How much of the whole is done, from 0 to 1. */
  share: number;
  outcome?: { answer: unknown } | { problem: Message };
}

/** What a restore does not bring back. */
export interface Lacking {
  /** These users come back without a PIN. */
  pins: string[];
  /** The settings whose secret is neither in the backup nor on this controller. */
  keys: ('mqtt.url' | 'mqtt.passwordFile' | 'mqtt.keyFile' | 'web.keyFile' | 'web.tokenFile')[];
  /** The settings that the page may not change. They stay as they are on this controller. */
  leftOut: GuardedKey[];
  /** The jobs whose lists are not in the backup. */
  lists: string[];
}

export interface BackupContents {
  /** Null for a journal alone, as `rollcall backup` writes it. */
  line: { name: string; jobs: number; users: number; hasSecrets: boolean } | null;
  /** When the backup was made. For a journal alone, it is the time of its last event. */
  madeAt: string | null;
  rolls: number;
  lacking: Lacking;
}

export interface BackupCalls {
  /** Without a passphrase, the backup holds no secrets. `isSound` is false if its journal fails the audit. */
  'backup.make'(input: { passphrase?: string | undefined }): {
    file: { id: string; name: string };
    isSound: boolean;
  };
  /** Checks an upload completely and says what it holds, but changes nothing. */
  'backup.look'(input: { upload: string }): BackupContents & { upload: string };
  /** The controller restarts afterwards, unless a journal alone was restored during the first run. */
  'backup.restore'(input: { upload: string; passphrase?: string | undefined }): {
    lacking: Lacking;
    isStarting: boolean;
  };
  /** Does what `rollcall audit` does. `problems` are its first findings, in English. */
  'audit.run'(input: object): { isSound: boolean; seal: string | null; problems: string[] };
  /** The long call that is running, or the latest if its outcome has not been seen. */
  'work.progress'(input: object): WorkState | null;
  'work.seen'(input: object): null;
}
