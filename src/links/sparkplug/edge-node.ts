/**
 * The Sparkplug B link, which presents the line as an edge node. It has its own connection to the MQTT link's broker,
 * because a connection has only one will, and Sparkplug needs that for its NDEATH.
 */
import type { MqttClient } from 'mqtt';
import { type Clock, Timer } from '../../base/clock.ts';
import { messageOf, problemOf } from '../../base/errors.ts';
import type { Log } from '../../base/log.ts';
import type { PublishedState } from '../../line/published.ts';
import type { SparkplugSettings } from '../../settings/schema.ts';
import type { Extension, ExtensionParts } from '../extension.ts';
import type { BrokerLink } from '../mqtt/broker-link.ts';
import { Connection } from '../mqtt/connection.ts';
import { limitsOf, maxPayloadBytes } from '../mqtt/limits.ts';
import { refusalOf } from '../mqtt/refusals.ts';
import type { ReportingLine } from '../mqtt/reporter.ts';
import { StateFeed } from '../mqtt/state-feed.ts';
import { asksForRebirth, deathPayload, hostStateIn, NodeSession, nextSequenceNumber } from './payloads.ts';

/** Requests for a rebirth that come within this time are answered with one birth. */
const REBIRTH_MS = 50;
/** If a message is too large for the broker, a new birth is tried after this long. Its texts may be shorter by then. */
const TOO_LARGE_RETRY_MS = 5000;
/** The reason code of MQTT 5 with which a client disconnects and has the broker publish its will all the same. */
const DISCONNECT_WITH_WILL = 4;

export class EdgeNode implements Extension {
  readonly #settings: SparkplugSettings;
  readonly #mqtt: BrokerLink;
  readonly #line: ReportingLine;
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #connection: Connection;
  readonly #rebirth: Timer;
  #state: PublishedState | null = null;
  /** Sparkplug's number for a connection, by which a host matches an NDEATH to its NBIRTH. */
  #bdSeq = 0;
  /**
   * The timestamp of the primary host's latest STATE. It is kept from one connection to the next, so that an old will
   * of the host that arrives late is still recognised as old.
   */
  #hostTimestamp = Number.NEGATIVE_INFINITY;
  #isHostOnline = false;
  #isSubscribed = false;
  #shouldBeConnected = false;
  /** It publishes NDATA, and exists only after a birth. */
  #feed: StateFeed | null = null;
  #disconnecting: Promise<void> | null = null;

