import { defaultFraming } from '../scanner/assembler.ts';
import type { RecordingOptions } from '../scanner/hid/recording.ts';
import type { Scan } from '../scanner/scan.ts';
import { clip, printable } from '../text.ts';
import { readScans } from '../verify/read-scans.ts';

/** Parts the fields of a GS1 code, and does nothing to a terminal. */
const GS = '\x1d';

function print({ text, problem }: Scan): void {
  console.log(text.split(GS).map(printable).join(GS));
  if (problem) console.error(`"${printable(clip(text, 40))}": ${problem}`);
}

export async function decode(
  file: string,
  options: Pick<RecordingOptions, 'protocol' | 'layout'>,
): Promise<void> {
  await readScans(file, { ...defaultFraming, ...options }, print, 'recording');
}
