import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { isMessage } from '../../../machines/message.ts';
import { ManualClock } from '../../../src/base/clock.ts';
import { SignIn } from '../../../src/line/commands/sign-in.ts';
import { english } from '../../../src/locales/english.ts';
import { Journal } from '../../../src/record/journal/journal.ts';
import { rollcall } from '../../support/program.ts';
import { scratch } from '../../support/scratch.ts';
import { simulatedLineFile } from '../../support/settings.ts';

const unopened = new Journal();

/** The English sentence with which a sign-in is refused, or the user if it succeeds. */
async function answerTo(signIn, name, pin) {
  const answer = await signIn.check(name, pin);
  return isMessage(answer) ? english.say(answer) : answer;
}

function lineWithUser() {
  const { dataDir, config } = simulatedLineFile();
  const user = (words, pin) => rollcall(['user', ...words.split(' '), '--config', config], pin);
  const clock = new ManualClock();
  const start = () => new SignIn(dataDir, unopened, clock, { warn() {} });
  expect(user('add shift-a --role operator', '4711\n').status).toBe(0);
  return { dataDir, user, clock, start };
}

it('has no user until one is added', async () => {
  expect(await answerTo(new SignIn(scratch(), unopened, new ManualClock(), {}), 'admin', '0000')).toContain(
    'no users yet',
  );
});

it('adds, changes and removes users, and stores no PIN', async () => {
  const { dataDir, user, start } = lineWithUser();
  const signIn = start();
  user('add shift-b --role quality', '4711');
  const file = join(dataDir, 'users.json');
  const [first, second] = JSON.parse(readFileSync(file, 'utf8')).users;
  expect(first.pin.hash).not.toBe(second.pin.hash);
  expect(Object.keys(first.pin)).toEqual(['N', 'r', 'p', 'salt', 'hash']);
  expect(statSync(file).mode & 0o777).toBe(0o600);

  user('role shift-b --role supervisor');
  user('pin shift-b', '90210');
  user('remove shift-a');
  expect(user('list').stdout).toBe('shift-b\tsupervisor\n');
  expect(await answerTo(signIn, 'Shift-B', '90210')).toMatchObject({ name: 'shift-b', role: 'supervisor' });
  expect([await answerTo(signIn, 'shift-b', '4711'), await answerTo(signIn, 'shift-a', '4711')]).toEqual(
    Array(2).fill('The name or the PIN is wrong.'),
  );

  for (const [words, pin, message] of [
    ['add SHIFT-B --role quality', '1234', 'exists already'],
    ['add shift-c --role quality', '123', '4 to 12 digits'],
    ['add shift-c --role quality', '', 'No PIN was given'],
    ['add <b> --role quality', '1234', 'A name is'],
    ['unlock nobody', '', 'There is no user "nobody"'],
  ]) {
    expect(user(words, pin)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  }
});

it('locks out a guesser, also one who guesses in parallel, sets the clock or pulls the plug', async () => {
  const { user, clock, start } = lineWithUser();
  let signIn = start();
  const answers = await Promise.all([...'012345', '4711'].map((pin) => answerTo(signIn, 'shift-a', pin)));
  expect(answers.map((answer) => /locked out/.test(answer))).toEqual([
    false,
    false,
    false,
    false,
    false,
    true,
    true,
  ]);

  clock.epoch += 1e9;
  clock.advance(4 * 60_000);
  signIn = start();
  clock.advance(4 * 60_000);
  expect(await answerTo(signIn, 'shift-a', '4711')).toContain('Wait 1 min,');
  clock.advance(60_000);
  expect(await answerTo(signIn, 'shift-a', '9')).toContain('wrong');
  expect(await answerTo(signIn, 'shift-a', '4711')).toContain('Wait 5 min');

  user('unlock shift-a');
  expect(await answerTo(signIn, 'shift-a', '4711')).toMatchObject({ role: 'operator' });
});
