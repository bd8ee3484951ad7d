import mqtt, { type MqttClient } from 'mqtt';
import { type Clock, Timer } from '../clock.ts';
import { codeOf, messageOf } from '../errors.ts';
import type { Log } from '../log.ts';
import type { Credentials } from './credentials.ts';
import { type Reporter, type Session, topics } from './reporter.ts';

const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 4000;
const CONNECT_TIMEOUT_MS = 10_000;
const KEEPALIVE_S = 10;
/** A connection that lasted this long was a good one, and the next attempt comes soon. */
const STEADY_MS = 5000;
/** An MQTT 5 broker drops a larger message, which spares the line from having to receive it. */
const MAX_PACKET_BYTES = 16 * 1024 * 1024;
/** "Unacceptable protocol version", as MQTT 3.1.1 and 5 put it. */
const VERSION_REFUSED = ['1', '132'];

export interface LinkSettings {
  url: string;
  line: string;
  credentials: Credentials;
}

/**
 * Keeps a connection to the broker. Each attempt gets a new client, which leaves mqtt.js nothing to queue or
 * replay: its queues are unbounded, and the journal already knows what is unsent.
 */
export class BrokerLink {
  readonly #settings: LinkSettings;
  readonly #reporter: Reporter;
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #retry: Timer;
  #client: MqttClient | null = null;
  #retryMs = FIRST_RETRY_MS;
  #problem = '';

  constructor(settings: LinkSettings, reporter: Reporter, clock: Clock, log: Log) {
    this.#settings = settings;
    this.#reporter = reporter;
    this.#clock = clock;
    this.#log = log;
    this.#retry = new Timer(clock);
    this.#connect(5);
  }

  get isConnected(): boolean {
    return this.#client?.connected ?? false;
  }

  /** Why the last attempt failed; empty once one has succeeded. */
  get problem(): string {
    return this.#problem;
  }

  /** A clean disconnect sends no will, so `offline` is published first. */
  async close(): Promise<void> {
    const client = this.#client;
    this.#retry.clear();
    this.#reporter.disconnected();
    this.#client = null;
    if (client?.connected)
      await client.publishAsync(this.#topic('availability'), 'offline', { qos: 1, retain: true });
    await client?.endAsync(!client.connected);
  }

  #topic(name: string): string {
    return `rollcall/${this.#settings.line}/${name}`;
  }

  #connect(protocolVersion: 4 | 5): void {
    const { url, line, credentials } = this.#settings;
    const client = mqtt.connect(url, {
      ...credentials,
      protocolVersion,
      clientId: `rollcall-${line}`,
      keepalive: KEEPALIVE_S,
      connectTimeout: CONNECT_TIMEOUT_MS,
      reconnectPeriod: 0,
      timerVariant: 'native',
      // Its debug output would show the password.
      log: () => {},
      // The cache is 65,536 buffers.
      writeCache: false,
      properties: { maximumPacketSize: MAX_PACKET_BYTES },
      will: { topic: this.#topic('availability'), payload: Buffer.from('offline'), qos: 1, retain: true },
    });
    this.#client = client;
    const startedAt = this.#clock.now();

    const lose = (error: unknown): void => {
      if (this.#client !== client) return;
      this.#client = null;
      this.#reporter.disconnected();
      client.end(true);
      if (protocolVersion === 5 && VERSION_REFUSED.includes(codeOf(error) ?? '')) this.#connect(4);
      else this.#retryLater(messageOf(error), this.#clock.now() - startedAt);
    };
    const session: Session = (topic) => (payload, onAcknowledged) => {
      if (this.#client !== client) return;
      client.publish(this.#topic(topic), payload, { qos: 1, retain: topics[topic] }, (error) =>
        error ? lose(error) : onAcknowledged(),
      );
    };

    client.on('error', lose);
    client.on('close', () => lose('the connection was closed'));
    client.on('message', (_topic, payload, { retain }) => void this.#reporter.command(payload, retain));
    client.on('connect', () => {
      if ('setNoDelay' in client.stream && typeof client.stream.setNoDelay === 'function')
        client.stream.setNoDelay(true);
      // Without retain-as-published, a command that is retained while the line listens looks like any other.
      client.subscribe(
        this.#topic('command'),
        { qos: 1, ...(protocolVersion === 5 && { rap: true }) },
        (error) => {
          if (this.#client !== client) return;
          if (error)
            this.#log.warn(`Commands cannot be received: ${error.message}. Check the broker's access rules.`);
          this.#problem = '';
          this.#log.info(`Connected to ${url} with MQTT ${protocolVersion === 5 ? '5' : '3.1.1'}.`);
          this.#reporter.connected(session);
        },
      );
    });
  }

  #retryLater(problem: string, lastedMs: number): void {
    if (problem !== this.#problem) {
      this.#log.warn(
        `No connection to ${this.#settings.url}: ${problem}. The line goes on, and its events wait.`,
      );
    }
    this.#problem = problem;
    if (lastedMs >= STEADY_MS) this.#retryMs = FIRST_RETRY_MS;
    // Jitter keeps a plant's lines from all coming back in the same instant.
    this.#retry.set(this.#retryMs * (0.5 + Math.random() / 2), () => this.#connect(5));
    this.#retryMs = Math.min(this.#retryMs * 2, LONGEST_RETRY_MS);
  }
}
