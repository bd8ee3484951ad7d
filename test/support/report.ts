import { parse } from 'csv-parse/sync';
import { makeReport } from '../../src/record/reports/make.ts';
import { pdfText } from './pdf.ts';

/**
 * Makes a report for a line from `startLine`. It returns an object for JSON, bytes for a PDF, and text for any other
 * format.
 */
export async function reportOf({ dataDir, clock }, { format = 'json', ...request } = {}, now = clock.wall()) {
  const chunks = [];
  const source = { line: 'line-1', dataDir, shifts: ['06:00', '14:00', '22:00'] };
  const collect = async ({ content }) => {
    for await (const chunk of content) chunks.push(Buffer.from(chunk));
  };
  await makeReport(source, { format, language: 'en', ...request }, collect, now);
  const bytes = Buffer.concat(chunks);
  return format === 'pdf' || format === 'label'
    ? bytes
    : format === 'json'
      ? JSON.parse(bytes)
      : String(bytes);
}

export async function csvOf(line, request) {
  return parse(await reportOf(line, { ...request, format: 'csv' }), { columns: true });
}

/** The text of the HTML and of the PDF, each on one line. */
export async function printedTextsOf(line, request) {
  const html = await reportOf(line, { ...request, format: 'html' });
  return [
    html.replace(/(<[^>]*>\s*)+/g, ' '),
    await pdfText(await reportOf(line, { ...request, format: 'pdf' })),
  ];
}
