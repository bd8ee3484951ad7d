import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import * as z from 'zod';
import { message } from '../../machines/message.ts';
import { systemClock } from '../../src/base/clock.ts';
import { problemOf, UserError } from '../../src/base/errors.ts';
import { openLines } from '../../src/base/files/lines.ts';
import { printable } from '../../src/base/text.ts';
import { connectorFor } from '../../src/devices/scanner/connector.ts';
import { englishTexts } from '../../src/locales/en/index.ts';
import onPage from '../../src/locales/en/on-page.ts';
import { untranslatedTexts } from '../../src/locales/en/untranslated/index.ts';
import { english } from '../../src/locales/english.ts';
import { languages } from '../../src/locales/languages.ts';
import { placeholdersIn } from '../../src/locales/template.ts';
import { wordsOf } from '../../src/locales/words.ts';
import { jobSchema } from '../../src/settings/job-schema.ts';
import { Layers } from '../../src/settings/layers.ts';
import { mqttSchema, settingsSchema } from '../../src/settings/schema.ts';
import { readYaml } from '../../src/settings/yaml-file.ts';
import { unpack } from '../../src/setup/backup/unpack.ts';
import { complaintsOf, shortened } from '../../src/setup/problems.ts';
import { textRoutes } from '../../src/ui/server/text-routes.ts';

const routes = textRoutes('en');
const served = async (language) =>
  (await (await routes.request(`/page/texts?language=${language}`)).json()).catalog;
const formsOf = (text) => (typeof text === 'string' ? [text] : Object.values(text));

it('rewords only texts that exist, and uses only their placeholders', () => {
  const wrong = Object.entries(onPage).filter(([id, text]) => {
    const original = englishTexts[id.slice('onPage.'.length)];
    const known = formsOf(original ?? '').flatMap(placeholdersIn);
    return original === undefined || placeholdersIn(text).some((name) => !known.includes(name));
  });
  expect(wrong).toEqual([]);
});

it('uses no untranslated text in the code behind the page', () => {
  // `rollcall ctl` is for the terminal, and a page that is not being served cannot say so itself.
  const terminalOnly = /^(ctl\.|server\.(notServed|threadFailed|viewFailed)$)/;
  const source = ['src/setup', 'src/settings', 'src/base/files', 'src/ui', 'src/line', 'machines']
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => /\.tsx?$/.test(path))
    .map((path) => readFileSync(path, 'utf8'))
    .join('\n');
  const used = Object.keys(untranslatedTexts).filter((id) => source.includes(`'${id}'`));
  expect(used.filter((id) => !terminalOnly.test(id))).toEqual([]);
});

describe.each(languages)('the texts that the page fetches in %s', async (language) => {
  const catalog = await served(language);
  const t = wordsOf(language, catalog);
  const idsWhere = (isWrong) =>
    Object.keys(catalog).filter((id) => !(id in untranslatedTexts) && formsOf(catalog[id]).some(isWrong));

  it('have the ids of the English texts, and no others', () => {
    expect(Object.keys(catalog).sort()).toEqual(Object.keys(englishTexts).sort());
  });

  it('name no key that has a label', () => {
    const hasLabel = (key) => !t('settings.atKey', { key, problem: '' }).startsWith(`${key}:`);
    // A key of one plain word, such as `count`, cannot be told from the word itself.
    const keysIn = (text) => text.replace(/\{\w+(:\w+)?\}/g, '').match(/\b[a-z]\w*(\.\w+|[A-Z]\w*)+/g) ?? [];
    expect(idsWhere((text) => keysIn(text).some(hasLabel))).toEqual([]);
  });

  it('name no flag and no command', () => {
    expect(idsWhere((text) => /--[a-z]|\brollcall [a-z]/.test(text))).toEqual([]);
  });

  it('show no path', () => {
    expect(idsWhere((text) => /\{(file|path|folder|dataDir)\}/.test(text))).toEqual([]);
  });

  it.each([
    ['web.idleMs', 'setup.settings.key.web.idleMs'],
    ['shifts.0', 'setup.settings.key.shifts'],
    ['job.count', 'jobKey.count'],
    ['count', 'jobKey.count'],
    ['parts.1.text', 'jobKey.parts'],
    ['faults.gap', 'reason.gap.name'],
    ['gpio.run.pin', 'setup.pinName.run'],
    ['scanner.port', 'setup.scanner.port'],
    ['broker.username', 'setup.broker.user'],
  ])('call %s by its label', (key, label) => {
    expect(t('settings.atKey', { key, problem: 'x' })).toBe(`${catalog[label]}: x`);
  });
});

