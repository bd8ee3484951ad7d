import { message } from '../../../machines/message.ts';
import { UserError } from '../../base/errors.ts';
import { forEachLine, type Lines } from '../../base/files/lines.ts';
import type { Scan } from '../../codes/scan.ts';
import {
  isRecordingLine,
  type RecordingOptions,
  RecordingPlayer,
} from '../../devices/scanner/hid/recording.ts';

/**
 * Whether a file is a recording. `hid-recorder` begins with many lines of comments, so the first line after them
 * decides.
 */
export function isRecording({ sample }: Lines): boolean {
  return isRecordingLine(sample.find((line) => /^\s*[^#\s]/.test(line))?.trim() ?? '');
}

export async function readRecording(
  lines: Lines,
  options: RecordingOptions,
  onScan: (scan: Scan) => void,
): Promise<void> {
  const player = new RecordingPlayer(options, onScan);
  await forEachLine(lines, (line) => player.line(line.trim()));
  if (player.isEmpty) throw new UserError(message('recording.empty', { file: lines.name }));
  player.end();
}
