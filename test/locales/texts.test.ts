import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { reasonNames } from '../../machines/job/reasons.ts';
import { englishTexts } from '../../src/locales/en/index.ts';
import onPage from '../../src/locales/en/on-page.ts';
import { untranslatedTexts } from '../../src/locales/en/untranslated/index.ts';
import { languages, translationOf } from '../../src/locales/languages.ts';
import { placeholdersIn } from '../../src/locales/template.ts';

const sourceTexts = { ...englishTexts, ...onPage };
const formsOf = (text) => (typeof text === 'string' ? [text] : Object.values(text));
const namesIn = (text) => [...new Set(formsOf(text).flatMap(placeholdersIn))].sort();
const repeated = (ids) => ids.filter((id, index) => ids.indexOf(id) !== index);

it('has a name, a message and a remedy for each stop reason', () => {
  const ids = reasonNames.flatMap((reason) =>
    ['name', 'message', 'remedy'].map((part) => `reason.${reason}.${part}`),
  );
  expect(ids.filter((id) => !(id in englishTexts))).toEqual([]);
});

it('defines each English id once', () => {
  const groups = import.meta.glob(['../../src/locales/en/**/*.ts', '!**/index.ts', '!**/on-page.ts'], {
    eager: true,
  });
  const ids = [...new Set(Object.values(groups).map((group) => group.default))].flatMap(Object.keys);
  expect(repeated(ids)).toEqual([]);
  expect(ids.filter((id) => !(id in englishTexts))).toEqual([]);
});

it('has plural forms wherever an English text counts something with "(s)"', () => {
  const hedged = Object.entries(englishTexts).filter(([, text]) => /\w\(s\)/.test(formsOf(text).join()));
  expect(hedged).toEqual([]);
});

describe.each(languages.filter((language) => language !== 'en'))('the translation in %s', (language) => {
  const translation = translationOf(language);
  const ids = Object.keys(translation);

  it('lacks no text', () => {
    // Where the page has its own wording, only that is translated.
    const needed = Object.keys(sourceTexts).filter(
      (id) => !(id in untranslatedTexts || `onPage.${id}` in onPage),
    );
    expect(needed.filter((id) => !(id in translation))).toEqual([]);
  });

  it('has no text for an id that does not exist', () => {
    expect(ids.filter((id) => !(id in sourceTexts))).toEqual([]);
  });

  it('defines each id once', () => {
    const folder = `src/locales/${language}`;
    const written = readdirSync(folder).flatMap((name) =>
      [...readFileSync(`${folder}/${name}`, 'utf8').matchAll(/^ {2}"([^"]+)":/gm)].map(([, id]) => id),
    );
    expect(repeated(written)).toEqual([]);
  });

  it('uses the placeholders of the English text', () => {
    const wrong = ids.filter(
      (id) => id in sourceTexts && `${namesIn(translation[id])}` !== `${namesIn(sourceTexts[id])}`,
    );
    expect(wrong).toEqual([]);
  });

  it('has plural forms where the English text has them, and only forms that the language knows', () => {
    const known = new Intl.PluralRules(language).resolvedOptions().pluralCategories;
    const isRight = (text) =>
      typeof text === 'object' && 'other' in text && Object.keys(text).every((form) => known.includes(form));
    expect(ids.filter((id) => typeof englishTexts[id] === 'object' && !isRight(translation[id]))).toEqual([]);
  });
});
