/** Describes which report is wanted, and from which line's journal. */
import type { Language } from '../../locales/words.ts';

export const formats = [
  'json',
  'csv',
  'html',
  'pdf',
  'replay',
  'reprint',
  'good',
  'label',
  'delivery',
] as const;
export type Format = (typeof formats)[number];

export interface Source {
  line: string;
  dataDir: string;
  /** When each shift begins, as local `HH:MM`. */
  shifts: string[];
}

/** `shift` is any time within the shift. A request without a roll, a shift or an order is for the latest roll. */
export interface ReportRequest {
  format: Format;
  language: Language;
  roll?: number | undefined;
  shift?: number | undefined;
  order?: string | undefined;
}
