/** Reads the input reports out of a HID report descriptor (HID 1.11, section 6.2.2). */
import { message } from '../../../../machines/message.ts';
import { ExplainedError } from '../../../base/errors.ts';

/** Linux has the same limit. */
const MAX_DESCRIPTOR_BYTES = 4096;
const MAX_REPORT_BITS = 8 * 4096;

/** A usage with its page: `page * 0x10000 + id`. */
export type Usage = number;

export interface Field {
  /** Where the field begins, counted from the start of the report's data, after any report id. */
  bit: number;
  size: number;
  count: number;
  /**
   * In an array, each element is an index into the usages, such as a key that is down. Otherwise each element is the
   * value of one usage.
   */
  isArray: boolean;
  logicalMinimum: number;
  /** Ranges of usages, each including both ends. */
  usages: [Usage, Usage][];
}

export interface InputReport {
  /** It is 0 if the device does not number its reports. */
  id: number;
  /** The usage of the top-level collection. */
  application: Usage;
  fields: Field[];
  bits: number;
}

export class DescriptorError extends ExplainedError {}

interface Item {
  tag: number;
  size: number;
  value: number;
}

const tags = {
  input: 0x80,
  collection: 0xa0,
  endCollection: 0xc0,
  usagePage: 0x04,
  logicalMinimum: 0x14,
  reportSize: 0x74,
  reportId: 0x84,
  reportCount: 0x94,
  push: 0xa4,
  pop: 0xb4,
  usage: 0x08,
  usageMinimum: 0x18,
  usageMaximum: 0x28,
} as const;

const LONG_ITEM = 0xfe;
const TYPE_BITS = 0x0c;
const CONSTANT = 0x01;
const VARIABLE = 0x02;

export function usage(page: number, id: number): Usage {
  return page * 0x10000 + id;
}

export function pageOf(value: Usage): number {
  return Math.floor(value / 0x10000);
}

function* items(bytes: Uint8Array): Generator<Item> {
  for (let offset = 0; offset < bytes.length; ) {
    const prefix = bytes[offset++] ?? 0;
    const size = prefix === LONG_ITEM ? 2 + (bytes[offset] ?? 0) : (prefix & 3) === 3 ? 4 : prefix & 3;
    if (offset + size > bytes.length) throw new DescriptorError(message('hid.descriptorCutShort'));
    if (prefix !== LONG_ITEM)
      yield { tag: prefix & 0xfc, size, value: readBits(bytes, offset * 8, size * 8) };
    offset += size;
  }
}

export function parseDescriptor(bytes: Uint8Array): InputReport[] {
  if (bytes.length > MAX_DESCRIPTOR_BYTES)
    throw new DescriptorError(message('hid.descriptorTooLong', { max: MAX_DESCRIPTOR_BYTES }));
  const reports = new Map<number, InputReport>();
  let globals = { page: 0, logicalMinimum: 0, size: 0, count: 0, id: 0 };
  const pushed: (typeof globals)[] = [];
  let usages: [Usage, Usage][] = [];
  let minimum = 0;
  let application = 0;
  let depth = 0;

  function addInput(flags: number): void {
    const { id, size, count, logicalMinimum } = globals;
    const report = reports.get(id) ?? { id, application, fields: [], bits: 0 };
    reports.set(id, report);
    const field = { bit: report.bits, size, count, isArray: !(flags & VARIABLE), logicalMinimum, usages };
    report.bits += size * count;
    if (report.bits > MAX_REPORT_BITS) throw new DescriptorError(message('hid.reportTooLong'));
    if (!(flags & CONSTANT) && size > 0 && size <= 32 && count > 0) report.fields.push(field);
  }

  for (const { tag, size, value } of items(bytes)) {
    const named = size === 4 ? value : usage(globals.page, value);
    if (tag === tags.input) addInput(value);
    else if (tag === tags.collection && depth++ === 0) application = usages[0]?.[0] ?? 0;
    else if (tag === tags.endCollection) depth = Math.max(0, depth - 1);
    else if (tag === tags.usagePage) globals.page = value & 0xffff;
    else if (tag === tags.logicalMinimum) globals.logicalMinimum = value;
    else if (tag === tags.reportSize) globals.size = value;
    else if (tag === tags.reportId) globals.id = value;
    else if (tag === tags.reportCount) globals.count = value;
    else if (tag === tags.push) pushed.push({ ...globals });
    else if (tag === tags.pop) globals = pushed.pop() ?? globals;
    else if (tag === tags.usage) usages.push([named, named]);
    else if (tag === tags.usageMinimum) minimum = named;
    else if (tag === tags.usageMaximum && named >= minimum) usages.push([minimum, named]);
    // Usages apply only to the next main item, such as an input or a collection, so each main item clears them.
    if ((tag & TYPE_BITS) === 0) usages = [];
  }
  return [...reports.values()];
}

/** The usage at `index` in a field's ranges of usages, if there are that many. */
export function usageAt(field: Field, index: number): Usage | undefined {
  let rest = index;
  for (const [first, last] of field.usages) {
    if (rest <= last - first) return rest >= 0 ? first + rest : undefined;
    rest -= last - first + 1;
  }
  return undefined;
}

/** Reads a little-endian number of `size` bits. Bits beyond the end read as 0, as if the report were padded. */
export function readBits(bytes: Uint8Array, bit: number, size: number): number {
  let value = 0;
  for (let index = bit + size - 1; index >= bit; index--)
    value = value * 2 + (((bytes[index >> 3] ?? 0) >> (index & 7)) & 1);
  return value;
}
