/** What each read does to the position on the web. The chart decides which of these rules applies. */
import { codeAt, formatCode } from './codes.ts';
import { type Context, chain, currentJob, placed, type Step, unwound } from './context.ts';
import { causeOf, defect, openDefects, resolve } from './defects.ts';
import { checkGrade } from './inspection.ts';
import { placeOf } from './job.ts';
import type { Span } from './places.ts';
import type { Cause } from './reasons.ts';
import { distanceAhead, findOf, leapBack, retraceSteps } from './retrace.ts';
import { addDuplicate, addSlack, addStray, mendBefore } from './roll.ts';
import { badSticker } from './roll-rules.ts';
import { changeRoll, findRoll, rollsOf } from './shelf.ts';
import type { Sticker } from './sticker.ts';
import { hasRead, settleSpan, unread } from './track.ts';
import {
  append,
  behindOf,
  currentOf,
  edit,
  emptied,
  forwards,
  lengthOf,
  type Stretch,
  split,
  trailOf,
  wind,
  windToEnd,
} from './trail.ts';
import { countedPlace, isCounted, isSupplied } from './whereabouts.ts';

export function stretchOf(
  context: Context,
  sticker: Sticker,
  roll: number | null,
  mark: Stretch['mark'],
): Stretch {
  const { kind, number, scan, code } = sticker;
  const step = kind === 'enumerated' ? (findRoll(context, roll)?.job ?? context.job).step : 1;
  const stretch: Stretch = { kind, number, step, length: 1, scan, roll, mark };
  if (kind === 'bad') stretch.code = code;
  return stretch;
}

/** Puts a new sticker on the trail, once it has been judged. */
export function follow(context: Context, sticker: Sticker): Partial<Context> {
  const { roll, faulted } = context;
  const reason = faulted?.scan === sticker.scan ? faulted.reason : null;
  const isExtra =
    sticker.kind === 'bad' || reason === 'duplicate' || (sticker.kind === 'enumerated' && !roll);
  const mark = isExtra ? 'extra' : reason ? 'faulty' : 'sound';
  return {
    trail: append(context.trail, stretchOf(context, sticker, roll?.id ?? null, mark)),
    winding: unwound,
  };
}

/** The code of the next sticker that must be read again, if the web has been wound back. */
export function expectedAhead(context: Context): string | null {
  for (const recorded of forwards(context.trail.ahead)) {
    const roll = findRoll(context, recorded.roll);
    if (roll && isCounted(context, recorded)) return formatCode(roll.job, 'enumerated', recorded.number);
  }
  return null;
}

function moved(context: Context, steps: number): Step {
  const { trail, winding, isStanding } = context;
  const scan = currentOf(trail)?.scan || null;
  // Rocking reads the furthest sticker once each way. After the way forward, one more read is its twin.
  const isShortOfEnd = steps < 0 || (steps === 0 && !winding.isLoose);
  return {
    set: {
      winding: {
        moves: winding.moves + Math.abs(Math.sign(steps)),
        direction: steps === 0 ? 0 : steps > 0 ? 1 : -1,
        isLoose: isStanding && (lengthOf(trail.ahead) > 0 || isShortOfEnd),
        earliest: scan === null ? winding.earliest : Math.min(scan, winding.earliest ?? scan),
        outside: 0,
        shown: null,
      },
    },
  };
}

/**
 * A gap whose stickers have all been found is closed, once a sticker from before it has been read too. Until then,
 * the reads may have been of new stickers that merely lie in that order.
 */
function closeFound(context: Context): Step {
  const { earliest } = context.winding;
  const closable = openDefects(context).filter(
    ({ defect: { isFound, reason, scan = 0 } }) =>
      isFound && (reason === 'gap' || reason === 'no-read') && earliest !== null && earliest < scan,
  );
  return chain(
    context,
    ...closable.map(
      ({ roll, defect }) =>
        (now: Context) =>
          resolve(now, roll.id, [defect], 'found'),
    ),
  );
}

