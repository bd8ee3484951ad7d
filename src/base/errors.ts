import { type Message, type MessageId, message } from '../../machines/message.ts';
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

/**
 * The patterns are tried on an error's code and its text. The text is needed because the serial port's library gives no
 * code, and because an error loses its code on the way from another thread.
 */
const systemErrors: [RegExp, Extract<MessageId, `systemError.${string}`>][] = [
  [/\bECONNREFUSED\b/, 'systemError.refused'],
  [/\bETIMEDOUT\b|\b(connack|Keepalive) timeout/, 'systemError.timedOut'],
  [/\bE(HOST|NET)(UNREACH|DOWN)\b/, 'systemError.unreachable'],
  [/\b(ENOTFOUND|EAI_AGAIN)\b/, 'systemError.unknownName'],
  [/\b(ECONNRESET|EPIPE)\b/, 'systemError.cutOff'],
  [/\bEADDRINUSE\b/, 'systemError.portInUse'],
  [/\bEADDRNOTAVAIL\b/, 'systemError.foreignAddress'],
  [/Connection refused: (Not authorized|Bad user ?name or password)/i, 'systemError.notSignedIn'],
  [/^\w*(CERT_|CERTIFICATE|UNABLE_TO_(GET_ISSUER|VERIFY))/, 'systemError.certificate'],
  [/\b(ENOENT|ENODEV|ENXIO)\b|No such (file|device)/, 'systemError.missing'],
  [/\b(EACCES|EPERM)\b|Permission denied/, 'systemError.forbidden'],
  [/\bEBUSY\b|resource busy|Cannot lock port/, 'systemError.busy'],
  [/\b(ENOSPC|EDQUOT|SQLITE_FULL)\b/, 'systemError.diskFull'],
  [/\bEROFS\b/, 'systemError.readOnly'],
  [/\b(EIO\b|SQLITE_IOERR)|Input\/output error/, 'systemError.inputOutput'],
];

/**
 * What went wrong, as a message. For a library's error, its English is the error's own text, while the page has a
 * sentence for each common kind.
 */
export function problemOf(error: unknown): Message {
  if (error instanceof ExplainedError) return error.problem;
  const text = messageOf(error);
  const clues = `${codeOf(error) ?? ''} ${text}`;
  return message(systemErrors.find(([pattern]) => pattern.test(clues))?.[1] ?? 'systemError.other', { text });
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
