/** English is the language of payloads, logs and the terminal. The page must not import this, as it loads its own texts. */
import { englishTexts } from './en/index.ts';
import { type Words, wordsOf } from './words.ts';

export const english: Words = wordsOf('en', englishTexts);
