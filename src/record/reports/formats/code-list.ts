/** Writes codes as a file for print software, with one code on each line. A job can also use that file as its list. */

const CHUNK_LENGTH = 65_536;

/**
 * Print software takes each line as it stands, so a code is wrapped only if a spreadsheet would run it as a formula or
 * split it. The other CSV files put a ' before such a text, but here that would become part of the code. Rollcall
 * removes both kinds of wrapping when it reads a list.
 */
function cellOf(code: string): string {
  const isFormula = /^[=+\-@]/.test(code);
  // A spreadsheet would split ="…" at a delimiter, so such a code goes in plain quotes. The tab keeps it from being
  // read as a formula.
  if (/[,;|"]/.test(code)) return `"${isFormula ? '\t' : ''}${code.replaceAll('"', '""')}"`;
  return isFormula || code.startsWith("'") ? `="${code}"` : code;
}

export function* codeListOf(codes: Iterable<string>): Generator<string> {
  let chunk = 'code\n';
  for (const code of codes) {
    chunk += `${cellOf(code)}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}
