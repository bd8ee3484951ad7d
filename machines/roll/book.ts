/** What is done after each event that may have changed a roll. */
import { shareDefects } from './between.ts';
import { enterRolls } from './booking.ts';
import { withdrawClashes } from './clashes.ts';
import { type Context, chain, type Step } from './context.ts';
import { amending } from './recent-rolls.ts';

/** Enters the rolls into the ledger, and passes on to each roll what the changes of the others mean for it. */
export function book(context: Context): Step {
  return chain(
    context,
    enterRolls,
    (now) => amending(now, chain(now, withdrawClashes, shareDefects)),
    enterRolls,
  );
}
