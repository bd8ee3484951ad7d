/** Reads JSON that somebody else has written. */

type Group = Record<string, unknown>;

export function isGroup(value: unknown): value is Group {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Returns null unless the text is a JSON object. */
export function parseObject(text: string): Group | null {
  try {
    const value: unknown = JSON.parse(text);
    return isGroup(value) ? value : null;
  } catch {
    return null;
  }
}

/** The fields of the JSON object in a payload. If the payload is too large or is not an object, there are none. */
export function fieldsIn(payload: Buffer, maxBytes: number): Group {
  return (payload.length <= maxBytes && parseObject(String(payload))) || {};
}
