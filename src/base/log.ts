/** The controller's log. It goes to standard output, and its latest lines are also kept in memory for the page. */

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { clip } from './text.ts';

export type Log = Record<'info' | 'warn' | 'error', (message: string, fields?: object) => void>;

/** If nobody reads standard output, lines beyond this size are dropped. The controller never waits for its log. */
const MAX_BUFFERED_BYTES = 1_000_000;

const MAX_KEPT_LINES = 300;
const MAX_KEPT_LENGTH = 1000;

export interface LogLine {
  time: number;
  level: keyof Log;
  message: string;
}

let kept: LogLine[] | undefined;

/**
 * Reads the lines that the last run left, and arranges to leave this run's at exit. They are kept in systemd's runtime
 * folder, which is in memory and outlasts a restart, so the page can show why the controller restarted.
 */
function linesOfLastRun(): LogLine[] {
  const folder = process.env.RUNTIME_DIRECTORY;
  if (!folder) return [];
  const path = join(folder, 'log.json');
  process.on('exit', () => {
    try {
      writeFileSync(path, JSON.stringify(kept), { mode: 0o600 });
    } catch {
      // Only the page misses these lines. The system's log still has them.
    }
  });
  try {
    return [...JSON.parse(readFileSync(path, 'utf8'))];
  } catch {
    return [];
  }
}

/** The latest lines, for the page. The oldest comes first. */
export function recentLog(): LogLine[] {
  kept ??= linesOfLastRun();
  return kept;
}

export function keepInLog(level: keyof Log, message: string): void {
  const lines = recentLog();
  if (lines.push({ time: Date.now(), level, message: clip(message, MAX_KEPT_LENGTH) }) > MAX_KEPT_LINES)
    lines.shift();
}

/** Adds the simple fields to a line for the page, because an event is logged with only its type as the message. */
function withFields(message: string, fields: object): string {
  const plain = Object.entries(fields).filter(
    ([key, value]) => key !== 'type' && value !== undefined && typeof value !== 'object',
  );
  return [message, ...plain.map(([key, value]) => `${key}=${value}`)].join(' ');
}

/** Opens a log that writes one JSON object on each line. With `isSecret`, its lines are not kept for the page. */
export async function openLog({ isSecret = false } = {}): Promise<Log> {
  const { default: pino } = await import('pino');
  const destination = pino.destination({ sync: false, maxLength: MAX_BUFFERED_BYTES });
  // A full disk must not end the controller.
  destination.on('error', () => {});
  const logger = pino(
    { base: null, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
    destination,
  );
  const writerFor =
    (level: keyof Log): Log['info'] =>
    (message, fields = {}) => {
      logger[level](fields, '%s', message);
      if (!isSecret) keepInLog(level, level === 'info' ? withFields(message, fields) : message);
    };
  recentLog();
  return { info: writerFor('info'), warn: writerFor('warn'), error: writerFor('error') };
}
