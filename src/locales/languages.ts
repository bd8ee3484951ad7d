/** Finds the languages and reads their texts. Each folder beside `en` is a language, and holds JSON files of texts. */
import { readdirSync, readFileSync } from 'node:fs';
import { englishTexts } from './en/index.ts';
import { english } from './english.ts';
import { type Catalog, type Language, type Words, wordsOf } from './words.ts';

// The build copies the translations to `dist/locales`. Tests run the source, and read them where they are written.
const FOLDER = new URL(import.meta.url.endsWith('.ts') ? './' : './locales/', import.meta.url);

const translated = readdirSync(FOLDER, { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && entry.name !== 'en')
  .map(({ name }) => name);

export const languages: readonly Language[] = ['en', ...translated.sort()];

/** Only what the translator has written. */
export function translationOf(language: Language): Catalog {
  const folder = new URL(`${language}/`, FOLDER);
  const files = readdirSync(folder).filter((name) => name.endsWith('.json'));
  return Object.assign({}, ...files.map((name) => JSON.parse(readFileSync(new URL(name, folder), 'utf8'))));
}

/** The texts in `en/untranslated` stay English in every language. */
export function catalogOf(language: Language): Catalog {
  return translated.includes(language) ? { ...englishTexts, ...translationOf(language) } : englishTexts;
}

const loaded = new Map([['en', english]]);

export function wordsIn(language: Language): Words {
  const words = loaded.get(language) ?? wordsOf(language, catalogOf(language));
  loaded.set(language, words);
  return words;
}