export function retrace(context: Context, sticker: Sticker): Step {
  const steps = retraceSteps(context, sticker) ?? -(leapBack(context, sticker) ?? 0);
  const trail = wind(context.trail, steps);
  return chain(
    context,
    { set: { trail } },
    (now) => moved(now, steps),
    placed('retraced', currentOf(trail)?.roll ?? null),
    closeFound,
  );
}

/** A read that says nothing about the position. */
export function passOver(context: Context): Step {
  return placed('retraced', currentOf(context.trail)?.roll ?? null);
}

export function stayOutside(context: Context): Step {
  const { winding, isStanding } = context;
  // As many reads are passed over on the way back in as on the way out.
  const outside = winding.outside + (isStanding ? 1 : -1);
  return { ...placed('retraced', null), set: { winding: { ...winding, outside, isLoose: true } } };
}

export function countFound(context: Context, sticker: Sticker): Step {
  const find = findOf(context, sticker);
  if (find === null) return {};
  const { roll, place, isBehind } = find;
  const isAstray = isBehind && !context.isStanding;
  const graded = (now: Context): Step => checkGrade(now, findRoll(now, roll.id) ?? null, sticker);
  const isFaulty = isAstray || graded(context).notices !== undefined;
  const found = {
    ...stretchOf(context, sticker, roll.id, isFaulty ? 'faulty' : 'sound'),
    ...(!isFaulty && { scan: 0 }),
  };
  return chain(
    context,
    { set: { trail: append(isBehind && !isAstray ? wind(context.trail, -1) : context.trail, found) } },
    changeRoll(roll.id, (one) =>
      mendBefore(one, place + 1, (track) => settleSpan(one.job, track, place, place + 1)),
    ),
    (now) =>
      changeRoll(roll.id, (one) => ({
        ...one,
        open: one.open.map((open) =>
          isSupplied(context, now, roll.id, open) ? { ...open, isFound: true } : open,
        ),
      }))(now),
    (now) => moved(now, isBehind && !isAstray ? -1 : 1),
    placed('found', roll.id),
    (now) =>
      isAstray ? defect(now, findRoll(now, roll.id) ?? null, causeOf('out-of-order', sticker, null)) : {},
    graded,
    closeFound,
  );
}

const ON_SECOND_PASS = 'It was not like this before the web was wound back.';

/** The next `count` stickers have passed unread on the second pass, so they no longer count. */
function skip(context: Context, sticker: Sticker, count: number): Step {
  const [passed, ahead] = split(context.trail.ahead, count);
  const current = currentOf(context.trail);
  const lost = rollsOf(context).flatMap((roll) => {
    const spans = passed.flatMap((stretch): Span[] => {
      const place = countedPlace(roll, stretch);
      return place < 0 ? [] : [[place, place + stretch.length]];
    });
    return spans.length > 0 ? [{ roll, spans }] : [];
  });
  const isLost = (stretch: Stretch): boolean => isCounted(context, stretch);
  // A wrong sticker that has just stopped the line may have stood in the place of one.
  const isExcused =
    current?.mark === 'extra' && current.scan === sticker.scan - 1 && lengthOf(passed.filter(isLost)) === 1;
  const marker: Stretch = { ...stretchOf(context, sticker, null, 'faulty'), length: 0 };
  const left = passed.flatMap((stretch) => (isLost(stretch) ? emptied(stretch) : [stretch]));

  return chain(
    context,
    { set: { trail: trailOf([...behindOf(context.trail), ...left, marker], ahead) } },
    ...lost.flatMap(({ roll: { id, job }, spans }) => {
      const first = codeAt(job, Math.min(...spans.map(([start]) => start)));
      const last = codeAt(job, Math.max(...spans.map(([, end]) => end)) - 1);
      const cause: Cause = {
        ...causeOf('gap', sticker, first),
        range: [first, last],
        detail: ON_SECOND_PASS,
      };
      return [
        changeRoll(id, (roll) => ({
          ...roll,
          track: spans.reduce((track, [start, end]) => unread(job, track, start, end), roll.track),
          rival: null,
        })),
        (now: Context) => (isExcused ? {} : defect(now, findRoll(now, id) ?? null, cause)),
      ];
    }),
  );
}

