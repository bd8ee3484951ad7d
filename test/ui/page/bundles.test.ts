import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { commands } from '../../../machines/actions/table.ts';
import { catalogOf, languages } from '../../../src/locales/languages.ts';

/** A shorter phrase, such as "Sign in", could be in a bundle by chance. */
const MIN_PHRASE_LENGTH = 20;

/** The stretches of plain ASCII text in a catalog. A bundler leaves those as they are, while it may escape the rest. */
function phrasesOf(catalog) {
  return Object.values(catalog)
    .flatMap((text) => (typeof text === 'string' ? text : Object.values(text)))
    .flatMap((text) => text.split(/\{\w+(?::\w+)?\}|[^\w ,.:-]/))
    .filter((phrase) => phrase.length >= MIN_PHRASE_LENGTH);
}

/** The table of actions has descriptions for the reference and for `--help`. The page imports it, but never shows those. */
const descriptions = JSON.stringify(commands);

it.each(['line', 'plant'].flatMap((page) => languages.map((language) => [page, language])))(
  'builds the %s page without the sentences of %s',
  (page, language) => {
    const bundle = readFileSync(`dist/page/${page}.js`, 'utf8');
    const phrases = phrasesOf(catalogOf(language)).filter((phrase) => !descriptions.includes(phrase));
    expect(phrases.length).toBeGreaterThan(100);
    expect(phrases.filter((phrase) => bundle.includes(phrase))).toEqual([]);
  },
);
