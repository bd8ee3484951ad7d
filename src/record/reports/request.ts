/** What is asked for, and of which line. */
import type { Language } from '../../locales/words.ts';

export const formats = ['json', 'csv', 'html', 'pdf', 'replay', 'reprint', 'good', 'label'] as const;
export type Format = (typeof formats)[number];

export interface Source {
  line: string;
  dataDir: string;
  /** When each shift begins, as local `HH:MM`. */
  shifts: string[];
}

/** A shift is named by any time within it. With no roll, shift or order, it is the latest roll. */
export interface ReportRequest {
  format: Format;
  language: Language;
  roll?: number | undefined;
  shift?: number | undefined;
  order?: string | undefined;
}
