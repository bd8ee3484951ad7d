import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { catalogOf, languages } from '../../../src/locales/languages.ts';
import { releasedTexts } from '../../../src/locales/released.ts';

/** A shorter phrase, such as "Sign in", could be in a bundle by chance. */
const MIN_PHRASE_LENGTH = 20;

/** The stretches of plain ASCII text in a catalog. A bundler leaves those as they are, while it may escape the rest. */
function phrasesOf(catalog) {
  return Object.values(catalog)
    .flatMap((text) => (typeof text === 'string' ? text : Object.values(text)))
    .flatMap((text) => text.split(/\{\w+(?::\w+)?\}|[^\w ,.:-]/))
    .filter((phrase) => phrase.length >= MIN_PHRASE_LENGTH);
}

/** The frozen table is there to recognise English sentences in payloads, and the page never shows it. */
const released = Object.values(releasedTexts).join('\n');

it.each(['line', 'plant'].flatMap((page) => languages.map((language) => [page, language])))(
  'builds the %s page without the sentences of %s',
  (page, language) => {
    const bundle = readFileSync(`dist/page/${page}.js`, 'utf8');
    const phrases = phrasesOf(catalogOf(language)).filter((phrase) => !released.includes(phrase));
    expect(phrases.length).toBeGreaterThan(100);
    expect(phrases.filter((phrase) => bundle.includes(phrase))).toEqual([]);
  },
);
