/**
 * How the record keeps a message. It stores the English sentence, which is what payloads and JSON reports show, and
 * beside it the id and the values, from which the page and the printed reports write the sentence in any language.
 */
import * as z from 'zod';
import { type Message, verbatim } from '../../machines/message.ts';
import { parseObject } from '../base/json.ts';
import { englishTexts } from '../locales/en/index.ts';
import { english } from '../locales/english.ts';
import { fromReleasedText } from '../locales/released.ts';

/** These limits lie far beyond any message that Rollcall makes. A message that exceeds one is shown in English. */
const MAX_DEPTH = 8;
const MAX_ENTRIES = 200;
const MAX_NAME_LENGTH = 100;
const MAX_TEXT_LENGTH = 10_000;

/** The shape of a message whose ids this version knows, and whose values nest further messages at most `depth` deep. */
function messageSchema(depth: number): z.ZodType<Message> {
  const plain = z.union([z.string().max(MAX_TEXT_LENGTH), z.number(), z.null()]);
  const inner = depth > 0 ? messageSchema(depth - 1) : z.never();
  const values = z
    .record(z.string().max(MAX_NAME_LENGTH), z.union([plain, inner, z.array(inner).max(MAX_ENTRIES)]))
    .refine((entries) => Object.keys(entries).length <= MAX_ENTRIES);
  const id = z.custom<Message['id']>((name) => typeof name === 'string' && Object.hasOwn(englishTexts, name));
  return z.object({ id, values: values.optional() });
}

const knownMessage = messageSchema(MAX_DEPTH);

export interface StoredMessage {
  sentence: string;
  /** The id and the values. Versions from before message ids stored only the sentence. */
  json: string | null;
}

export function saveMessage(message: Message): StoredMessage {
  return { sentence: english.say(message), json: JSON.stringify(message) };
}

/**
 * Gives back the message that was stored with a sentence. If none was, the sentence is looked up among those that
 * released versions wrote. If this version does not know the stored id, the sentence is shown as it is.
 */
export function loadMessage(sentence: string, json: string | null | undefined): Message {
  if (json === null || json === undefined) return fromReleasedText(sentence);
  return knownMessage.safeParse(parseObject(json)).data ?? verbatim(sentence);
}
