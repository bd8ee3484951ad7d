/** Gives the page the texts of one language, in the page's own wording where `locales/en/on-page.ts` has one. */
import { Hono } from 'hono';
import { catalogOf, languages } from '../../locales/languages.ts';
import type { Catalog, Language } from '../../locales/words.ts';
import type { Routes } from './server.ts';

export interface PageTexts {
  language: Language;
  /** Every language that the page may ask for, with its own name for itself. */
  choices: [language: Language, name: string][];
  catalog: Catalog;
}

/**
 * A page that asks for no language, or for an unknown one, gets `defaultLanguage`. All the languages are read at the
 * start, so that the page still loads after the card has failed.
 */
export function textRoutes(defaultLanguage: Language): Routes {
  const catalogs = languages.map((language) => ({ language, catalog: catalogOf(language) }));
  const choices = catalogs.map(({ language, catalog }): [Language, string] => [
    language,
    String(catalog.languageName),
  ]);
  const bodies = new Map(
    catalogs.map((texts) => [
      texts.language,
      Buffer.from(JSON.stringify({ ...texts, choices } satisfies PageTexts)),
    ]),
  );
  const routes: Routes = new Hono();
  return routes.get('/page/texts', (call) => {
    const body = bodies.get(call.req.query('language') ?? '') ?? bodies.get(defaultLanguage) ?? '';
    return call.body(body, 200, { 'Content-Type': 'application/json' });
  });
}
