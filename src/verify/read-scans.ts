import { UserError } from '../errors.ts';
import { isRecordingLine, type RecordingOptions, RecordingPlayer } from '../scanner/hid/recording.ts';
import { MAX_CODE_LENGTH, type Scan, TOO_LONG } from '../scanner/scan.ts';
import { nameOf, readLines } from './lines.ts';

/** `hid-recorder` opens with the descriptor spelled out in comments, one item a line. */
const MAX_LEADING_COMMENTS = 5000;

type Kind = 'log' | 'recording';

/** Streams the scans of a file. Unless `kind` says, its first line that is no comment shows which it is. */
export async function readScans(
  path: string,
  options: RecordingOptions,
  onScan: (scan: Scan) => void,
  kind?: Kind,
): Promise<void> {
  const player = new RecordingPlayer(options, onScan);
  const undecided: string[] = [];
  const logLine = (text: string): void =>
    onScan(
      text.length > MAX_CODE_LENGTH ? { text: text.slice(0, MAX_CODE_LENGTH), problem: TOO_LONG } : { text },
    );

  function decide(found: Kind): void {
    kind = found;
    // A log has no comments: there, these lines are bad codes.
    if (found === 'log') undecided.forEach(logLine);
  }

  await readLines(path, (line) => {
    if (line === '') return;
    if (kind === undefined) {
      if (line.startsWith('#') && undecided.length < MAX_LEADING_COMMENTS) return void undecided.push(line);
      decide(isRecordingLine(line) ? 'recording' : 'log');
    }
    if (kind === 'log') logLine(line);
    else player.line(line);
  });
  if (kind === undefined) decide('log');
  if (kind === 'recording' && player.isEmpty)
    throw new UserError(`${nameOf(path)}: the recording has no R: or E: line.`);
  player.end();
}
