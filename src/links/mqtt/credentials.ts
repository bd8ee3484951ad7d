import { X509Certificate } from 'node:crypto';
import { createSecureContext } from 'node:tls';
import { messageOf, UserError } from '../../base/errors.ts';
import type { MqttSettings } from '../../settings/schema.ts';
import { readSmallFile, readSmallText } from '../../settings/yaml-file.ts';

export interface Credentials {
  username?: string;
  password?: string;
  ca?: Buffer;
  cert?: Buffer;
  key?: Buffer;
}

function about<T>(keys: string, remedy: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new UserError(`${keys}: ${messageOf(error)}${error instanceof UserError ? '' : `. ${remedy}`}`);
  }
}

/** Reads the files that the settings name. No error quotes what is in them. */
export function loadCredentials({
  username,
  passwordFile,
  caFile,
  certFile,
  keyFile,
}: MqttSettings): Credentials {
  const credentials: Credentials = username === undefined ? {} : { username };
  if (passwordFile) {
    credentials.password = about('mqtt.passwordFile', 'Write the password on its first line.', () => {
      const [password] = readSmallText(passwordFile).split('\n');
      if (!password) throw new Error(`${passwordFile} begins with no password`);
      return password;
    });
  }
  if (caFile) {
    credentials.ca = about('mqtt.caFile', "Give the CA's certificate as a PEM file.", () => {
      const ca = readSmallFile(caFile);
      // TLS itself would pass over a file that holds no certificate, and then distrust the broker.
      new X509Certificate(ca.toString());
      return ca;
    });
  }
  if (certFile && keyFile) {
    about('mqtt.certFile and keyFile', 'Give a certificate and its unencrypted key as PEM files.', () => {
      const pair = { cert: readSmallFile(certFile), key: readSmallFile(keyFile) };
      createSecureContext(pair);
      Object.assign(credentials, pair);
    });
  }
  return credentials;
}
