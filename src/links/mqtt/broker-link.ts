import { EventEmitter } from 'node:events';
import type { MqttClient } from 'mqtt';
import { type Clock, Timer } from '../../base/clock.ts';
import type { Log } from '../../base/log.ts';
import type { Health, Refusal } from '../../line/vitals.ts';
import { type BrokerAddress, Connection, type Loss } from './connection.ts';
import type { Identity } from './identity.ts';
import { Lessons } from './lessons.ts';
import { HEALTH_EVERY_MS, NameClash } from './name-clash.ts';
import { rootOf, type Topic, topics } from './names.ts';
import { Publisher, type PublisherParts } from './publisher.ts';
import { Refusals, refusalOf, shortcomingsOf } from './refusals.ts';
import type { Reporter, Session } from './reporter.ts';

/** News waits this long for more, so that a flapping scanner does not flood the topic. */
const HEALTH_NEWS_MS = 200;
const SUBSCRIBE_AGAIN_MS = 30_000;

/** The first two show another controller of this name. */
const heardTopics = ['availability', 'health', 'command'] as const;

export interface LinkSettings extends BrokerAddress, Identity {
  line: string;
  topicPrefix?: string | undefined;
  clientId: string;
}

export type HealthMessage = Health & Identity & { isStandingBack: boolean };

/** A line's topics on the broker. `owner` says whether they are this controller's to write. */
export class BrokerLink extends EventEmitter<{ owner: [isOwner: boolean] }> {
  readonly refusals: Refusals;
  readonly #settings: LinkSettings;
  readonly #reporter: Reporter;
  readonly #health: () => Health;
  readonly #log: Log;
  readonly #connection: Connection;
  readonly #nameClash: NameClash;
  readonly #healthDue: Timer;
  readonly #subscribeAgain: Timer;
  readonly #shared: PublisherParts;
  #publisher: Publisher | null = null;
  /** From when the retained messages are in. */
  #session: Session | null = null;
  #ownsTopics = false;
  #hasNews = false;