export function rejectSkip(context: Context, sticker: Sticker): Step {
  return chain(
    context,
    skip(context, sticker, (distanceAhead(context, sticker) ?? 1) - 1),
    (now) => ({ set: { trail: wind(now.trail, 1) } }),
    (now) => moved(now, 1),
    passOver,
  );
}

/** One read that looked like a step back, and then a new sticker: the web went on, and that one was a duplicate. */
function rejectFalseTurn(context: Context, sticker: Sticker, twin: Stretch): Step {
  const roll = findRoll(context, twin.roll) ?? null;
  const place = countedPlace(roll ?? undefined, twin);
  const scan = sticker.scan - 1;
  const code =
    twin.kind === 'bad'
      ? (twin.code ?? '')
      : formatCode(roll?.job ?? currentJob(context), twin.kind, twin.number);
  const trail = append(windToEnd(context.trail), { ...twin, scan, mark: 'extra' });
  return chain(context, { set: { trail } }, (now) =>
    defect(now, roll && place >= 0 ? addDuplicate(roll, place) : roll, {
      reason: twin.kind === 'bad' ? 'bad-code' : 'duplicate',
      scan,
      code,
    }),
  );
}

/** Moves to the furthest sticker read, so that the next one can be judged as new. */
export function passTheEnd(context: Context, sticker: Sticker): Step {
  const { trail, winding } = context;
  const current = currentOf(trail);
  if (!trail.ahead.some((stretch) => isCounted(context, stretch)))
    return { set: { trail: windToEnd(trail) } };
  const isFalseTurn =
    winding.moves === 1 && current !== undefined && current.scan > 0 && current.mark !== 'extra';
  if (isFalseTurn) return rejectFalseTurn(context, sticker, current);
  return chain(context, skip(context, sticker, lengthOf(trail.ahead)), (now) => ({
    set: { trail: windToEnd(now.trail) },
  }));
}

/** A sticker amid the recorded ones that was not there before. */
export function rejectIntruder(context: Context, sticker: Sticker): Step {
  const id =
    currentOf(context.trail)?.roll ?? context.trail.ahead.find((stretch) => stretch.roll !== null)?.roll;
  const roll = findRoll(context, id) ?? null;
  const expected = expectedAhead(context);
  const place = roll && sticker.kind === 'enumerated' ? placeOf(roll.job, sticker.number) : -1;
  const isTwin = roll !== null && place >= 0 && hasRead(roll.job, roll.track, place);
  const cause = {
    ...causeOf(isTwin ? 'duplicate' : 'out-of-order', sticker, expected),
    detail: ON_SECOND_PASS,
  };
  // It lies far from where the run stands, so it excuses no place there.
  const noted = roll && (isTwin ? addDuplicate(roll, place) : addSlack(addStray(roll, sticker.code), -1));
  return chain(
    context,
    sticker.kind === 'bad' ? badSticker(context, roll, sticker, expected) : defect(context, noted, cause),
    { set: { trail: append(context.trail, stretchOf(context, sticker, roll?.id ?? null, 'extra')) } },
    {
      set: { winding: { ...context.winding, moves: context.winding.moves + 1, isLoose: false, shown: null } },
    },
  );
}

/** The second pass is over. A replacement that it has not shown is no longer awaited. */
export function endWinding({ trail }: Context): Step {
  return { set: { trail: windToEnd(trail), winding: unwound, replacing: null } };
}

/** Takes a defect's own sticker off the trail. */
export function without(stretch: Stretch): (context: Context) => Step {
  return ({ trail }) => ({
    set: {
      trail: edit(trail, (all) =>
        all.flatMap((one) => (one.scan === stretch.scan && one.length > 0 ? emptied(one) : [one])),
      ),
    },
  });
}
