import { type Message, message, verbatim } from '../../machines/message.ts';
import { english } from '../locales/english.ts';

/** An error that a person will read. `message` is its English sentence, and `problem` can be put into any language. */
export class ExplainedError extends Error {
  readonly problem: Message;

  constructor(problem: Message) {
    super(english.say(problem));
    this.problem = problem;
  }
}

/** A fault that the user can correct. Its message is complete, and is shown without a stack trace. */
export class UserError extends ExplainedError {}

/** Another controller is using the data folder. */
export class InUseError extends UserError {}

/** The disk, or the journal on it, has failed. */
export class StorageError extends ExplainedError {
  /** Trying again cannot help, and could do harm. */
  readonly isFinal: boolean;

  constructor(problem: Message, isFinal: boolean) {
    super(problem);
    this.isFinal = isFinal;
  }
}

/** What went wrong, as a message. The text of a library's error is passed on as it is. */
export function problemOf(error: unknown): Message {
  return error instanceof ExplainedError ? error.problem : verbatim(messageOf(error));
}

/** What went wrong, as an English sentence for a log or a terminal. */
export function messageOf(error: unknown): string {
  // A failed connection to a name with several addresses has no message of its own.
  if (error instanceof AggregateError && error.errors.length > 0) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

const fileProblems: Record<string, Message> = {
  ENOENT: message('file.missing'),
  EISDIR: message('file.isFolder'),
  EACCES: message('file.forbidden'),
};

export function unreadable(file: string, error: unknown): UserError {
  const problem = fileProblems[codeOf(error) ?? ''] ?? problemOf(error);
  return new UserError(message('file.unreadable', { file, problem }));
}
