/** Compares the elements of a GS1 code with those that its job, its order and its row in the list say it has. */

import { EXPIRY, elementsOf, hasElements, nameOfElement } from '../../../machines/job/elements.ts';
import { inCaseOf, type Job } from '../../../machines/job/job.ts';
import { type Message, message } from '../../../machines/message.ts';
import type { ListedLabel } from '../listed.ts';
import { plainAddress } from './digital-link.ts';
import { type Gs1Code, likeliestReading, SERIALS } from './elements.ts';

/** A stop names at most this many differences. */
const MOST_NAMED = 3;

/** Says that something on a label is not as it should be. An empty value is one that the label lacks. */
export function difference(name: Message, value: string | undefined, right: string): Message {
  return value ? message('label.differs', { name, value, right }) : message('label.lacks', { name, right });
}

/** In a GS1 date, the day 00 stands for the end of the month. Other systems write the last day in full. */
function isEndOfSameMonth(printed: string, full: string): boolean {
  const [year, month] = [2000 + Number(full.slice(0, 2)), Number(full.slice(2, 4))];
  const lastDay = new Date(Date.UTC(year, month, 0)).getUTCDate();
  return printed === `${full.slice(0, 4)}00` && Number(full.slice(4)) === lastDay;
}

const isSame = (job: Job, one = '', other = ''): boolean => inCaseOf(job, one) === inCaseOf(job, other);

function* fromJob({ values, link }: Gs1Code, job: Job): Generator<Message> {
  for (const [id, right] of Object.entries(elementsOf(job)))
    if (!isSame(job, values.get(id), right)) yield difference(nameOfElement(id), values.get(id), right);
  const address = job.gs1?.address && plainAddress(job.gs1.address);
  if (address && !isSame(job, link?.address, address))
    yield difference(message('label.address'), link?.address, address);
}

function* fromList(
  { values, link }: Gs1Code,
  job: Job,
  { whole, isPartial }: ListedLabel,
): Generator<Message> {
  const listed = likeliestReading(whole);
  const ofJob = elementsOf(job);
  for (const [id, right] of listed.values) {
    const value = values.get(id);
    const isLenient = isPartial && (value === undefined || (id === EXPIRY && isEndOfSameMonth(value, right)));
    // If the job demands the same value, `fromJob` has reported the difference already.
    const isCheckedByJob = isSame(job, ofJob[id], right);
    if (!isSame(job, value, right) && !isLenient && !isCheckedByJob)
      yield difference(nameOfElement(id), value, right);
  }
  // A row that has only a key and a serial number says nothing about the rest of its label.
  const isWholeLabel =
    !isPartial && [...listed.values.keys()].some((id) => ![...SERIALS, '01', '8006'].includes(id));
  for (const [id, value] of isWholeLabel ? values : [])
    if (!listed.values.has(id) && ofJob[id] === undefined && job.gs1?.elements?.[id] === undefined)
      yield message('label.surplus', { name: nameOfElement(id), value });
  const [address, right] = [link, listed.link].map((one) => one && one.address + one.rest);
  if (right && !isSame(job, address, right) && !(isPartial && !link))
    yield difference(message('label.address'), address, right);
}

/** Null if the code has all that it should. `data` is the text that `code` was read from. */
export function differencesOf(code: Gs1Code, data: string, job: Job, listed?: ListedLabel): Message | null {
  const isAsListed = !listed?.whole || listed.whole === data;
  if (isAsListed && !hasElements(job) && !job.gs1?.address) return null;
  const sentences = [...fromJob(code, job), ...(isAsListed ? [] : fromList(code, job, listed))];
  if (sentences.length <= 1) return sentences[0] ?? null;
  return message('sentences', { sentences: sentences.slice(0, MOST_NAMED) });
}
