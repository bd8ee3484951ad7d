/**
 * Decodes Sparkplug B straight from the protobuf bytes, so that the tests do not depend on the library that encodes it.
 */

const [VARINT, BYTES] = [0, 2];
const number = [VARINT, Number];
const flag = [VARINT, Boolean];
const text = [BYTES, (bytes) => new TextDecoder('utf-8', { fatal: true }).decode(bytes)];

/** Throws if a field is not in the schema, has the wrong wire type, or is cut short. */
function read(bytes, schema) {
  let offset = 0;
  function varint() {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = bytes.readUInt8(offset++);
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }
  const fields = [];
  while (offset < bytes.length) {
    const key = varint();
    const [name, [wireType, convert]] = schema[key >> 3];
    if (wireType !== (key & 7)) throw new Error(`${name} has the wire type ${key & 7}.`);
    const value = varint();
    if (wireType === BYTES) offset += value;
    if (offset > bytes.length) throw new Error(`${name} is cut short.`);
    fields.push([name, convert(wireType === BYTES ? bytes.subarray(offset - value, offset) : value)]);
  }
  return fields;
}

const metric = {
  1: ['name', text],
  3: ['timestamp', number],
  4: ['datatype', number],
  7: ['isNull', flag],
  10: ['intValue', number],
  11: ['longValue', number],
  14: ['booleanValue', flag],
  15: ['stringValue', text],
};
const payload = {
  1: ['timestamp', number],
  2: ['metrics', [BYTES, (bytes) => Object.fromEntries(read(bytes, metric))]],
  3: ['seq', number],
};

/** The result has only the fields that were sent, with no defaults filled in. */
export function readSparkplug(bytes) {
  const fields = read(bytes, payload);
  const metrics = fields.filter(([name]) => name === 'metrics').map(([, value]) => value);
  return { ...Object.fromEntries(fields), metrics };
}
