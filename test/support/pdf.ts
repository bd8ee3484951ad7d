import { extractText } from 'unpdf';

/** A PDF's text as PDF.js reads it, on one line. */
export async function pdfText(pdf) {
  const { text } = await extractText(new Uint8Array(pdf));
  return text.join(' ').replace(/\s+/g, ' ');
}
