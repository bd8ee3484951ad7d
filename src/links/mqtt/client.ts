/** Makes an mqtt.js client that keeps secrets out of the log, and huge messages out of memory. */
import type { Duplex } from 'node:stream';
import mqtt, { type IClientOptions, type MqttClient } from 'mqtt';
import { codeOf } from '../../base/errors.ts';
import type { Credentials } from './credentials.ts';
import { PacketCutter } from './packet-cutter.ts';

/**
 * An MQTT 5 broker is asked to drop any larger message. The library for WebSockets cannot skip a message, so it ends the
 * connection at one that is larger.
 */
const MAX_PACKET_BYTES = 16 * 1024 * 1024;
const WEBSOCKET_TOO_LARGE = 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH';

export interface BrokerAddress {
  url: string;
  credentials: Credentials;
}

export interface OpenedClient {
  client: MqttClient;
  /** Whether a message that is too large is arriving, or has ended the connection. */
  isFlooded(): boolean;
}

/** The client connects once, and does not reconnect by itself. */
export function openClient({ url, credentials }: BrokerAddress, options: IClientOptions): OpenedClient {
  const { wholeUrl = url, ...proofs } = credentials;
  const client = mqtt.connect(wholeUrl, {
    ...proofs,
    ...options,
    manualConnect: true,
    reconnectPeriod: 0,
    // The library's debug output would show the password.
    log: () => {},
    properties: { maximumPacketSize: MAX_PACKET_BYTES },
    wsOptions: { maxPayload: MAX_PACKET_BYTES },
  });
  const cutter = new PacketCutter().on('error', (error) => client.emit('error', error));
  let isFrameTooLarge = false;
  // mqtt.js has no option for what lies between its socket and its parser. It makes the socket with `streamBuilder`, and
  // then calls the socket's `pipe`.
  const buildSocket: (client: MqttClient) => Duplex = Reflect.get(client, 'streamBuilder');
  Reflect.set(client, 'streamBuilder', (): Duplex => {
    const socket = buildSocket(client);
    socket.on('error', (error) => (isFrameTooLarge ||= codeOf(error) === WEBSOCKET_TOO_LARGE));
    const pipe = socket.pipe.bind(socket);
    socket.pipe = (parser) => pipe(cutter).pipe(parser);
    return socket;
  });
  client.connect();
  return { client, isFlooded: () => cutter.isCutting || isFrameTooLarge };
}
