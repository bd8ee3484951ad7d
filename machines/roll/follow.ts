/** Adds each sticker to the web order, once it has been judged. */
import type { Sticker } from '../job/sticker.ts';
import type { Context } from './context.ts';
import { faultOf } from './defects.ts';
import { findRoll } from './recent-rolls.ts';
import { append, type Stretch } from './web-order.ts';

export function stretchOf(
  context: Context,
  sticker: Sticker,
  roll: number | null,
  judgedAs: Stretch['judgedAs'],
): Stretch {
  const { kind, number, scan, code } = sticker;
  const job = findRoll(context, roll)?.job ?? context.job;
  const step = kind === 'enumerated' ? job.step : 1;
  const stretch: Stretch = { kind, number, step, length: 1, scan, roll, judgedAs };
  if (kind === 'bad') stretch.code = code;
  else if (kind === 'newRoll' && judgedAs === 'sound' && context.isAtRest) stretch.scan = 0;
  else if (kind === 'enumerated' && job.copies > 1) stretch.stride = job.copies;
  return stretch;
}

export function follow(context: Context, sticker: Sticker): Partial<Context> {
  const { roll } = context;
  const reason = faultOf(context, sticker);
  const isExtra =
    sticker.kind === 'bad' || reason === 'duplicate' || (sticker.kind === 'enumerated' && !roll);
  const judgedAs = isExtra ? 'extra' : reason ? 'faulty' : 'sound';
  return { webOrder: append(context.webOrder, stretchOf(context, sticker, roll?.id ?? null, judgedAs)) };
}
