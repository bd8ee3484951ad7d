/**
 * The MQTT link. It keeps the line connected to its broker, subscribes to commands, publishes the health, and gives the
 * `Reporter` a way to publish everything else.
 */

import { EventEmitter } from 'node:events';
import type { MqttClient } from 'mqtt';
import type { Message } from '../../../machines/message.ts';
import { message } from '../../../machines/message.ts';
import { Timer } from '../../base/clock.ts';
import type { Log } from '../../base/log.ts';
import type { Health, Refusal, Vitals } from '../../line/vitals.ts';
import { english } from '../../locales/english.ts';
import type { Settings } from '../../settings/schema.ts';
import type { Extension, ExtensionParts } from '../extension.ts';
import type { BrokerAddress } from './client.ts';
import { Connection, type Loss } from './connection.ts';
import { type Identity, identityOf } from './identity.ts';
import { InferredLimits } from './inferred-limits.ts';
import { HEALTH_EVERY_MS, NameClash } from './name-clash.ts';
import { rootOf, type Topic, topics } from './names.ts';
import { Publisher, type PublisherParts } from './publisher.ts';
import { Refusals, refusalOf } from './refusals.ts';
import type { ReportingLine, Session } from './reporter.ts';

/**
 * A change of health waits this long for further changes, so that a scanner that comes and goes does not flood the
 * topic.
 */
const HEALTH_DELAY_MS = 200;
const SUBSCRIBE_AGAIN_MS = 30_000;
/**
 * A retained message comes again with each subscription. So if a huge message ends the connection soon after another has,
 * the line does not subscribe for a while, and can at least send its events.
 */
const FLOOD_PAUSE_MS = 600_000;
const FLOOD_REMEMBERED_MS = 2 * FLOOD_PAUSE_MS;

/** The line subscribes to its own `availability` and `health` in order to notice another controller with its name. */
const subscribedTopics = ['availability', 'health', 'command'] as const;

/** The payload of the `health` topic. `isStandingBack` says that this controller leaves the topics to another. */
export type HealthMessage = Health & Identity & { isStandingBack: boolean };

/**
 * The event `ownership` says whether this controller may publish under the line's name, or has left that to another.
 */
export class BrokerLink extends EventEmitter<{ ownership: [ownsTopics: boolean] }> implements Extension {
  readonly address: BrokerAddress;
  readonly lineName: string;
  readonly clientId: string;
  readonly refusals: Refusals;
  readonly #identity: Identity;
  readonly #line: ReportingLine;
  readonly #vitals: Vitals;
  readonly #log: Log;
  readonly #connection: Connection;
  readonly #nameClash: NameClash;
  readonly #healthTimer: Timer;
  readonly #subscribeTimer: Timer;
  /** Each connection gets a new publisher. These parts outlast it. */
  readonly #publisherParts: PublisherParts;
  #publisher: Publisher | null = null;
  /** It is null until the line has connected and has received the retained messages. */
  #session: Session | null = null;
  #ownsTopics = false;
  #hasHealthChanged = false;
  #floodedAt = Number.NEGATIVE_INFINITY;
  #pausedUntil = Number.NEGATIVE_INFINITY;

