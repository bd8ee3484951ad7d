/** Fetches the texts of the page's language and gives them to its components. The page's bundle holds no texts. */

import { type ComponentChildren, createContext, type JSX } from 'preact';
import { useContext, useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { printable } from '../../../base/text.ts';
import { type Language, type Words, wordsOf } from '../../../locales/words.ts';
import type { PageTexts } from '../../server/text-routes.ts';
import { Refusal, useAnswer } from './api.ts';

interface LanguageChoice {
  t: Words;
  choices: PageTexts['choices'];
  choose(language: Language): void;
  /** Tells the page which language the server's settings name. */
  setDefault(language: Language): void;
  setTimeZone(zone: string | undefined): void;
}

const LanguageContext = createContext<LanguageChoice>({
  t: wordsOf('en', {}),
  choices: [],
  choose() {},
  setDefault() {},
  setTimeZone() {},
});

export const useLanguage = (): LanguageChoice => useContext(LanguageContext);

export const useWords = (): Words => useLanguage().t;

/** Like `useState`, but the value is kept in the browser's local storage, if the browser allows that. */
export function useChoice(key: string): [string | null, (value: string) => void] {
  const [value, setValue] = useState(() => {
    try {
      return localStorage.getItem(key);
    } catch {
      return null;
    }
  });
  return [
    value,
    (next) => {
      setValue(next);
      try {
        localStorage.setItem(key, next);
      } catch {
        // Without local storage, the choice lasts until the page is reloaded.
      }
    },
  ];
}

/** A phone or an office computer may be in another zone than the line, whose reports the page must agree with. */
function inZone(words: Words, timeZone: string | undefined): Words {
  try {
    // The Swedish format gives `2030-01-31 14:05:00`, as the reports do.
    const format = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
    return Object.assign(words, { time: (time: string | number) => format.format(new Date(time)) });
  } catch {
    // The browser does not know this zone, so it shows times in its own.
    return words;
  }
}

/** Shows its children once the texts have come: in the language chosen in this browser, or else in the server's. */
export function WithLanguage({ children }: { children: ComponentChildren }): JSX.Element | null {
  const [chosen, choose] = useChoice('language');
  const [changedDefault, setChangedDefault] = useState('');
  const [timeZone, setTimeZone] = useState<string>();
  const { answer } = useAnswer<PageTexts>(`texts?language=${encodeURIComponent(chosen ?? changedDefault)}`);
  // While another language cannot be fetched, the page keeps the one that it has.
  const latest = useRef(answer);
  latest.current = answer ?? latest.current;
  const texts = latest.current;
  const value = useMemo(
    () =>
      texts && {
        t: inZone(wordsOf(texts.language, texts.catalog), timeZone),
        setTimeZone,
        choices: texts.choices,
        choose,
        setDefault(language: Language): void {
          if (language !== texts.language) setChangedDefault(language);
        },
      },
    [texts, timeZone],
  );

  useEffect(() => {
    if (texts) document.documentElement.lang = texts.language;
  }, [texts]);
  return value ? <LanguageContext.Provider value={value}>{children}</LanguageContext.Provider> : null;
}

/** Keeps an open page in the server's time zone, and in its language unless this browser has chosen its own. */
export function useServerLocale(language: Language | undefined, timeZone: string | undefined): void {
  const { setDefault, setTimeZone } = useLanguage();
  useEffect(() => {
    if (language !== undefined) setDefault(language);
  }, [language, setDefault]);
  useEffect(() => setTimeZone(timeZone), [timeZone]);
}

/** Shows the language's code. Each tap changes to the next language. */
export function LanguageButton(): JSX.Element {
  const { t, choices, choose } = useLanguage();
  const index = choices.findIndex(([language]) => language === t.language);
  const [next = t.language] = choices[(index + 1) % choices.length] ?? [];
  const code = t.language.toUpperCase();
  return (
    <button type="button" class="plain" aria-label={`${t('language')}: ${code}`} onClick={() => choose(next)}>
      {code}
    </button>
  );
}

/** Says why a request has failed: the server's reason if it gave one, and otherwise that it did not answer. */
export function complaint(t: Words, error: unknown): string {
  return error instanceof Refusal && error.problem
    ? t.say(error.problem).split('\n').map(printable).join('\n')
    : t('unanswered');
}

/** Shown instead of an answer that has not come: "Loading…", or why the request has failed. */
export function Waiting({ error }: { error?: unknown }): JSX.Element {
  const t = useWords();
  return <p class={error ? 'problem' : 'quiet'}>{error ? complaint(t, error) : t('loading')}</p>;
}
