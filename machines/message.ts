/**
 * A cause, a refusal or an error travels as a message: an id and some values. It becomes a sentence only when it
 * reaches a person, in that person's language. The sentences are in `src/locales`.
 */

/**
 * The English text of every id. `src/locales/en/index.ts` adds them to this interface, so that the compiler checks each
 * id and each placeholder, although `machines` imports no text.
 */
// biome-ignore lint/suspicious/noEmptyInterface: Only an interface can be added to from another file.
export interface Texts {}

export type MessageId = keyof Texts;

/** A value may be another message, or several. Text that was scanned or typed is only ever a value. */
export type Value = string | number | null | undefined | Message | readonly Message[];
export type Values = Readonly<Record<string, Value>>;

export interface Message {
  id: MessageId;
  values?: Values;
}

/** The name in `{count}` or `{count:number}`. Braces with a space in them are ordinary text. */
type NameOf<Placeholder> = Placeholder extends `${string} ${string}` | ''
  ? never
  : Placeholder extends `${infer Name}:${string}`
    ? Name
    : Placeholder;

type NamesIn<Text> = Text extends `${string}{${infer Placeholder}}${infer Rest}`
  ? NameOf<Placeholder> | NamesIn<Rest>
  : never;

type WithoutOptionalParts<Text> = Text extends `${infer Before}[${string}]${infer After}`
  ? `${Before}${WithoutOptionalParts<After>}`
  : Text;

/** A text with plural forms is an object that has one string for each form. */
type FormsOf<Text> = Text extends string ? Text : Text[keyof Text];

type ValuesOfText<Text> = Record<NamesIn<WithoutOptionalParts<FormsOf<Text>>>, Value> &
  Partial<Record<NamesIn<FormsOf<Text>>, Value>> &
  ([Text] extends [string] ? unknown : { count: number });

/** What must follow the id in a call: nothing if the text has no placeholder, and otherwise its values. */
export type ValuesFor<Id extends MessageId> = keyof ValuesOfText<Texts[Id]> extends never
  ? []
  : object extends ValuesOfText<Texts[Id]>
    ? [values?: ValuesOfText<Texts[Id]>]
    : [values: ValuesOfText<Texts[Id]>];

/** The ids of texts that need no values, such as labels. */
export type LabelId = { [Id in MessageId]: [] extends ValuesFor<Id> ? Id : never }[MessageId];

export function message<Id extends MessageId>(id: Id, ...[values]: ValuesFor<Id>): Message {
  return values === undefined ? { id } : { id, values: values as Values };
}

/** Wraps text that Rollcall did not write, such as a library's or the operating system's error. It is never translated. */
export function verbatim(text: string): Message {
  return message('verbatim', { text });
}

/** Tells a refusal from a result, for functions that return one or the other. */
export function isMessage(value: unknown): value is Message {
  return typeof value === 'object' && value !== null && 'id' in value && typeof value.id === 'string';
}
