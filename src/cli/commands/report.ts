/** `rollcall report` writes the report of a roll, a shift or an order to standard output. */

import { pipeline } from 'node:stream/promises';
import { message } from '../../../machines/message.ts';
import { codeOf, UserError } from '../../base/errors.ts';
import { yieldToTheLine } from '../../base/priority.ts';
import type { Language } from '../../locales/words.ts';
import { makeReport } from '../../record/reports/make.ts';
import type { Format } from '../../record/reports/request.ts';
import { parseShift } from '../../record/reports/shift-times.ts';
import { loadSettings, useLineTimeZone } from '../../settings/load.ts';

interface Options {
  config: string;
  format: Format;
  roll?: number;
  shift?: string | true;
  order?: string;
  language?: Language;
}

export async function report({ config, format, roll, shift, order, language }: Options): Promise<void> {
  if ((format === 'pdf' || format === 'label') && process.stdout.isTTY)
    throw new UserError(message('report.pdfToTerminal'));
  yieldToTheLine();
  const settings = loadSettings(config);
  useLineTimeZone(config);
  const request = {
    format,
    roll,
    order,
    shift:
      shift === undefined
        ? undefined
        : parseShift(shift === true ? 'now' : shift, settings.shifts, Date.now()),
    language: language ?? settings.language,
  };
  await makeReport(settings, request, ({ content }) =>
    pipeline(content, process.stdout, { end: false }),
  ).catch((error: unknown) => {
    if (codeOf(error) !== 'EPIPE') throw error;
  });
}