  constructor(settings: Settings, address: BrokerAddress, { line, vitals, clock, log }: ExtensionParts) {
    super();
    this.#identity = identityOf(settings.dataDir);
    this.address = address;
    this.lineName = settings.line;
    this.clientId = settings.mqtt?.clientId ?? `rollcall-${settings.line}-${this.#identity.instance}`;
    this.refusals = new Refusals(clock, log, () => this.hurry());
    this.#line = line;
    this.#vitals = vitals;
    this.#log = log;
    this.#healthTimer = new Timer(clock);
    this.#subscribeTimer = new Timer(clock);
    const inferred = Object.keys(topics).map((topic) => [topic, new InferredLimits(clock)]);
    this.#publisherParts = {
      root: rootOf(settings.line, settings.mqtt?.topicPrefix),
      inferredLimits: Object.fromEntries(inferred) as Record<Topic, InferredLimits>,
      refusals: this.refusals,
      clock,
    };
    this.#nameClash = new NameClash(this.#identity.instance, clock, () => this.#onNameClash());
    this.#connection = new Connection(
      address,
      {
        options: () => ({
          clientId: this.clientId,
          will: { topic: this.#topic('availability'), payload: Buffer.from('offline'), qos: 1, retain: true },
        }),
        onConnected: (client, isCurrent) => void this.#beginSession(client, isCurrent),
        onMessage: (topic, payload, isRetained) => this.#receive(topic, payload, isRetained),
        onLost: (loss) => this.#onLost(loss),
        onProblem: (problem) =>
          log.warn(
            `No connection to ${address.url}: ${english.say(problem)}. The line goes on, and its events wait.`,
          ),
      },
      clock,
    );
  }

  start(): void {
    this.#connection.open();
    this.#vitals.watchBroker(this);
  }

  /** Whether the journal has events that the broker lacks and is likely to take. */
  isSending(): boolean {
    const { sentEvent, durableEvent } = this.#line.journal;
    const areEventsRefused = this.refused.some(
      ({ topic, reason }) => topic === this.#topic('event') && reason !== 'shortened',
    );
    return this.#ownsTopics && !areEventsRefused && sentEvent < durableEvent;
  }

  async stop(): Promise<void> {
    const ownedTopics = this.#ownsTopics;
    const publisher = this.#publisher;
    this.#endSession();
    await this.#connection.close(ownedTopics && publisher ? () => publisher.sendOffline() : undefined);
    publisher?.end();
  }

  /** Whether the line is connected, and has not left its topics to another controller. */
  get ownsTopics(): boolean {
    return this.#ownsTopics;
  }

  /** Why there is no connection. */
  get problem(): Message | null {
    return this.#connection.problem;
  }

  get refused(): Refusal<Message>[] {
    return this.refusals.all;
  }

  /** The host of another controller with this line's name. */
  get clashingHost(): string | null {
    return this.#nameClash.host;
  }

  /** A vital sign has changed, so the health is published soon instead of at its next regular time. */
  hurry(): void {
    if (this.#hasHealthChanged || this.#session === null) return;
    this.#hasHealthChanged = true;
    this.#healthTimer.set(HEALTH_DELAY_MS, () => this.#publishHealth());
  }

  #topic(name: string): string {
    return this.#publisherParts.root + name;
  }

  /** Subscribes to one topic at a time, since a broker may refuse only some. The refused ones are tried again later. */
  async #subscribe(client: MqttClient, isCurrent: () => boolean, names: readonly string[]): Promise<void> {
    // A broker normally clears the retain flag on a message that it passes on live. With "retain as published" it keeps
    // the flag, so that the line can recognise and ignore a retained command.
    const commandOptions = { qos: 1, ...(client.options.protocolVersion === 5 && { rap: true }) } as const;
    const refused: string[] = [];
    for (const name of names) {
      const topic = this.#topic(name);
      const isGranted = await client
        .subscribeAsync(topic, name === 'command' ? commandOptions : { qos: 0 })
        .then(
          () => true,
          () => false,
        );
      if (!isCurrent()) return;
      this.refusals.set(`read ${name}`, isGranted ? null : refusalOf(topic, 'not-subscribed'));
      if (!isGranted) refused.push(name);
    }
    if (refused.length > 0)
      this.#subscribeTimer.set(SUBSCRIBE_AGAIN_MS, () => void this.#subscribe(client, isCurrent, refused));
  }

  #subscribeLater(client: MqttClient, isCurrent: () => boolean, pauseMs: number): void {
    const topic = this.#topic('command');
    const why = message('setup.broker.flooded', { topic, minutes: FLOOD_PAUSE_MS / 60_000 });
    this.refusals.set('read command', { topic, reason: 'not-subscribed', message: why });
    this.#subscribeTimer.set(pauseMs, () => void this.#subscribe(client, isCurrent, subscribedTopics));
  }

  async #beginSession(client: MqttClient, isCurrent: () => boolean): Promise<void> {
    const pauseMs = this.#pausedUntil - this.#publisherParts.clock.now();
    if (pauseMs > 0) this.#subscribeLater(client, isCurrent, pauseMs);
    else await this.#subscribe(client, isCurrent, subscribedTopics);
    if (!isCurrent()) return;
    const version = client.options.protocolVersion === 5 ? '5' : '3.1.1';
    this.#log.info(`Connected to ${this.address.url} with MQTT ${version}.`);
    this.#nameClash.judgeRetained();
    const publisher = new Publisher(client, this.#publisherParts);
    const { qos, canRetain } = publisher.limits;
    this.refusals.set('no-qos', qos === 0 ? refusalOf(this.#topic('#'), 'no-qos') : null);
    this.refusals.set('no-retain', canRetain ? null : refusalOf(this.#topic('#'), 'no-retain'));
    this.#publisher = publisher;
    this.#session = (topic) => (payload, onDone) =>
      publisher.send(topic, payload, topics[topic] && this.#ownsTopics, (isSkipped) => {
        if (!isSkipped) this.refusals.set('unacknowledged', null);
        onDone(isSkipped);
      });
    this.#updateOwnership();
  }

  #onLost({ wasUnacknowledged, wasFlooded, hangUp }: Loss): void {
    if (wasFlooded) {
      const now = this.#publisherParts.clock.now();
      if (now - this.#floodedAt < FLOOD_REMEMBERED_MS) this.#pausedUntil = now + FLOOD_PAUSE_MS;
      this.#floodedAt = now;
    }
    this.#publisher?.end(hangUp);
    this.#endSession();
    if (wasUnacknowledged) this.refusals.set('unacknowledged', refusalOf(this.#topic('#'), 'unacknowledged'));
  }

  #endSession(): void {
    this.#line.reporter.disconnected();
    this.#nameClash.reset();
    this.#healthTimer.clear();
    this.#subscribeTimer.clear();
    this.#publisher = null;
    this.#session = null;
    this.#ownsTopics = false;
    this.#hasHealthChanged = false;
  }

  #receive(topic: string, payload: Buffer, isRetained: boolean): void {
    if (topic === this.#topic('command'))
      void this.#line.reporter.command(payload, isRetained, this.clashingHost);
    else if (topic === this.#topic('health')) this.#nameClash.onHealth(payload, isRetained);
    else {
      const ownedTopics = this.#ownsTopics;
      this.#nameClash.onAvailability(payload, isRetained);
      // This controller is still connected, so the "offline" is the will of another one with the same name. Correct it.
      if (ownedTopics && !isRetained && payload.equals(Buffer.from('offline')))
        this.#session?.('availability')('online', () => {});
    }
  }

  #onNameClash(): void {
    const { host, hasYielded } = this.#nameClash;
    const outcome = hasYielded
      ? 'This one keeps off the topics, and its events wait.'
      : 'That one keeps off the topics.';
    if (host !== null)
      this.#log.error(
        `Another controller, on ${host}, is also called ${this.lineName}. Give each line its own name. ${outcome}`,
      );
    this.#updateOwnership();
  }

  /** Starts or stops publishing, according to whether this controller has yielded to another with the same name. */
  #updateOwnership(): void {
    const session = this.#session;
    if (session === null) return;
    const ownedTopics = this.#ownsTopics;
    const ownsTopics = !this.#nameClash.hasYielded;
    this.#ownsTopics = ownsTopics;
    if (ownedTopics && !ownsTopics) {
      this.#line.reporter.disconnected();
      this.#publisher?.dropWaiting();
    }
    // The health goes out before "online". Otherwise a controller that connects in between would find "online" beside
    // the retained health of an earlier controller, and would yield to one that is gone.
    this.#publishHealth();
    if (ownsTopics && !ownedTopics) this.#line.reporter.connected(session);
    this.emit('ownership', ownsTopics);
  }

  #publishHealth(): void {
    const { instance, host } = this.#identity;
    const health: HealthMessage = {
      ...this.#vitals.health(),
      instance,
      host,
      isStandingBack: !this.#ownsTopics,
    };
    this.#hasHealthChanged = false;
    this.#healthTimer.set(HEALTH_EVERY_MS, () => this.#publishHealth());
    this.#session?.('health')(JSON.stringify(health), () => {});
  }
}
