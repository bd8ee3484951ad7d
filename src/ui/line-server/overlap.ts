import type { Person } from './view.ts';

/**
 * Whether a person may start an order whose numbers are on earlier rolls. That puts rolls on hold until one of them is
 * scrapped, so it is left to those who may scrap a roll.
 */
export function mayOverlap({ may }: Pick<Person, 'may'>): boolean {
  return may.includes('scrap-roll');
}