describe('a real failure on the German page', async () => {
  const t = wordsOf('de', await served('de'));
  const folder = mkdtempSync(join(tmpdir(), 'rollcall-on-page-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  const failureOf = async (work) =>
    problemOf(
      await (async () => work())().then(
        () => expect.unreachable(),
        (error) => error,
      ),
    );
  const checking = (schema, path, text) => () => new Layers([{ file: readYaml(path, text) }]).check(schema);
  function cutShortZip(name) {
    writeFileSync(join(folder, name), `PK\x03\x04${'\0'.repeat(100)}`);
    return join(folder, name);
  }

  it('names a bad setting by its label, while the terminal gets the file, the line and the key', async () => {
    const problem = await failureOf(checking(settingsSchema, '/etc/rollcall/line.yaml', 'brakeMs: soon'));
    expect(t.say(problem).split('\n')).toContain('Bremszeit (ms): ist "soon". Eine ganze Zahl angeben.');
    expect(english.say(problem)).toContain('/etc/rollcall/line.yaml:1 brakeMs: is "soon".');
  });

  it('says which job has a bad value, and gives the line only for a key without a label', async () => {
    const problem = await failureOf(checking(jobSchema, '/var/jobs/blue.yaml', 'count: 0\ncuont: 5'));
    expect(t.say(problem).split('\n')).toEqual([
      'Nummern je Rolle: 0 ist zu klein. Mindestens 1 angeben. (blue.yaml)',
      'cuont: unbekannter Schlüssel. Ist "count" gemeint? (blue.yaml, Zeile 2)',
    ]);
  });

  it("gives the line of a syntax error, without the parser's text", async () => {
    expect(t.say(await failureOf(() => readYaml('/etc/rollcall/line.yaml', 'a: [1')))).toMatch(
      /^line\.yaml, Zeile 1: Das ist kein gültiges YAML\. Einrückung/,
    );
  });

  it("has none of zod's English for a form's input", () => {
    const said = (schema, input) => complaintsOf(schema.safeParse(input).error).map(t.say);
    expect(said(mqttSchema, { url: 'broker' })[0]).toMatch(/^Adresse des Brokers: muss eine Adresse wie/);
    expect(
      said(z.object({ username: z.string().max(3), url: z.url() }), { username: 'long', url: '' }),
    ).toEqual([
      'Benutzer: ist zu lang. Höchstens 3 Zeichen angeben.',
      'Adresse des Brokers: ist ungültig. Die Eingabe prüfen.',
    ]);
  });

  it('stays German when it has to be shortened', () => {
    const long = message('setup.users.unknown', { name: '\n'.repeat(900) });
    const short = shortened(long, 200, printable);
    expect(english.say(short).length).toBeLessThanOrEqual(200);
    expect(t.say(short)).toMatch(/^Es gibt k.*\\n…/);
  });

  it('says that a workbook is damaged', async () => {
    const problem = await failureOf(async () => {
      for await (const _ of await openLines(cutShortZip('codes.xlsx'), undefined, { setting: 'list.sheet' }));
    });
    expect(t.say(problem)).toBe(
      'codes.xlsx: Die Arbeitsmappe ist beschädigt oder unvollständig kopiert. Erneut speichern oder kopieren.',
    );
  });

  it("says that a reader refuses the connection, while the log keeps the system's text", async () => {
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { port } = server.address();
    await once(server.close(), 'close');
    const problem = await failureOf(() =>
      connectorFor({ type: 'tcp', host: '127.0.0.1', port }, systemClock)({}),
    );
    expect(t.say(problem)).toBe(
      `Keine Verbindung zum Scanner unter 127.0.0.1:${port}. Die Verbindung wurde abgelehnt. Strom, Kabel und Adresse prüfen.`,
    );
    expect(english.say(problem)).toContain(`(connect ECONNREFUSED 127.0.0.1:${port})`);
  });

  it('says that a backup is damaged', async () => {
    const context = {
      places: { dataDir: folder },
      refuse(problem) {
        throw new UserError(problem);
      },
    };
    expect(t.say(await failureOf(() => unpack(cutShortZip('backup.zip'), context)))).toBe(
      'Diese Sicherung ist beschädigt. Eine andere wählen.',
    );
  });
});
