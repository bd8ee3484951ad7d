/** The calls that make and restore a backup. */

/** What has to be entered again after a restore without the passphrase. */
export interface Lacking {
  /** These users come back without a PIN. */
  pins: string[];
  /** The settings whose secret file is not on this controller. */
  keys: ('mqtt.passwordFile' | 'mqtt.keyFile' | 'web.keyFile')[];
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
  'backup.look'(input: { upload: string }): BackupContents;
  /** The controller restarts afterwards, unless a journal alone was restored during the first run. */
  'backup.restore'(input: { upload: string; passphrase?: string | undefined }): {
    lacking: Lacking;
    isStarting: boolean;
  };
}
