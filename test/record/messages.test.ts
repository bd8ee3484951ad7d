/** The journal keeps the message behind each English sentence, and shows it to no other program. */
import Database from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { message, verbatim } from '../../machines/message.ts';
import { englishTexts } from '../../src/locales/en/index.ts';
import { releasedTexts } from '../../src/locales/released.ts';
import { placeholdersIn } from '../../src/locales/template.ts';
import { audit } from '../../src/record/audit.ts';
import { journalPath } from '../../src/record/journal/files.ts';
import { refusalReader } from '../../src/record/journal/messages.ts';
import { inspect } from '../../src/record/journal/open.ts';
import { retain } from '../../src/record/journal/retention.ts';
import { eventsWhere } from '../../src/record/reports/rows.ts';
import { loadMessage, saveMessage } from '../../src/record/stored-message.ts';
import { beginChange, recordChanges } from '../../src/record/waiting-changes.ts';
import { startLine } from '../support/line.ts';
import { query } from '../support/query.ts';
import { reportOf } from '../support/report.ts';

/** No released version wrote this sentence, so only a stored message can give it back. */
const PROBLEM = message('journal.notOpened', { problem: message('journal.behind', { ms: 5 }) });
const SENTENCE = 'The journal is more than 5 ms behind. Check the card. The position on the roll is unknown.';
const COMMAND = { source: 'mqtt', id: '"a"', action: 'resume', role: null, user: null, details: '{}' };

const read = ({ dataDir }, look) => inspect(journalPath(dataDir), look);
const auditOf = (line) => read(line, (db) => audit(db, 0, []));
const detailsOf = (line) =>
  read(line, (db) =>
    [...eventsWhere(db, "payload ->> 'detail' = ?", SENTENCE)].map((event) => event.detailMessage),
  );

function alter({ dataDir }, work) {
  const db = new Database(journalPath(dataDir));
  if (typeof work === 'string') db.exec(work);
  else work(db);
  db.close();
}

/** A line whose roll has a bad sticker with `PROBLEM` as its detail, and which has refused a command with it. */
async function lineWithMessages() {
  const line = await startLine({ job: { count: 3 } });
  await line.command('resume');
  await line.scan('XX1 1');
  line.controller.scans([{ text: 'NN0002', problem: PROBLEM }]);
  line.whole.journal.recordCommand(COMMAND)(PROBLEM);
  await line.pass(300);
  return line;
}

describe('a stored message', () => {
  const nested = (depth) => (depth === 0 ? verbatim('x') : message('verbatim', { text: nested(depth - 1) }));

  it.each([PROBLEM, message('sentences', { sentences: [PROBLEM, verbatim('{x}')] }), nested(8)])(
    'comes back as it was: %j',
    (stored) => {
      const { sentence, json } = saveMessage(stored);
      expect(loadMessage(sentence, json)).toEqual(stored);
    },
  );

  it.each([
    ['has an id that this version does not know', '{"id":"gone"}'],
    ['holds such an id in a value', '{"id":"sentences","values":{"sentences":[{"id":"gone"}]}}'],
    ['has an id that every object has', '{"id":"constructor"}'],
    ['is nested too deep', JSON.stringify(nested(9))],
    ['has too long a value', JSON.stringify(verbatim('x'.repeat(10_001)))],
    ['is no JSON', '{"id"'],
  ])('gives way to its English if it %s', (_, json) => {
    expect(loadMessage('An earlier roll has it.', json)).toEqual(verbatim('An earlier roll has it.'));
  });

  it('is looked up by its English if a released version wrote the row', () => {
    expect(loadMessage('An earlier roll has it.', null)).toEqual(message('detail.onEarlierRoll'));
  });

  it('gets from a released sentence the values that its text needs', () => {
    const lacking = Object.entries(releasedTexts).filter(([id, released]) => {
      const text = englishTexts[id];
      return placeholdersIn(text.other ?? text).some((name) => !placeholdersIn(released).includes(name));
    });
    expect(lacking).toEqual([]);
  });
});

it('keeps the message of a cause and of a refusal, and publishes only their English', async () => {
  const line = await lineWithMessages();
  const sent = line.connectBroker();
  await line.pass(300);
  expect(detailsOf(line)).toEqual([PROBLEM, PROBLEM]);
  const [{ seq, error }] = query(journalPath(line.dataDir), 'SELECT seq, error FROM commands WHERE ok = 0');
  expect(error).toBe(SENTENCE);
  expect(read(line, (db) => refusalReader(db)(seq, error))).toEqual(PROBLEM);
  const outputs = [sent, await reportOf(line), await reportOf(line, { shift: 0 })];
  for (const output of outputs.map((data) => JSON.stringify(data))) {
    expect(output).toContain(SENTENCE);
    expect(output).not.toMatch(/journal\.behind|(detail|error)Message/);
  }
});

