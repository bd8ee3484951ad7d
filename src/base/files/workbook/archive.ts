/** A workbook is a zip archive of XML parts. This streams them, within limits. */
/// <reference path="./saxen.d.ts" />

import { Parser } from 'saxen';
import { type Entry, fromBufferPromise, openPromise, type ZipFile } from 'yauzl';
import { message } from '../../../../machines/message.ts';
import { ExplainedError, UserError } from '../../errors.ts';
import { decoderFor } from '../encoding.ts';
import { MAX_PARTS, MAX_UNPACKED_BYTES, type TooLargeId, tooLarge } from './limits.ts';

/**
 * The XML parser keeps a tag or a text in memory until it ends, so this limits its size. An Excel cell holds only
 * 32,767 characters.
 */
const MAX_TOKEN_BYTES = 1024 * 1024;

export type Attributes = () => Record<string, string | undefined>;

/** Callbacks for the XML parser. They get the names of tags without a namespace prefix. */
export interface Handlers {
  open(name: string, attributes: Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

export class Archive {
  readonly #zip: ZipFile;
  readonly #parts: Map<string, Entry>;

  private constructor(zip: ZipFile, parts: Map<string, Entry>) {
    this.#zip = zip;
    this.#parts = parts;
  }

  /**
   * The limit is checked against the sizes that the archive declares. A part that turns out to be longer fails when it
   * is read.
   */
  static async open(source: string | Uint8Array): Promise<Archive> {
    const options = { lazyEntries: true, autoClose: false };
    const zip = await (typeof source === 'string'
      ? openPromise(source, options)
      : fromBufferPromise(Buffer.from(source.buffer, source.byteOffset, source.length), options));
    if (zip.entryCount > MAX_PARTS) throw new UserError(message('workbook.tooManyParts', { max: MAX_PARTS }));
    const parts = new Map<string, Entry>();
    let bytes = 0;
    for await (const entry of zip.eachEntry()) {
      parts.set(entry.fileName.toLowerCase(), entry);
      bytes += entry.uncompressedSize;
    }
    if (bytes > MAX_UNPACKED_BYTES) throw tooLarge('workbook.tooLargeUnpacked', MAX_UNPACKED_BYTES);
    return new Archive(zip, parts);
  }

  has(path: string): boolean {
    return this.#parts.has(path.toLowerCase());
  }

  /** Parses one part. It yields after each piece, so that the caller can pass on what the handlers have gathered. */
  async *stream(path: string, handlers: Handlers): AsyncGenerator<void> {
    const entry = this.#parts.get(path.toLowerCase());
    if (!entry) throw new ExplainedError(message('workbook.partMissing'));
    let tokenBytes = 0;
    let depth = 0;
    const parser = new Parser()
      .on('openTag', (name, attributes, decode) => {
        tokenBytes = 0;
        depth++;
        handlers.open(localName(name), () => {
          const found: Record<string, string> = {};
          const written = attributes();
          for (const key in written) found[localName(key)] = decode(written[key] ?? '');
          return found;
        });
      })
      .on('closeTag', (name) => {
        depth--;
        handlers.close?.(localName(name));
      })
      .on('text', (text, decode) => handlers.text?.(decode(text)))
      .on('cdata', (text) => handlers.text?.(text));
    let decode: ReturnType<typeof decoderFor> | undefined;
    for await (const bytes of await this.#zip.openReadStreamPromise(entry)) {
      tokenBytes += bytes.length;
      if (tokenBytes > MAX_TOKEN_BYTES) throw tooLarge('workbook.cellTooLarge', MAX_TOKEN_BYTES);
      decode ??= decoderFor(bytes);
      parser.write(decode(bytes));
      yield;
    }
    if (parser.end() || depth !== 0) throw new ExplainedError(message('workbook.partCutShort'));
  }

  /** Parses a whole part whose content the handlers keep in memory, which is why it has a limit of its own. */
  async read(path: string, maxBytes: number, tooLargeId: TooLargeId, handlers: Handlers): Promise<void> {
    if ((this.#parts.get(path.toLowerCase())?.uncompressedSize ?? 0) > maxBytes)
      throw tooLarge(tooLargeId, maxBytes);
    for await (const _ of this.stream(path, handlers));
  }
}
