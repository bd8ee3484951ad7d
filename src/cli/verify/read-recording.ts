import { UserError } from '../../base/errors.ts';
import { forEachLine, type Lines } from '../../base/files/lines.ts';
import type { Scan } from '../../codes/scan.ts';
import {
  isRecordingLine,
  type RecordingOptions,
  RecordingPlayer,
} from '../../devices/scanner/hid/recording.ts';

/** `hid-recorder` opens with the descriptor spelled out in comments, so the first other line tells. */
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
  if (player.isEmpty) throw new UserError(`${lines.name}: the recording has no R: or E: line.`);
  player.end();
}
