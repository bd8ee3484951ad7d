/** A line's topics, and their names on the broker. */

export const DEFAULT_PREFIX = 'rollcall';

/** Whether each of the line's outgoing topics is retained. */
export const topics = {
  availability: true,
  state: true,
  health: true,
  event: false,
  response: false,
} as const;
export type Topic = keyof typeof topics;

/** What every topic of a line begins with, such as `rollcall/line-1/`. */
export function rootOf(line: string, prefix = DEFAULT_PREFIX): string {
  return `${prefix}/${line}/`;
}