  constructor(settings: SparkplugSettings, mqtt: BrokerLink, { line, clock, log }: ExtensionParts) {
    this.#settings = settings;
    this.#mqtt = mqtt;
    this.#line = line;
    this.#clock = clock;
    this.#log = log;
    this.#rebirth = new Timer(clock);
    this.#connection = new Connection(
      mqtt.address,
      {
        options: () => ({
          clientId: `${mqtt.clientId}-sparkplug`,
          will: {
            topic: this.#topic('NDEATH'),
            payload: deathPayload(this.#bdSeq, clock.wall()),
            qos: 1,
            retain: false,
          },
        }),
        onConnected: (client, isCurrent) => this.#subscribe(client, isCurrent),
        onMessage: (topic, payload, isRetained) =>
          topic === this.#topic('NCMD') ? this.#onCommand(payload, isRetained) : this.#onHostState(payload),
        onLost: ({ mayHaveReachedBroker }) => this.#endSession(mayHaveReachedBroker),
        onProblem: (problem) =>
          mqtt.refusals.set('sparkplug', refusalOf(this.#topic('+'), 'disconnected', problem)),
      },
      clock,
    );
  }

  start(): void {
    this.#state = this.#line.reporter.state;
    this.#line.controller.on('state', (state) => this.#onState(state));
    // An edge node's name must be unique too, so of two controllers with one name only the owner of the topics
    // connects.
    this.#mqtt.on('ownership', (ownsTopics) => (ownsTopics ? this.#connect() : void this.stop()));
  }

  stop(): Promise<void> {
    this.#shouldBeConnected = false;
    this.#mqtt.refusals.set('sparkplug', null);
    return this.#disconnect();
  }

  #connect(): void {
    this.#shouldBeConnected = true;
    if (this.#disconnecting === null) this.#connection.open();
  }

  #onState(state: PublishedState): void {
    // A birth must name every metric, so a change in the number of lanes needs a new birth.
    if (this.#feed && state.lanes?.length !== this.#state?.lanes?.length) this.#stopPublishing();
    this.#state = state;
    if (this.#feed) this.#feed.update(state);
    else if (!this.#rebirth.isSet) this.#publishBirth();
  }

  #topic(type: 'NBIRTH' | 'NDATA' | 'NDEATH' | 'NCMD' | '+'): string {
    return `spBv1.0/${this.#settings.group}/${type}/${this.#mqtt.lineName}`;
  }

  #subscribe(client: MqttClient, isCurrent: () => boolean): void {
    const { primaryHost } = this.#settings;
    this.#isHostOnline = primaryHost === undefined;
    client.subscribe(
      [this.#topic('NCMD'), ...(primaryHost ? [`spBv1.0/STATE/${primaryHost}`] : [])],
      { qos: 1 },
      (error) => {
        if (!isCurrent()) return;
        if (error) return this.#connection.drop(problemOf(error));
        this.#mqtt.refusals.set('sparkplug', null);
        if (!this.#isHostOnline) this.#log.info(`Sparkplug waits for the primary host ${primaryHost}.`);
        this.#isSubscribed = true;
        this.#publishBirth();
      },
    );
  }

  /** Does nothing unless everything that a birth needs is there, and there has been no birth yet. */
  #publishBirth(): void {
    const { client } = this.#connection;
    if (!client || !this.#state || !this.#isSubscribed || !this.#isHostOnline || this.#feed) return;
    const session = new NodeSession();
    if (!this.#publish(client, 'NBIRTH', session.birth(this.#state, this.#bdSeq, this.#clock.wall()))) return;
    this.#mqtt.refusals.set('sparkplug', null);
    const feed: StateFeed = new StateFeed((_, onWritten, state) => {
      const data = this.#feed === feed && session.data(state, this.#clock.wall());
      if (!data || !this.#publish(client, 'NDATA', data, onWritten)) onWritten();
    }, this.#clock);
    this.#feed = feed;
  }

  /**
   * Returns false if the payload is too large for the broker. Nothing more is published then until the next birth,
   * because a host that has missed a message has wrong values.
   */
  #publish(client: MqttClient, type: 'NBIRTH' | 'NDATA', payload: Buffer, onWritten?: () => void): boolean {
    const topic = this.#topic(type);
    if (payload.length <= maxPayloadBytes(limitsOf(client), topic)) {
      client.publish(topic, payload, { qos: 0 }, onWritten);
      return true;
    }
    this.#mqtt.refusals.set('sparkplug', refusalOf(topic, 'too-large'));
    this.#stopPublishing();
    this.#rebirth.set(TOO_LARGE_RETRY_MS, () => this.#publishBirth());
    return false;
  }

  #onCommand(payload: Buffer, isRetained: boolean): void {
    if (isRetained || this.#feed === null || !asksForRebirth(payload)) return;
    this.#stopPublishing();
    this.#rebirth.set(REBIRTH_MS, () => this.#publishBirth());
  }

  #onHostState(payload: Buffer): void {
    const state = hostStateIn(payload);
    if (state === null || state.timestamp < this.#hostTimestamp) return;
    const wasOnline = this.#isHostOnline;
    this.#hostTimestamp = state.timestamp;
    this.#isHostOnline = state.online;
    if (state.online) this.#publishBirth();
    else if (wasOnline) void this.#disconnect();
  }

  #stopPublishing(): void {
    const feed = this.#feed;
    this.#feed = null;
    feed?.close();
    this.#rebirth.clear();
  }

  /** A `bdSeq` is used up only if a broker may have received it in the will. */
  #endSession(mayHaveReachedBroker: boolean): void {
    this.#stopPublishing();
    this.#isSubscribed = false;
    if (mayHaveReachedBroker) this.#bdSeq = nextSequenceNumber(this.#bdSeq);
  }

  /** Publishes NDEATH and disconnects. If the node should be connected, it then connects again. */
  #disconnect(): Promise<void> {
    if (this.#disconnecting) return this.#disconnecting;
    const death = deathPayload(this.#bdSeq, this.#clock.wall());
    this.#endSession(this.#connection.client !== null);
    this.#disconnecting = this.#connection
      .close(
        (client) => client.publishAsync(this.#topic('NDEATH'), death, { qos: limitsOf(client).qos }),
        DISCONNECT_WITH_WILL,
      )
      .catch((error: unknown) =>
        this.#log.warn(`Sparkplug's NDEATH is left to the will: ${messageOf(error)}`),
      )
      .then(() => {
        this.#disconnecting = null;
        if (this.#shouldBeConnected) this.#connection.open();
      });
    return this.#disconnecting;
  }
}
