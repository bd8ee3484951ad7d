import type { Cause, CodeRange, Reason } from '../../machines/reasons.ts';
import { printable } from '../text.ts';

interface Wording {
  /** What happened. */
  message: (cause: Shown) => string;
  /** What the worker does about it. */
  remedy: (cause: Shown) => string;
}

/** A cause with every part ready to be printed; a part that it lacks is empty. */
interface Shown {
  code: string;
  expected: string;
  range: string;
  rule: string;
  /** " where NN0003 was due" */
  instead: string;
}

const wordings = {
  'quality-control': {
    message: () => 'A quality-control block has come.',
    remedy: ({ range }) => `Take ${range} to quality control, then resume.`,
  },
  gap: {
    message: ({ code, instead }) => `Read ${code}${instead}.`,
    remedy: ({ code, range }) => `Wind back to ${code} and look for ${range}.`,
  },
  duplicate: {
    message: ({ code, instead }) => `Read ${code} a second time${instead}.`,
    remedy: ({ code, expected }) =>
      `Wind back to the second ${code} and remove it${expected && `. Check that ${expected} is there`}.`,
  },
  'out-of-order': {
    message: ({ code, instead }) => `Read ${code} out of order${instead}.`,
    remedy: ({ code }) => `Wind back to ${code}, and move it to its place or remove it.`,
  },
  'bad-code': {
    message: ({ code, instead }) => `Read "${code}"${instead}.`,
    remedy: () => 'Wind back to that sticker, and replace it if it is misprinted or damaged.',
  },
  'no-read': {
    message: ({ instead }) => `A sticker passed unread${instead}.`,
    remedy: () => "Wind back to that sticker and check its print. If it is good, clean the scanner's window.",
  },
  'low-quality': {
    message: ({ code }) => `${code} is not printed well enough.`,
    remedy: ({ code }) => `Wind back to ${code} and replace it. If more follow, have the printer checked.`,
  },
  'no-roll': {
    message: ({ code }) => `Read ${code}, but no new-roll sticker came before it.`,
    remedy: () =>
      'Wind back to the start of the roll and look for its new-roll sticker. If it is torn off, use "start-roll".',
  },
  'short-roll': {
    message: ({ code, instead }) =>
      code ? `The roll ended early: read ${code}${instead}.` : `The roll was closed${instead}.`,
    remedy: ({ range }) => `Set the roll aside. It lacks ${range}.`,
  },
  'long-roll': {
    message: ({ code }) => `Read ${code} after the last sticker of the roll.`,
    remedy: ({ code }) =>
      `Cut off ${code} and the numbered stickers after it, or have the job's count checked.`,
  },
  'broken-quality-block': {
    message: ({ code, instead }) => `The quality-control block is not in order: read ${code}${instead}.`,
    remedy: ({ range }) => `Take what there is of ${range} to quality control, and tell them.`,
  },
  'no-end-marker': {
    message: ({ code }) => `The roll has no end-of-roll sticker${code && `: read ${code} instead`}.`,
    remedy: () => 'Set the roll aside for quality control.',
  },
  'misplaced-quality-block': {
    message: ({ code }) => `Read ${code} inside the run, and this job has its blocks between rolls.`,
    remedy: () => 'Take the block out of the roll, and tell quality control.',
  },
  'quality-failed': {
    message: () => 'Quality control has failed a block.',
    remedy: () => 'Set its roll aside, and ask quality control before you go on.',
  },
  rule: {
    message: ({ rule }) => `Rule ${rule}:`,
    remedy: () => 'Do what the site asks for this rule.',
  },
  'end-of-roll': { message: () => 'The roll is finished.', remedy: () => 'Change the roll, then resume.' },
  startup: {
    message: ({ code }) =>
      `The controller holds the line whenever it starts or stops.${code && ` The last sticker on record is ${code}.`}`,
    remedy: ({ code, expected }) =>
      code
        ? `If the web has moved on, wind back to ${code}, so that ${expected || 'the sticker after it'} is read next. Then resume.`
        : 'Check that the machine is ready, then resume.',
  },
  operator: { message: () => 'The line was stopped by request.', remedy: () => 'Resume when ready.' },
  'scanner-lost': {
    message: () => 'The scanner is not connected.',
    remedy: () => "Check the scanner's cable and power. Resume when it is back.",
  },
  'scanner-silent': {
    message: () => 'The machine is running, but nothing is being read.',
    remedy: ({ expected }) =>
      `Check the scanner's window and aim, then wind back${expected && ` to ${expected}`}.`,
  },
  storage: {
    message: () => 'The record cannot be kept.',
    remedy: () => 'Call the technician.',
  },
} satisfies Record<Reason, Wording>;

export function formatRange([first, last]: CodeRange): string {
  return first === last ? first : `${first} to ${last}`;
}

/** A cause as people and other systems are told it. */
export type ExplainedCause = Omit<Cause, 'detail'> & { message: string; remedy: string };

export function explain({ detail, ...cause }: Cause): ExplainedCause {
  const { expected = '' } = cause;
  const shown: Shown = {
    code: printable(cause.code ?? ''),
    expected,
    rule: cause.rule ?? '',
    range: cause.range ? formatRange(cause.range) : '',
    instead: expected && ` where ${expected} was due`,
  };
  const wording: Wording = wordings[cause.reason];
  const message = wording.message(shown) + (detail ? ` ${printable(detail)}` : '');
  return { ...cause, message, remedy: wording.remedy(shown) };
}
