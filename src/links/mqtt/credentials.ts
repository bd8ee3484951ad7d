/** Reads the password and the certificates that the MQTT settings name. No error quotes what is in those files. */

import { X509Certificate } from 'node:crypto';
import { createSecureContext } from 'node:tls';
import { message } from '../../../machines/message.ts';
import { wholeUrlOf } from '../../base/broker-url.ts';
import { problemOf, UserError } from '../../base/errors.ts';
import type { MqttSettings } from '../../settings/schema.ts';
import { readSmallFile, readSmallText } from '../../settings/yaml-file.ts';

export interface Credentials {
  /** The broker's URL with its token, if it has one. The `url` of the settings has that hidden. */
  wholeUrl?: string;
  username?: string;
  password?: string;
  ca?: Buffer;
  cert?: Buffer;
  key?: Buffer;
}

/** Reads a file, and names the keys of the settings if that fails. */
function read<Content>(keys: string, path: string, readFile: (path: string) => Content): Content {
  try {
    return readFile(path);
  } catch (error) {
    throw new UserError(message('credentials.unreadable', { keys, problem: problemOf(error) }));
  }
}

function readPassword(path: string): string {
  const [password] = read('mqtt.passwordFile', path, readSmallText).split('\n');
  if (!password) throw new UserError(message('credentials.noPassword', { path }));
  return password;
}

function readCa(path: string): Buffer {
  const ca = read('mqtt.caFile', path, readSmallFile);
  try {
    // TLS would silently ignore a file that holds no certificate, and the broker would then seem to be untrusted.
    new X509Certificate(ca.toString());
  } catch (error) {
    throw new UserError(message('credentials.badCa', { problem: problemOf(error) }));
  }
  return ca;
}

function readKeyPair(certFile: string, keyFile: string): { cert: Buffer; key: Buffer } {
  const keys = 'mqtt.certFile and keyFile';
  const pair = { cert: read(keys, certFile, readSmallFile), key: read(keys, keyFile, readSmallFile) };
  try {
    createSecureContext(pair);
  } catch (error) {
    throw new UserError(message('credentials.badKeyPair', { problem: problemOf(error) }));
  }
  return pair;
}

export function loadCredentials(settings: MqttSettings): Credentials {
  const { url, username, passwordFile, caFile, certFile, keyFile } = settings;
  const credentials: Credentials = username === undefined ? {} : { username };
  if (wholeUrlOf(settings) !== url) credentials.wholeUrl = wholeUrlOf(settings);
  if (passwordFile) credentials.password = readPassword(passwordFile);
  if (caFile) credentials.ca = readCa(caFile);
  if (certFile && keyFile) Object.assign(credentials, readKeyPair(certFile, keyFile));
  return credentials;
}
