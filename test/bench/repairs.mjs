// Runs a roll of a million stickers with 1,000 repairs through the engine, and measures whether the last are slower
// than the first.
import { saveCheckpoint, saveMemory } from '../../src/record/checkpoint/saved-checkpoint.ts';
import { Player } from '../support/play.ts';
import { judge, median, shown } from './figures.mjs';

const [REPAIRS, APART, BATCH] = [1000, 1000, 250];
const codeOf = (number) => `NN${String(number).padStart(7, '0')}`;

function microsecondsOf(work) {
  const start = performance.now();
  work();
  return 1000 * (performance.now() - start);
}

/** Each gap is wound back to, and is repaired by Replace or by Remove in turn. A forward pass then proves that. */
function runRoll() {
  const player = new Player({ digits: 7, count: REPAIRS * APART, recheck: 'required' });
  player.read('XX0000001');
  const { engine } = player;
  const read = (...numbers) => numbers.map((number) => engine.scan({ text: codeOf(number) }, 0));
  function runOn(from, to) {
    const reads = Array.from({ length: to - from + 1 }, (_, at) => ({ text: codeOf(from + at) }));
    const run = () => {
      for (let at = 0; at < reads.length; ) at += engine.take(reads.slice(at, at + BATCH), 0).length;
    };
    return microsecondsOf(run) / reads.length;
  }
  const times = [];
  for (let repair = 0; repair < REPAIRS; repair++) {
    const gap = repair * APART + APART / 2;
    const good = runOn(repair * APART + 1, gap - 1);
    const stop = microsecondsOf(() => read(gap + 1));
    player.play('|');
    read(gap + 1, gap - 1, gap - 2);
    const isReplaced = repair % 2 === 0;
    const action = microsecondsOf(() => player.play(isReplaced ? 'replace()' : 'remove()'));
    const saving = microsecondsOf(
      () => saveCheckpoint(engine.checkpoint) + saveMemory(engine.checkpoint.context),
    );
    player.play('>');
    const firstRead = microsecondsOf(() => read(gap - 2));
    const proof = microsecondsOf(() => read(gap - 1, ...(isReplaced ? [gap] : []), gap + 1));
    runOn(gap + 2, (repair + 1) * APART);
    times.push({ good, stop, action, saving, firstRead, proof });
  }
  return { times, verdict: player.rolls[0] };
}

const names = {
  good: 'a good sticker',
  stop: 'recording a gap',
  action: 'Replace or Remove',
  saving: 'turning the checkpoint into text',
  firstRead: 'the first read after a resume',
  proof: 'the reads that prove the repair',
};

export function repairs() {
  runRoll();
  const { times, verdict } = runRoll();
  const { status, good, replaced, removedCount } = verdict;
  console.log(`The roll is ${status}, with ${good} good, ${replaced} replaced and ${removedCount} removed.`);
  const [first, last] = [times.slice(0, 100), times.slice(-100)].map(
    (part) => (key) => median(part.map((time) => time[key])),
  );
  for (const [key, name] of Object.entries(names))
    console.log(
      `${name}: ${shown(first(key))} µs in the first hundred repairs, ${shown(last(key))} in the last`,
    );
  judge('a good sticker at the end of the roll, to one at its start', last('good') / first('good'), {
    atMost: 1.2,
  });
}
