import { pipeline } from 'node:stream/promises';
import { loadSettings } from '../config/load.ts';
import { codeOf, UserError } from '../errors.ts';
import { yieldToTheLine } from '../priority.ts';
import { makeReport } from '../report/make.ts';
import type { Format } from '../report/order.ts';
import { parseShift } from '../report/shifts.ts';
import type { Language } from '../texts/language.ts';

interface Options {
  config: string;
  format: Format;
  roll?: number;
  shift?: string | true;
  language?: Language;
}

export async function report({ config, format, roll, shift, language }: Options): Promise<void> {
  if (format === 'pdf' && process.stdout.isTTY)
    throw new UserError('A PDF is not for a terminal. Send it to a file: add "> report.pdf".');
  yieldToTheLine();
  const settings = loadSettings(config);
  const order = {
    format,
    roll,
    shift:
      shift === undefined
        ? undefined
        : parseShift(shift === true ? 'now' : shift, settings.shifts, Date.now()),
    language: language ?? settings.language,
  };
  await makeReport(settings, order, ({ content }) => pipeline(content, process.stdout, { end: false })).catch(
    (error: unknown) => {
      if (codeOf(error) !== 'EPIPE') throw error;
    },
  );
}
