/** Decodes a text file in whichever encoding a Windows program or an editor has saved it. */

/** UTF-16 is recognised by its byte order mark, or by the zero bytes in ASCII text. */
function utf16Of(start: Uint8Array): 'utf-16le' | 'utf-16be' | null {
  const [first, second] = start;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0 && start[3] === 0))
    return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0 && start[2] === 0))
    return 'utf-16be';
  return null;
}

/**
 * Returns a function that decodes, piece by piece, a file that begins with `start`. Call it without bytes at the end of
 * the file. A file that is not UTF-16 is read as UTF-8, and as Windows-1252 from the first piece that is not valid
 * UTF-8.
 */
export function decoderFor(start: Uint8Array): (bytes?: Uint8Array) => string {
  const utf16 = utf16Of(start);
  let decoder = new TextDecoder(utf16 ?? 'utf-8', { fatal: utf16 === null });
  let isFirst = true;
  return (bytes) => {
    const hasByteOrderMark = isFirst && bytes?.[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    isFirst = false;
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      decoder = new TextDecoder('windows-1252');
      return bytes ? decoder.decode(bytes.subarray(hasByteOrderMark ? 3 : 0), { stream: true }) : '\ufffd';
    }
  };
}
