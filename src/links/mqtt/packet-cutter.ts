/** Keeps a huge message from being read into memory. With MQTT 3.1.1, a broker cannot be asked to hold such a one back. */
import { Transform, type TransformCallback } from 'node:stream';
import { message } from '../../../machines/message.ts';
import { ExplainedError } from '../../base/errors.ts';

/** This is four times as much as the largest payload that anything reads. */
export const MAX_KEPT_BYTES = 1024 * 1024;
const PUBLISH = 3;
/** A packet begins with its type and its length. The length takes up to four bytes, each with seven bits of it. */
const MAX_HEADER_BYTES = 5;
const MORE_FOLLOWS = 0x80;

const lengthIn = (bytes: number[]): number =>
  bytes.reduceRight((length, byte) => length * MORE_FOLLOWS + (byte % MORE_FOLLOWS), 0);

function bytesOfLength(length: number): number[] {
  const rest = Math.floor(length / MORE_FOLLOWS);
  return rest === 0 ? [length] : [(length % MORE_FOLLOWS) + MORE_FOLLOWS, ...bytesOfLength(rest)];
}

/**
 * Passes MQTT packets on, but only the first megabyte of each message. The rest is thrown away as it arrives. What is left
 * has the message's topic and id, so it is acknowledged as usual, and whoever reads it refuses it as too large.
 */
export class PacketCutter extends Transform {
  #header: number[] = [];
  /** What is passed on of the present chunk. */
  #kept: Buffer[] = [];
  #bytesToPass = 0;
  #bytesToDrop = 0;

  /** Whether a message that is too large has begun and has not ended. */
  get isCutting(): boolean {
    return this.#bytesToDrop > 0;
  }

  override _transform(chunk: Buffer, _encoding: string, done: TransformCallback): void {
    for (let at = 0; at < chunk.length; ) {
      if (this.#bytesToPass > 0) {
        const piece = chunk.subarray(at, at + this.#bytesToPass);
        this.#bytesToPass -= piece.length;
        at += piece.length;
        this.#kept.push(piece);
      } else if (this.#bytesToDrop > 0) {
        const dropped = Math.min(this.#bytesToDrop, chunk.length - at);
        this.#bytesToDrop -= dropped;
        at += dropped;
      } else if (!this.#takeHeaderByte(chunk.readUInt8(at++))) {
        done(new ExplainedError(message('setup.broker.brokenPacket')));
        return;
      }
    }
    done(null, this.#kept.length > 0 ? Buffer.concat(this.#kept.splice(0)) : undefined);
  }

  /** Returns false if the bytes are no MQTT. */
  #takeHeaderByte(byte: number): boolean {
    this.#header.push(byte);
    if (this.#header.length === 1 || byte >= MORE_FOLLOWS) return this.#header.length < MAX_HEADER_BYTES;
    const [type = 0, ...lengthBytes] = this.#header.splice(0);
    const length = lengthIn(lengthBytes);
    if (length > MAX_KEPT_BYTES && type >> 4 !== PUBLISH) return false;
    this.#bytesToPass = Math.min(length, MAX_KEPT_BYTES);
    this.#bytesToDrop = length - this.#bytesToPass;
    this.#kept.push(Buffer.from([type, ...bytesOfLength(this.#bytesToPass)]));
    return true;
  }
}
