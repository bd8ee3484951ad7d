import type { MqttClient } from 'mqtt';
import { type Clock, Timer } from '../../base/clock.ts';
import { messageOf } from '../../base/errors.ts';
import type { Log } from '../../base/log.ts';
import type { PublishedState } from '../../line/published.ts';
import type { SparkplugSettings } from '../../settings/schema.ts';
import type { LinkSettings } from '../mqtt/broker-link.ts';
import { Connection } from '../mqtt/connection.ts';
import { limitsOf, payloadRoom } from '../mqtt/limits.ts';
import { type Refusals, refusalOf } from '../mqtt/refusals.ts';
import { StateFeed } from '../mqtt/state-feed.ts';
import { asksForRebirth, death, following, hostStateIn, NodeSession } from './payloads.ts';

/** Requests that come closer together than this get one birth. */
const REBIRTH_MS = 50;
/** A birth that was too large for the broker is made anew after this long, when its texts may be shorter. */
const TOO_LARGE_MS = 5000;
const WITH_WILL = 4;

/** The line as a Sparkplug B edge node. It has a connection of its own, since a connection has only one will. */
export class EdgeNode {
  readonly #settings: LinkSettings & SparkplugSettings;
  readonly #refusals: Refusals;
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #connection: Connection;
  readonly #rebirth: Timer;
  #state: PublishedState | null = null;
  #bdSeq = 0;
  /** Of the primary host's latest STATE. It outlasts a connection, so that a late will cannot end the next. */
  #hostTime = Number.NEGATIVE_INFINITY;
  #isHostOnline = false;
  #isSubscribed = false;
  #isWanted = false;
  /** From the birth on. */
  #feed: StateFeed | null = null;
  #leaving: Promise<void> | null = null;

  constructor(settings: LinkSettings & SparkplugSettings, refusals: Refusals, clock: Clock, log: Log) {
    this.#refusals = refusals;
    this.#settings = settings;
    this.#clock = clock;
    this.#log = log;
    this.#rebirth = new Timer(clock);
    this.#connection = new Connection(
      settings,
      {
        options: () => ({
          clientId: `${settings.clientId}-sparkplug`,
          will: {
            topic: this.#topic('NDEATH'),
            payload: death(this.#bdSeq, clock.wall()),
            qos: 1,
            retain: false,
          },
        }),
        connected: (client, isCurrent) => this.#subscribe(client, isCurrent),
        message: (topic, payload, isRetained) =>
          topic === this.#topic('NCMD') ? this.#command(payload, isRetained) : this.#hostState(payload),
        lost: ({ wasHeard }) => this.#end(wasHeard),
        complain: (problem) =>
          refusals.set('sparkplug', refusalOf(this.#topic('+'), 'disconnected', problem)),
      },
      clock,
    );
  }

  update(state: PublishedState): void {
    // A birth names every metric, so other lanes need a new one.
    if (this.#feed && state.lanes?.length !== this.#state?.lanes?.length) this.#silence();
    this.#state = state;
    if (this.#feed) this.#feed.update(state);
    else if (!this.#rebirth.isSet) this.#beBorn();
  }

  open(): void {
    this.#isWanted = true;
    if (this.#leaving === null) this.#connection.open();
  }

  close(): Promise<void> {
    this.#isWanted = false;
    this.#refusals.set('sparkplug', null);
    return this.#leave();
  }

  #topic(type: 'NBIRTH' | 'NDATA' | 'NDEATH' | 'NCMD' | '+'): string {
    return `spBv1.0/${this.#settings.group}/${type}/${this.#settings.line}`;
  }

  #subscribe(client: MqttClient, isCurrent: () => boolean): void {
    const { primaryHost } = this.#settings;
    this.#isHostOnline = primaryHost === undefined;
    client.subscribe(
      [this.#topic('NCMD'), ...(primaryHost ? [`spBv1.0/STATE/${primaryHost}`] : [])],
      { qos: 1 },
      (error) => {
        if (!isCurrent()) return;
        if (error) return this.#connection.drop(error);
        this.#refusals.set('sparkplug', null);
        if (!this.#isHostOnline) this.#log.info(`Sparkplug waits for the primary host ${primaryHost}.`);
        this.#isSubscribed = true;
        this.#beBorn();
      },
    );
  }

  #beBorn(): void {
    const { client } = this.#connection;
    if (!client || !this.#state || !this.#isSubscribed || !this.#isHostOnline || this.#feed) return;
    const nodeSession = new NodeSession();
    if (!this.#publish(client, 'NBIRTH', nodeSession.birth(this.#state, this.#bdSeq, this.#clock.wall())))
      return;
    this.#refusals.set('sparkplug', null);
    const feed: StateFeed = new StateFeed((_, onWritten, state) => {
      const data = this.#feed === feed && nodeSession.data(state, this.#clock.wall());
      if (!data || !this.#publish(client, 'NDATA', data, onWritten)) onWritten();
    }, this.#clock);
    this.#feed = feed;
  }

  /** A host that has missed a message needs a new birth, so nothing follows one that is too large. */
  #publish(client: MqttClient, type: 'NBIRTH' | 'NDATA', payload: Buffer, onWritten?: () => void): boolean {
    const topic = this.#topic(type);
    if (payload.length <= payloadRoom(limitsOf(client), topic)) {
      client.publish(topic, payload, { qos: 0 }, onWritten);
      return true;
    }
    this.#refusals.set('sparkplug', refusalOf(topic, 'too-large'));
    this.#silence();
    this.#rebirth.set(TOO_LARGE_MS, () => this.#beBorn());
    return false;
  }

  #command(payload: Buffer, isRetained: boolean): void {
    if (isRetained || this.#feed === null || !asksForRebirth(payload)) return;
    this.#silence();
    this.#rebirth.set(REBIRTH_MS, () => this.#beBorn());
  }

  #hostState(payload: Buffer): void {
    const state = hostStateIn(payload);
    if (state === null || state.timestamp < this.#hostTime) return;
    const wasOnline = this.#isHostOnline;
    this.#hostTime = state.timestamp;
    this.#isHostOnline = state.online;
    if (state.online) this.#beBorn();
    else if (wasOnline) void this.#leave();
  }

  #silence(): void {
    const feed = this.#feed;
    this.#feed = null;
    feed?.close();
    this.#rebirth.clear();
  }

  #end(wasHeard: boolean): void {
    this.#silence();
    this.#isSubscribed = false;
    if (wasHeard) this.#bdSeq = following(this.#bdSeq);
  }

  /** And comes back, if it is still wanted. */
  #leave(): Promise<void> {
    if (this.#leaving) return this.#leaving;
    const certificate = death(this.#bdSeq, this.#clock.wall());
    this.#end(this.#connection.client !== null);
    this.#leaving = this.#connection
      .close(
        (client) => client.publishAsync(this.#topic('NDEATH'), certificate, { qos: limitsOf(client).qos }),
        WITH_WILL,
      )
      .catch((error: unknown) =>
        this.#log.warn(`Sparkplug's NDEATH is left to the will: ${messageOf(error)}`),
      )
      .then(() => {
        this.#leaving = null;
        if (this.#isWanted) this.#connection.open();
      });
    return this.#leaving;
  }
}
