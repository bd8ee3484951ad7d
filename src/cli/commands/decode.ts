/** `rollcall decode`: prints the codes in a recording of a scanner. */

import { openLines } from '../../base/files/lines.ts';
import { clip, printable } from '../../base/text.ts';
import type { Scan } from '../../codes/scan.ts';
import { type RecordingOptions, recordingOptions } from '../../devices/scanner/hid/recording.ts';
import { english } from '../../locales/english.ts';
import { loadSettings } from '../../settings/load.ts';
import { readRecording } from '../verify/read-recording.ts';

/** GS separates the fields of a GS1 code. It is harmless on a terminal, so it is printed as it is. */
const GS = '\x1d';

function print({ text, problem }: Scan): void {
  console.log(text.split(GS).map(printable).join(GS));
  if (problem) console.error(`"${printable(clip(text, 40))}": ${english.say(problem)}`);
}

export async function decode(
  file: string,
  options: Pick<RecordingOptions, 'protocol' | 'layout'> & { config?: string },
): Promise<void> {
  const scanner = options.config === undefined ? undefined : loadSettings(options.config).scanner;
  await readRecording(await openLines(file), recordingOptions(options, scanner), print);
}