  constructor(settings: LinkSettings, reporter: Reporter, health: () => Health, clock: Clock, log: Log) {
    super();
    this.#settings = settings;
    this.#reporter = reporter;
    this.#health = health;
    this.#log = log;
    this.#healthDue = new Timer(clock);
    this.#subscribeAgain = new Timer(clock);
    this.refusals = new Refusals(clock, log, () => this.hurry());
    const lessons = Object.fromEntries(Object.keys(topics).map((topic) => [topic, new Lessons(clock)]));
    this.#shared = {
      root: rootOf(settings.line, settings.topicPrefix),
      lessons: lessons as Record<Topic, Lessons>,
      refusals: this.refusals,
      clock,
    };
    this.#nameClash = new NameClash(settings.instance, clock, () => this.#onNameClash());
    this.#connection = new Connection(
      settings,
      {
        options: () => ({
          clientId: settings.clientId,
          will: { topic: this.#topic('availability'), payload: Buffer.from('offline'), qos: 1, retain: true },
        }),
        connected: (client, isCurrent) => void this.#begin(client, isCurrent),
        message: (topic, payload, isRetained) => this.#hear(topic, payload, isRetained),
        lost: (loss) => this.#lose(loss),
        complain: (problem) =>
          log.warn(`No connection to ${settings.url}: ${problem}. The line goes on, and its events wait.`),
      },
      clock,
    );
    this.#connection.open();
  }

  /** It is connected, and the topics are its own. */
  get ownsTopics(): boolean {
    return this.#ownsTopics;
  }

  get problem(): string {
    return this.#connection.problem;
  }

  get refused(): Refusal[] {
    return this.refusals.all;
  }

  get areEventsRefused(): boolean {
    return this.refused.some(({ topic, reason }) => topic === this.#topic('event') && reason !== 'shortened');
  }

  /** The host of another controller with this line's name. */
  get clashingHost(): string | null {
    return this.#nameClash.host;
  }

  /** A vital sign has changed. */
  hurry(): void {
    if (this.#hasNews || this.#session === null) return;
    this.#hasNews = true;
    this.#healthDue.set(HEALTH_NEWS_MS, () => this.#tellHealth());
  }

  async close(): Promise<void> {
    const [ownedTopics, publisher] = [this.#ownsTopics, this.#publisher];
    this.#end();
    await this.#connection.close(ownedTopics && publisher ? () => publisher.farewell() : undefined);
    publisher?.end();
  }

  #topic(name: string): string {
    return this.#shared.root + name;
  }

  /** Each by itself, since a broker may refuse one of them. Those that it refuses are asked for again later. */
  async #subscribe(client: MqttClient, isCurrent: () => boolean, names: readonly string[]): Promise<void> {
    // Without retain-as-published, a command that is retained while the line listens looks like any other.
    const forCommands = { qos: 1, ...(client.options.protocolVersion === 5 && { rap: true }) } as const;
    const refused: string[] = [];
    for (const name of names) {
      const topic = this.#topic(name);
      const isGranted = await client
        .subscribeAsync(topic, name === 'command' ? forCommands : { qos: 0 })
        .then(
          () => true,
          () => false,
        );
      if (!isCurrent()) return;
      this.refusals.set(`read ${name}`, isGranted ? null : refusalOf(topic, 'not-subscribed'));
      if (!isGranted) refused.push(name);
    }
    if (refused.length > 0)
      this.#subscribeAgain.set(SUBSCRIBE_AGAIN_MS, () => void this.#subscribe(client, isCurrent, refused));
  }

  async #begin(client: MqttClient, isCurrent: () => boolean): Promise<void> {
    await this.#subscribe(client, isCurrent, heardTopics);
    if (!isCurrent()) return;
    const version = client.options.protocolVersion === 5 ? '5' : '3.1.1';
    this.#log.info(`Connected to ${this.#settings.url} with MQTT ${version}.`);
    this.#nameClash.settle();
    const publisher = new Publisher(client, this.#shared);
    const shortcomings = shortcomingsOf(publisher.limits, this.#shared.root);
    for (const concern of ['no-qos', 'no-retain'])
      this.refusals.set(concern, shortcomings.find(({ reason }) => reason === concern) ?? null);
    this.#publisher = publisher;
    this.#session = (topic) => (payload, onDone) =>
      publisher.send(topic, payload, topics[topic] && this.#ownsTopics, (isSkipped) => {
        if (!isSkipped) this.refusals.set('mute', null);
        onDone(isSkipped);
      });
    this.#takePlace();
  }

  #lose({ wasMute, hangUp }: Loss): void {
    this.#publisher?.end(hangUp);
    this.#end();
    if (wasMute) this.refusals.set('mute', refusalOf(this.#topic('#'), 'unacknowledged'));
  }

  #end(): void {
    this.#reporter.disconnected();
    this.#nameClash.reset();
    this.#healthDue.clear();
    this.#subscribeAgain.clear();
    this.#publisher = null;
    this.#session = null;
    this.#ownsTopics = false;
    this.#hasNews = false;
  }

  #hear(topic: string, payload: Buffer, isRetained: boolean): void {
    if (topic === this.#topic('command')) void this.#reporter.command(payload, isRetained, this.clashingHost);
    else if (topic === this.#topic('health')) this.#nameClash.health(payload, isRetained);
    else {
      const ownedTopics = this.#ownsTopics;
      this.#nameClash.availability(payload, isRetained);
      // It was somebody else's will.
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
        `Another controller, on ${host}, is also called ${this.#settings.line}. Give each line its own name. ${outcome}`,
      );
    this.#takePlace();
  }

  #takePlace(): void {
    const session = this.#session;
    if (session === null) return;
    const [was, is] = [this.#ownsTopics, !this.#nameClash.hasYielded];
    this.#ownsTopics = is;
    if (was && !is) {
      this.#reporter.disconnected();
      this.#publisher?.withdraw();
    }
    // Health goes first, so that a newcomer never finds "online" beside the name of an earlier controller.
    this.#tellHealth();
    if (is && !was) this.#reporter.connected(session);
    this.emit('owner', is);
  }

  #tellHealth(): void {
    const { instance, host } = this.#settings;
    const message: HealthMessage = { ...this.#health(), instance, host, isStandingBack: !this.#ownsTopics };
    this.#hasNews = false;
    this.#healthDue.set(HEALTH_EVERY_MS, () => this.#tellHealth());
    this.#session?.('health')(JSON.stringify(message), () => {});
  }
}
