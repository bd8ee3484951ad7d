/**
 * Writes what happened in a shift in the notation of test/support/play.ts: `|` is a standstill, `>` a resume and `!` the
 * Stop button. The rest is commentary. What happened physically is in square brackets, and what the line answered is in
 * braces. `restart` is a kill. A code of a list is written as its row, and the codes of a row of lanes in ascending order.
 */

import { listed } from './jobs.ts';

const rowInList = new Map(listed.map((text, index) => [text, String(index + 1)]));

export function short(text) {
  if (text === null) return 'blank';
  if (text.includes(','))
    return text
      .split(',')
      .map(short)
      .sort((one, other) => one - other)
      .join();
  if (text.includes('?')) return text;
  return rowInList.get(text) ?? text.replace(/^NN0*(?=\d)/, '').replace(/^(XX|EE)0*/, '$1');
}

const numbersIn = (word) =>
  /^(ZZ)?\d+([, ](ZZ)?\d+)*$/.test(word ?? '') ? word.match(/\d+/g).map(Number) : [];

/** Writes 4 5 6 7 as 4-7, and any other even run, such as 2 4 6 8 10 12, as 2 4 .. 12. */
function withRanges(single) {
  const words = [];
  for (const [index, word] of single.entries()) {
    // The copies of a number are kept together, so that 1 1 2 2 3 3 is an even run too.
    if (word === single[index - 1] && numbersIn(word).length > 0) words.push(`${words.pop()} ${word}`);
    else words.push(word);
  }
  const stepAt = (index) => {
    const [here, next] = [numbersIn(words[index]), numbersIn(words[index + 1])];
    const steps = new Set(here.map((number, lane) => next[lane] - number));
    return steps.size === 1 && here.length === next.length ? [...steps][0] : 0;
  };
  const out = [];
  for (let from = 0, to = 0; from < words.length; from = ++to) {
    while (stepAt(from) !== 0 && stepAt(to) === stepAt(from)) to++;
    const isPlain = Math.abs(stepAt(from)) === 1 && /^\d+$/.test(words[from]);
    if (to - from < (isPlain ? 2 : 4)) to = from;
    if (to === from) out.push(words[from]);
    else
      out.push(isPlain ? `${words[from]}-${words[to]}` : `${words[from]} ${words[from + 1]} .. ${words[to]}`);
  }
  return out.join(' ');
}

export function reelStory({ role, isEarly, rows }) {
  const words = rows.filter(({ isOnWeb }) => isOnWeb).map(({ texts }) => texts.map(short).join());
  return `${isEarly ? 'early' : role} ${withRanges(words)}`;
}

function inputWord({ scan, standstill, restart, action, ...fields }) {
  if (scan) return short(scan);
  if (standstill) return '|';
  if (restart) return 'restart';
  const pairs = Object.entries(fields).map(([key, value]) => `${key}=${value}`);
  return { resume: '>', stop: '!' }[action] ?? `${action}(${pairs})`;
}

function eventWord({ type, reason, reel, roll, status, holds, isTakenOff }) {
  if (type === 'roll-opened') return `#${roll}`;
  if (status) return `#${roll} ${isTakenOff ? 'taken off' : status}${holds?.length ? ' on hold' : ''}`;
  const isCause = ['stop', 'hold', 'fault'].includes(type) && !['operator', 'startup'].includes(reason);
  return isCause ? `${reason}${reel ? ` reel ${reel}` : ''}` : [];
}

export function story(log) {
  return withRanges(
    log.flatMap(({ note, input, error, events }) => {
      if (note) return `[${note}]`;
      const answers = [...new Set(events.flatMap(eventWord)), ...(error ? [`refused: ${error}`] : [])];
      return [inputWord(input), ...(answers.length > 0 ? [`{${answers.join(', ')}}`] : [])];
    }),
  );
}
