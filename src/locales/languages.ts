/** Finds the languages and reads their texts. Each folder beside `en` is a language, and holds JSON files of texts. */
import { readdirSync, readFileSync } from 'node:fs';
import { englishTexts } from './en/index.ts';
import onPage from './en/on-page.ts';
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

const ON_PAGE = 'onPage.';

/** Puts each text `onPage.ID` in the place of `ID`. */
function withPageWording(texts: Catalog): Catalog {
  const entries = Object.entries(texts);
  return Object.fromEntries([
    ...entries.filter(([id]) => !id.startsWith(ON_PAGE)),
    ...entries.flatMap(([id, text]) => (id.startsWith(ON_PAGE) ? [[id.slice(ON_PAGE.length), text]] : [])),
  ]);
}

/** The texts as the page shows them. Those in `en/untranslated` stay English in every language. */
export function catalogOf(language: Language): Catalog {
  return withPageWording({
    ...englishTexts,
    ...onPage,
    ...(translated.includes(language) && translationOf(language)),
  });
}

const loaded = new Map([['en', english]]);

/** English has the terminal's wording here. A translation has only the page's, since no terminal or payload uses one. */
export function wordsIn(language: Language): Words {
  const words = loaded.get(language) ?? wordsOf(language, catalogOf(language));
  loaded.set(language, words);
  return words;
}
