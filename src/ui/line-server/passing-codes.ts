/** Keeps the codes of a running line off the live view, which anybody may watch. */
import type { View } from './view.ts';

const HIDDEN = '•••';

const hidden = (code: string | null): string | null => code && HIDDEN;

/**
 * Somebody who watched the view could otherwise collect five valid codes a second. A stopped line shows its codes, because
 * the operator needs them to find the defect.
 */
export function withoutPassingCodes(view: View): View {
  const { state } = view;
  if (state.stop !== null) return view;
  const { last, expected, lanes, order } = state;
  return {
    ...view,
    state: {
      ...state,
      last: hidden(last),
      expected: hidden(expected),
      ...(lanes && { lanes: lanes.map((lane) => ({ ...lane, expected: hidden(lane.expected) })) }),
      order: order && { ...order, next: hidden(order.next) },
    },
  };
}