it('prints a report in another language from the stored messages, and from the English of an unknown id', async () => {
  const line = await lineWithMessages();
  await line.close();
  const printedWith = (stored) => {
    for (const table of ['event_messages', 'command_messages'])
      alter(
        line,
        `DROP TRIGGER IF EXISTS ${table}_stay; UPDATE ${table} SET message = '${JSON.stringify(stored)}'`,
      );
    return reportOf(line, { format: 'html', language: 'de' });
  };
  const countIn = (html, text) => html.split(text).length - 1;
  expect(countIn(await printedWith(message('detail.shutDown')), 'Sie wurde heruntergefahren.')).toBe(2);
  expect(countIn(await printedWith({ id: 'gone' }), SENTENCE)).toBe(2);
});

it('has the messages again after a restart', async () => {
  const line = await lineWithMessages();
  await line.close();
  const again = await startLine({ dataDir: line.dataDir, job: { count: 3 } });
  const { causes, roll } = again.controller.checkpoint.context;
  expect([causes[0].detail, roll.open[0].detail]).toEqual([PROBLEM, PROBLEM]);
  expect(
    await again.whole.commands.submit({ request: { action: 'resume' }, id: 'a', source: 'mqtt' }),
  ).toEqual({
    ok: false,
    error: PROBLEM,
  });
});

it('keeps the message of a failed change that waited for the journal', async () => {
  const line = await startLine();
  const change = { action: 'setup-save', user: null, role: null, details: {}, error: null };
  await (await beginChange(line.dataDir, change))(PROBLEM);
  const errors = [];
  await recordChanges(line.dataDir, {
    recordCommand: () => (error) => errors.push(error),
    flush: async () => true,
  });
  expect(errors).toEqual([PROBLEM]);
});

it('opens a journal that has no tables for messages', async () => {
  const line = await startLine({ job: { count: 3 } });
  await line.scan('XX1 1');
  await line.close();
  alter(line, 'DROP TABLE event_messages; DROP TABLE command_messages');
  expect(auditOf(line)).toMatchObject({ ok: true });
  expect(await reportOf(line)).toMatchObject({ good: 1 });
  const again = await startLine({ dataDir: line.dataDir, job: { count: 3 } });
  again.controller.scans([{ text: 'NN0002', problem: PROBLEM }]);
  await again.close();
  expect(detailsOf(again)).toContainEqual(PROBLEM);
  expect(query(journalPath(line.dataDir), 'PRAGMA user_version')).toEqual([{ user_version: 3 }]);
});

it.each([
  [
    "DROP TRIGGER event_messages_stay; UPDATE event_messages SET message = '{}'",
    /^The message of event \d+: altered/,
  ],
  ['DELETE FROM command_messages', /^The message of command \d+: removed/],
  ['DROP TABLE event_messages', /^The message of event \d+: removed/],
  ["INSERT INTO event_messages VALUES (2, '{}')", /^The message of event 2: added/],
])('has the messages under the seal, so that the audit finds: %s', async (sql, problem) => {
  const line = await lineWithMessages();
  await line.close();
  expect(auditOf(line)).toMatchObject({ ok: true });
  alter(line, sql);
  expect(auditOf(line)).toMatchObject({ ok: false, problems: { 0: expect.stringMatching(problem) } });
});

it('stores only kinds of link that released versions know', async () => {
  const kinds = query(
    journalPath((await lineWithMessages()).dataDir),
    'SELECT DISTINCT kind FROM audit ORDER BY 1',
  );
  expect(kinds.map(({ kind }) => kind)).toEqual(['command', 'event', 'result', 'roll', 'scans']);
});

it('deletes the messages with their roll, but for those of commands that it remembers', async () => {
  const line = await lineWithMessages();
  line.whole.journal.recordCommand({ ...COMMAND, id: null })(PROBLEM);
  await line.scan('3 XX2 1');
  await line.close();
  for (let step = 0; step < 2; step++) alter(line, (db) => retain(db, { retainMb: 0, keepsUnsent: false }));
  const count = (table) => query(journalPath(line.dataDir), `SELECT seq FROM ${table}`).length;
  expect([count('event_messages'), count('command_messages')]).toEqual([0, 1]);
  expect(auditOf(line)).toMatchObject({ ok: true, keptFrom: 2 });
});
