/** A row of markers applies to every lane, however many of its markers were read. */
import type { Sticker } from '../job/sticker.ts';
import type { Context } from '../roll/context.ts';
import { rollsOf } from '../roll/recent-rolls.ts';
import { stretchesOf } from '../roll/web-order.ts';
import { rollBeside } from './line-context.ts';

/**
 * If the row has been read before, each lane gets the marker that it had then, so that a forward pass recognises its
 * roll.
 */
function asOnRecord(lanes: readonly Context[], markers: readonly Sticker[], like: Sticker): Sticker[] | null {
  const rolls = lanes.flatMap(rollsOf);
  const known = markers.flatMap(({ code }) => rolls.findLast(({ marker }) => marker === code) ?? []);
  const [one] = known;
  if (one === undefined || 2 * known.length < markers.length) return null;
  return lanes.map((lane) => {
    const roll = rollBeside(lane, one);
    const stretch = stretchesOf(lane.webOrder).findLast(
      ({ kind, roll: id }) => kind === 'newRoll' && id === roll?.id,
    );
    const code = roll?.marker ?? '';
    return (
      markers.find((marker) => marker.code === code) ?? {
        ...like,
        code,
        number: stretch?.number ?? like.number,
      }
    );
  });
}

/**
 * Returns a marker for each lane, or null if most of the row's good codes are not markers. Markers with different
 * numbers go to the lanes in ascending order. A lane that is left without one gets a marker with an empty code.
 */
export function shareMarkers(lanes: readonly Context[], codes: readonly Sticker[]): Sticker[] | null {
  const good = codes.filter(({ kind }) => kind !== 'bad');
  const markers = (['newRoll', 'endRoll'] as const)
    .map((wanted) => good.filter(({ kind }) => kind === wanted))
    .find(({ length }) => 2 * length > good.length)
    ?.sort((one, other) => one.number - other.number);
  const [lowest, highest] = [markers?.[0], markers?.at(-1)];
  if (!markers || !lowest || !highest) return null;
  const again = lowest.kind === 'newRoll' ? asOnRecord(lanes, markers, lowest) : null;
  if (again && markers.length < lanes.length) return again;
  if (
    again?.every(({ code }) => code !== '') &&
    markers.every((marker) => again.some(({ code }) => code === marker.code))
  )
    return again;
  if (lowest.number === highest.number) return lanes.map((_, at) => markers[at] ?? lowest);
  const isCounted = markers.length < lanes.length && highest.number - lowest.number < lanes.length;
  return lanes.map(
    (_, at) =>
      (isCounted ? markers.find(({ number }) => number === lowest.number + at) : markers[at]) ?? {
        ...lowest,
        code: '',
      },
  );
}
