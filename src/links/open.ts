/** Joins a line to the plant's broker. */

import type { Clock } from '../base/clock.ts';
import type { Log } from '../base/log.ts';
import type { Vitals } from '../line/vitals.ts';
import type { Settings } from '../settings/schema.ts';
import { BrokerLink } from './mqtt/broker-link.ts';
import type { BrokerAddress } from './mqtt/connection.ts';
import { identityOf } from './mqtt/identity.ts';
import type { ReportingLine } from './mqtt/reporter.ts';

export interface Plant {
  /** Whether there are events that the broker is about to get. */
  isSending(): boolean;
  close(): Promise<unknown>;
}

interface Parts {
  line: ReportingLine;
  vitals: Vitals;
  clock: Clock;
  log: Log;
}

export async function openPlant(
  settings: Settings,
  address: BrokerAddress,
  { line, vitals, clock, log }: Parts,
): Promise<Plant> {
  const { sparkplug } = settings;
  const { controller, reporter, journal } = line;
  const { line: name, mqtt } = settings;
  const identity = identityOf(settings.dataDir);
  const clientId = mqtt?.clientId ?? `rollcall-${name}-${identity.instance}`;
  const own = { ...address, ...identity, line: name, topicPrefix: mqtt?.topicPrefix, clientId };
  const Node = sparkplug && (await import('./sparkplug/edge-node.ts')).EdgeNode;
  const link = new BrokerLink(own, reporter, () => vitals.health(), clock, log);
  const node = Node && new Node({ ...own, ...sparkplug }, link.refusals, clock, log);
  vitals.watchBroker(link);
  if (node) {
    if (reporter.state) node.update(reporter.state);
    controller.on('state', (state) => node.update(state));
    // An edge node's name must be unique too.
    link.on('owner', (isOwner) => (isOwner ? node.open() : void node.close()));
  }
  return {
    isSending: () => link.ownsTopics && !link.areEventsRefused && journal.sentEvent < journal.durableEvent,
    close: () => Promise.all([link.close(), node?.close()]),
  };
}
