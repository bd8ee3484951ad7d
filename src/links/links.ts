/**
 * The list of a line's links. To add a link, write an `Extension` and give it an entry in `loadLinks`.
 *
 * The Prometheus metrics have no entry, because they have nothing to start or stop. The page's server answers
 * `/metrics` on its own thread, and imports `metrics.ts` at the first request.
 */
import type { Settings } from '../settings/schema.ts';
import type { Extension, ExtensionParts } from './extension.ts';
import type { BrokerAddress } from './mqtt/client.ts';

/**
 * Makes the links that the settings ask for, in the order in which they are to be started. Each is imported only here,
 * so that a link that is not used takes no memory. `broker` is undefined for a line without MQTT.
 */
export async function loadLinks(
  settings: Settings,
  broker: BrokerAddress | undefined,
  parts: ExtensionParts,
): Promise<Extension[]> {
  const links: Extension[] = [];

  const mqtt = broker && new (await import('./mqtt/broker-link.ts')).BrokerLink(settings, broker, parts);
  if (mqtt) links.push(mqtt);

  if (mqtt && settings.sparkplug) {
    const { EdgeNode } = await import('./sparkplug/edge-node.ts');
    links.push(new EdgeNode(settings.sparkplug, mqtt, parts));
  }

  return links;
}

/** Loads and starts the links of a line that has already started. The simulator and the tests use this. */
export async function startLinks(
  settings: Settings,
  broker: BrokerAddress,
  parts: ExtensionParts,
): Promise<Extension[]> {
  const links = await loadLinks(settings, broker, parts);
  for (const link of links) link.start();
  return links;
}
