/** The verdict as a report or a label shows it. */
import type { RollSummary } from '../../../../machines/ledger/verdict.ts';
import type { LabelId } from '../../../../machines/message.ts';
import type { Words } from '../../../locales/words.ts';
import { type Headline, headlineFor } from '../roll-entry.ts';
import { WARNING } from './layout.ts';

const [RED, GREY] = ['#b42318', '#475467'];

const headlines = {
  pass: ['status.pass', '#067647'],
  reworked: ['status.reworked', '#175cd3'],
  fail: ['status.fail', RED],
  scrapped: ['status.scrapped', RED],
  open: ['status.open', GREY],
  awaitingQc: ['awaitingQc', WARNING.colour],
  onHold: ['onHold', RED],
  takenOff: ['takenOff', GREY],
} satisfies Record<Headline, [text: LabelId, colour: string]>;

export function headlineOf(
  t: Words,
  roll: Pick<RollSummary, 'status' | 'awaitingQuality' | 'holds' | 'isTakenOff'>,
): { text: string; colour: string } {
  const [text, colour] = headlines[headlineFor(roll)];
  return { text: t(text), colour };
}
