/**
 * The routes that read the journal: past rolls, the search and the reports. None of them involves the decision thread.
 */

import { pipeline } from 'node:stream/promises';
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import { Hono } from 'hono';
import { message } from '../../../machines/message.ts';
import { problemOf } from '../../base/errors.ts';
import { languages } from '../../locales/languages.ts';
import type { Language } from '../../locales/words.ts';
import { type Format, formats, type ReportRequest, type Source } from '../../record/reports/request.ts';
import { parseShift } from '../../record/reports/shift-times.ts';
import { refuse } from '../server/requests.ts';
import type { Routes } from '../server/server.ts';
import { ReportThreads } from './report-threads.ts';
import { RollMaps } from './roll-maps.ts';

const MAX_SEARCH_LENGTH = 200;

const contentTypes = {
  json: 'application/json',
  csv: 'text/csv; charset=utf-8',
  html: 'text/html; charset=utf-8',
  pdf: 'application/pdf',
  replay: 'application/x-ndjson',
  reprint: 'text/csv; charset=utf-8',
  good: 'text/csv; charset=utf-8',
  label: 'application/pdf',
  delivery: 'text/csv; charset=utf-8',
} satisfies Record<Format, string>;

function numberOf(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  return /^\d{1,15}$/.test(text) ? Number(text) : refuse(400, message('report.notANumber'));
}

function soughtIn(query: string | undefined): string {
  const text = query?.trim() ?? '';
  const isFit = text !== '' && text.length <= MAX_SEARCH_LENGTH;
  return isFit ? text : refuse(400, message('report.searchLength', { max: MAX_SEARCH_LENGTH }));
}

function oneOf<T extends string>(
  choices: readonly T[],
  text: string,
  refusal: 'report.unknownFormat' | 'report.unknownLanguage',
): T {
  return (
    choices.find((choice) => choice === text) ??
    refuse(400, message(refusal, { choices: choices.join(', ') }))
  );
}

export function recordRoutes(source: Source, language: Language): Routes {
  const threads = new ReportThreads(source);
  const maps = new RollMaps(source.dataDir);
  const routes: Routes = new Hono();
  /** After each event, every open page asks for the same roll. They all share this one answer. */
  let latest: { key: string; answer: Promise<object> } | null = null;

  routes.get('/page/rolls', async ({ req, json }) =>
    json(await threads.ask('rolls', numberOf(req.query('before')))),
  );
  routes.get('/page/rolls/:id', async ({ req, json }) => {
    const [id = 0, event] = [numberOf(req.param('id')), numberOf(req.query('event'))];
    const key = `${id} ${event}`;
    if (event === undefined || latest?.key !== key) {
      latest = { key, answer: maps.of(id) };
      latest.answer.catch(() => {
        latest = null;
      });
    }
    return json(await latest.answer);
  });
  routes.get('/page/orders', async ({ req, json }) =>
    json(await threads.ask('orders', soughtIn(req.query('text')))),
  );

  routes.get('/page/find', async ({ req, json }) =>
    json(await threads.ask('find', source.dataDir, soughtIn(req.query('text')))),
  );
  routes.get('/page/search', async ({ req, json }) =>
    json(await threads.ask('search', soughtIn(req.query('text')), numberOf(req.query('before')))),
  );

  routes.get('/reports/:kind{roll|shift|order}/:file', async ({ req, env: { outgoing } }) => {
    const [, name = '', format = ''] = /^(.*)\.(\w+)$/.exec(req.param('file')) ?? [];
    const request: ReportRequest = {
      format: oneOf(formats, format, 'report.unknownFormat'),
      language: oneOf(languages, req.query('language') ?? language, 'report.unknownLanguage'),
    };
    try {
      if (req.param('kind') === 'shift') request.shift = parseShift(name, source.shifts, Date.now());
      else if (req.param('kind') === 'order') request.order = name;
      else if (name !== 'latest') request.roll = numberOf(name);
    } catch (error) {
      refuse(400, problemOf(error));
    }
    const disconnected = new AbortController();
    outgoing.once('close', () => disconnected.abort());
    try {
      await threads.report(request, disconnected.signal, (fileName, content) => {
        outgoing.writeHead(200, {
          'Content-Type': contentTypes[request.format],
          'Content-Disposition': `${request.format === 'html' ? 'inline' : 'attachment'}; filename="${fileName}"`,
        });
        return pipeline(content, outgoing, { end: false });
      });
      outgoing.end();
    } catch (error) {
      if (!outgoing.headersSent) throw error;
      // Break the connection, so that the browser does not take half a report for a whole one.
      outgoing.destroy();
    }
    return RESPONSE_ALREADY_SENT;
  });
  return routes;
}
