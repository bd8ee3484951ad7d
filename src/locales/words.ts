/** Writes messages, numbers and times in one language. It holds no text itself, so the page can load its own. */
import type { CodeRange, Reason } from '../../machines/job/reasons.ts';
import type { Message, MessageId, Value, Values, ValuesFor } from '../../machines/message.ts';
import { jobLabelId, settingLabelId } from './labels.ts';
import { fill, type Text } from './template.ts';

/** The name of a folder in `src/locales`, such as `de`. */
export type Language = string;

/** All the texts of one language, by message id. */
export type Catalog = Readonly<Record<string, Text>>;

/** The code calls this `t`, as in `t('rollNumber', { id: 7 })`. */
export interface Words {
  <Id extends MessageId>(id: Id, ...values: ValuesFor<Id>): string;
  language: Language;
  say(message: Message): string;
  /** For an id that is put together from stored data. Where no such text exists, it returns the name itself. */
  named(group: string, name: string): string;
  /** The name of a stop reason. */
  reason(reason: Reason): string;
  /** "NN0003 to NN0009", or one code alone if the range has only that. */
  range(range: CodeRange): string;
  number(value: number): string;
  percent(share: number): string;
  /** How far some work has come, in whole per cent. */
  progress(share: number): string;
  /** The year comes first in every language, so that no reader mistakes the month for the day. */
  time(time: string | number): string;
  duration(ms: number): string;
}

const SEPARATORS: Record<string, string> = { list: ', ', lines: '\n' };

const twoDigits = (value: number): string => String(value).padStart(2, '0');

export function wordsOf(language: Language, catalog: Catalog): Words {
  // Making one of these loads megabytes of locale data, which a controller that only writes payloads never needs.
  let numbers: Intl.NumberFormat | undefined;
  let shares: Intl.NumberFormat | undefined;
  let plurals: Intl.PluralRules | undefined;

  function number(value: number): string {
    numbers ??= new Intl.NumberFormat(language);
    return numbers.format(value);
  }

  function percent(share: number): string {
    shares ??= new Intl.NumberFormat(language, { style: 'percent', maximumFractionDigits: 2 });
    // The share is rounded down, so that one loss in a million does not read as 100 %.
    return shares.format(Math.floor(share * 10_000 + 1e-9) / 10_000);
  }

  const textOf = (id: string): string | undefined => (Object.hasOwn(catalog, id) ? write(id) : undefined);
  const named = (group: string, name: string): string => textOf(`${group}.${name}`) ?? name;

  /** What each style, as in `{key:label}`, makes of a value. */
  const styles: Record<string, (text: string) => string> = {
    // The label that a form shows for a key. A key that has none stays as it is.
    label: (key) => textOf(settingLabelId(key)) ?? textOf(jobLabelId(key)) ?? key,
    // These two are empty for a key that has no label, so that an optional part can go on to its next choice.
    settingLabel: (key) => textOf(settingLabelId(key)) ?? '',
    jobLabel: (key) => textOf(jobLabelId(key)) ?? '',
    // The last part of a path.
    name: (path) => path.slice(path.lastIndexOf('/') + 1),
    // These turn a name from the settings or a payload, such as `close-roll`, into the page's word for it.
    action: (action) => named('do', action),
    reason: (reason) => textOf(`reason.${reason}.name`) ?? reason,
    parity: (parity) => named('parity', parity),
    role: (roles) => roles.replace(/\w+/g, (role) => named('role', role)),
  };

  function show(value: Value, style = ''): string {
    if (typeof value === 'number' && style === 'number') return number(value);
    const styled = styles[style] ?? String;
    if (typeof value !== 'object' || value === null) return styled(String(value ?? ''));
    return 'id' in value ? styled(say(value)) : value.map(say).join(SEPARATORS[style] ?? ' ');
  }

  function write(id: string, values: Values = {}): string {
    const text = Object.hasOwn(catalog, id) ? (catalog[id] ?? id) : id;
    if (typeof text === 'string') return fill(text, values, show);
    plurals ??= new Intl.PluralRules(language);
    return fill(text[plurals.select(Number(values.count))] ?? text.other, values, show);
  }

  function say(message: Message): string {
    return write(message.id, message.values);
  }

  return Object.assign((id: MessageId, values?: unknown) => write(id, values as Values | undefined), {
    language,
    say,
    named,
    reason: (reason: Reason) => write(`reason.${reason}.name`),
    range: ([first, last]: CodeRange) => (first === last ? first : write('range', { first, last })),
    number,
    percent,
    progress: (share: number) => percent(Math.floor(share * 100) / 100),
    time(time: string | number) {
      const date = new Date(time);
      const day = [date.getFullYear(), date.getMonth() + 1, date.getDate()].map(twoDigits).join('-');
      return `${day} ${[date.getHours(), date.getMinutes(), date.getSeconds()].map(twoDigits).join(':')}`;
    },
    duration(ms: number) {
      const seconds = Math.round(ms / 1000);
      return `${Math.floor(seconds / 3600)}:${twoDigits(Math.floor(seconds / 60) % 60)}:${twoDigits(seconds % 60)}`;
    },
  });
}
