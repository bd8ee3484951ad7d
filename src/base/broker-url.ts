/**
 * Some brokers want a token in their URL. Everything that could be one is a secret: a user and password before the host,
 * a query, and a path that is more than one short word such as `/mqtt`.
 */

export const HIDDEN = 'hidden';
/**
 * It has four groups. The first is the scheme, and the third is the host with any short path. The other two are secret:
 * the second is the user and the password, and the fourth is the rest of the path and the query.
 */
const BROKER_URL =
  /\b((?:mqtts?|wss?):\/\/)(?:([^\s"'\\?#]{1,1024})@)?([^\s"'\\/?#]+(?:\/[a-z]{1,8}(?![^\s"'\\/?#,}]))?[/?#]?)((?<=[/?#])[^\s"'\\]*[^\s"'\\,}])?/dgi;

/** Where the secrets of the broker URLs in a text lie. */
export function secretRangesOfUrls(text: string): [from: number, to: number][] {
  return [...text.matchAll(BROKER_URL)]
    .flatMap(({ indices = [] }) => [indices[2], indices[4]])
    .filter((range) => range !== undefined);
}

/** Turns each `wss://broker.example/mqtt?token=7f3a` in a text into `wss://broker.example/mqtt?hidden`. */
export function withoutUrlSecrets(text: string): string {
  return secretRangesOfUrls(text).reduceRight(
    (rest, [from, to]) => rest.slice(0, from) + HIDDEN + rest.slice(to),
    text,
  );
}

/** JSON leaves out a key that is a symbol. So no log, report or payload can show what is kept under this one. */
const WHOLE_URL = Symbol('whole URL');

interface WithUrl {
  url: string;
  [WHOLE_URL]?: string;
}

/** Gives settings whose `url` may be shown to anybody. Only `wholeUrlOf` gives the URL with its secrets. */
export function withUrlHidden<Settings extends WithUrl>(settings: Settings): Settings {
  // In a longer text a space or a quote ends a URL, but here it is part of it.
  const unbroken = settings.url.replace(/[\s"'\\]|[,}]$/g, '_');
  const url = withoutUrlSecrets(unbroken);
  return url === unbroken ? settings : { ...settings, url, [WHOLE_URL]: settings.url };
}

export const wholeUrlOf = (settings: WithUrl): string => settings[WHOLE_URL] ?? settings.url;

/** Whether a URL has the word "hidden" where its token should be. */
export const lacksToken = (url: string): boolean => new RegExp(`[/?#]${HIDDEN}$`).test(url);
