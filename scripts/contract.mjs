// Writes the AsyncAPI document, the settings' JSON Schema and the reference pages, from the schemas that the code uses.
// It also writes the pictures of the recipes.
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { version } from '../src/base/version.ts';
import { payloads } from '../src/links/mqtt/contract.ts';
import { DEFAULT_PREFIX, topics } from '../src/links/mqtt/names.ts';
import { LINE_NAME, settingsSchema } from '../src/settings/schema.ts';
import { recipePictures } from './recipe-pictures.mjs';
import { jsonSchemaOf, pages, summaries } from './reference.mjs';

const byTopic = (entryFor) => Object.fromEntries(Object.keys(payloads).map((name) => [name, entryFor(name)]));

export const documents = {
  'docs/asyncapi.json': {
    asyncapi: '3.0.0',
    info: {
      title: 'Rollcall',
      version,
      description: 'The MQTT topics of one line. Later versions may add fields, event types and reasons.',
    },
    defaultContentType: 'application/json',
    channels: byTopic((name) => ({
      address: `${DEFAULT_PREFIX}/{line}/${name}`,
      description: `The setting mqtt.topicPrefix takes the place of "${DEFAULT_PREFIX}", and may have several levels.`,
      summary: summaries[name],
      parameters: { line: { description: `The line's name, which matches ${LINE_NAME.source}` } },
      messages: {
        [name]: {
          ...(name === 'availability' && { contentType: 'text/plain' }),
          payload: jsonSchemaOf(payloads[name]),
        },
      },
    })),
    operations: byTopic((name) => ({
      action: name in topics ? 'send' : 'receive',
      channel: { $ref: `#/channels/${name}` },
      bindings: { mqtt: { qos: 1, retain: topics[name] ?? false } },
    })),
  },
  'docs/settings.schema.json': {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: "A Rollcall line's settings",
    ...jsonSchemaOf(settingsSchema),
  },
};

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [path, document] of Object.entries(documents))
    writeFileSync(path, `${JSON.stringify(document, null, 1)}\n`);
  mkdirSync('docs/reference', { recursive: true });
  for (const [path, text] of Object.entries({ ...pages, ...recipePictures })) writeFileSync(path, text);
}
