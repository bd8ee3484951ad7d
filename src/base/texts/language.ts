/** TRANSITIONAL: the set-up's texts still use these. */
import type { Language } from '../../locales/words.ts';

export type Row = readonly [en: string, de: string, es: string];

export type Values = Record<string, string | number | null | undefined>;

const VALUE = /\{(\w+)\}/g;

export function fill(row: Row, language: Language, values: Values = {}): string {
  const isComplete = (part: string): boolean =>
    [...part.matchAll(VALUE)].every(([, name = '']) => (values[name] ?? '') !== '');
  return (row[['en', 'de', 'es'].indexOf(language)] ?? row[0])
    .replace(/\[([^\]]*)\]/g, (_, parts: string) => parts.split('|').find(isComplete) ?? '')
    .replace(VALUE, (_, name: string) => String(values[name] ?? ''));
}
