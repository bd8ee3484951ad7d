import { describe, expect, it, vi } from 'vitest';
import { ManualClock } from '../../../src/base/clock.ts';
import { LabelSensor } from '../../../src/devices/pins/label-sensor.ts';
import { SimulatedPins } from '../../../src/devices/pins/simulated.ts';
import { startLine } from '../../support/line.ts';

const PIN = 5;

/**
 * Plays a story of events at the sensor. `+` and `-` are its rising and falling edges, `r` is a read, and a number is a
 * pause in milliseconds. The event loop is blocked between `[` and `]`. `order` says in which order it then handles
 * what has been waiting.
 */
function player({ clock, pins, read }, order = 'pins reads timers') {
  let waiting = null;
  const after = clock.after.bind(clock);
  clock.after = (ms, action) => {
    let isCancelled = false;
    const run = () => isCancelled || action();
    after(ms, () => (waiting ? waiting.timers.push(run) : run()));
    return () => {
      isCancelled = true;
    };
  };
  const steps = {
    '+': () => pins.drive(PIN, true),
    '-': () => pins.drive(PIN, false),
    r: () => (waiting ? waiting.reads.push(read) : read()),
    '[': () => {
      waiting = { pins: [pins.holdReports()], reads: [], timers: [] };
    },
    ']': () => {
      const waited = waiting;
      waiting = null;
      for (const part of order.split(' ')) {
        if (part in waited) for (const action of waited[part]) action();
        else clock.advance(Number(part));
      }
    },
  };
  return (story) => {
    for (const step of story.match(/[\d.]+|\S/g)) step in steps ? steps[step]() : clock.advance(Number(step));
  };
}

function tell(story, order) {
  const [clock, pins] = [new ManualClock(), new SimulatedPins()];
  const play = player({ clock, pins, read: () => sensor.read() }, order);
  const heard = { unread: 0, unwatched: 0, interference: 0 };
  const sensor = new LabelSensor(pins.input({ pin: PIN, activeLow: false }), 20, clock, {
    unread: () => heard.unread++,
    unwatched: () => heard.unwatched++,
    interference: () => heard.interference++,
  });
  play(`100 ${story}`);
  return heard;
}

it('has simulated pins that report as the kernel does: once, at the level of the moment', () => {
  const pins = new SimulatedPins();
  const heard = vi.fn();
  pins.input({ pin: PIN, activeLow: false }).watch(heard);
  pins.holdReports()();
  const report = pins.holdReports();
  for (const level of [true, false, true, false]) pins.drive(PIN, level);
  expect(heard).not.toHaveBeenCalled();
  report();
  expect(heard.mock.calls).toEqual([[false]]);
});

describe('with a prompt loop', () => {
  it.each([
    ['a read while the sticker is there, or just after', '+ 20 r - 10 + 20 - 19 r', 0, 0],
    ['unread stickers, whatever was read before', 'r r r r r + 20 - 30 + 20 - 30 + 20 -', 2, 0],
    ['a spike', '+ 1 -', 0, 1],
    ['a spike that is over before the pin is read', '[ + 0.1 - ]', 0, 1],
    ['a sticker that still stands there', '+ 60000', 0, 0],
  ])('judges %s', (_, story, unread, interference) => {
    expect(tell(`${story} 1000`)).toEqual({ unread, interference, unwatched: 0 });
  });
});

describe.each(['pins reads timers', 'reads pins timers', 'timers pins reads', 'timers pins 4 reads'])(
  'after a delay that ends with %s',
  (order) => {
    // Each story is played twice: once with every sticker read, and once without the read that is written as R.
    it.each([
      ['a pulse within the delay', '[ 5 + 10 R 10 - 5 ]'],
      ['a pulse whose edges are reported together', '[ 5 + 10 R 10 ] 0.01 -'],
      ['a gap within the delay', '+ 10 r [ 10 - 10 + 10 R ] 60 -'],
      ['the sticker before a gap within the delay', '+ 10 [ R 10 - 10 + 10 ] 200 r -'],
      ['a sticker that leaves during the delay', '+ 10 [ R 10 - 100 ]'],
      ['a read that waits through the delay', '+ 20 - 1 [ 5 R 3000 ]'],
      ['the sticker after several that passed unseen', '[ + 20 r - 9 + 20 r - 9 + 20 r - 9 ] 100 + 20 R -'],
    ])('blames %s only if it was not read', (_, story) => {
      expect(tell(`${story.replace('R', 'r')} 1000`, order).unread).toBe(0);
      expect(tell(`${story.replace('R', '')} 1000`, order).unread).toBe(1);
    });

    it('says that it could not count', () => {
      expect(tell('[ + 20 r - 9 + 20 - 9 + 20 r - 9 ] 1000', order).unwatched).toBe(1);
    });

    it('takes neither a bounce nor an idle delay for a sticker', () => {
      expect(tell('[ 50 ] + 0.2 - 0.2 + 20 r - 100 [ 500 ] 1000', order).unread).toBe(0);
    });

    it('never blames a read sticker, wherever the delay falls', () => {
      for (const sticker of ['+ 7 r 7 7 - 7', '+ 7 7 7 - 7 r', 'r 7 + 7 7 - 7']) {
        const steps = Array(8).fill(sticker).join(' ').split(' ');
        for (let from = 7; from < 21; from++)
          for (let to = from + 1; to < 42; to++) {
            const story = steps.toSpliced(to, 0, ']').toSpliced(from, 0, '[').join(' ');
            expect(tell(`${story} 1000`, order).unread, story).toBe(0);
          }
      }
    });
  },
);

it('reports an unread sticker although the loop is late again and again', () => {
  expect(tell(`+ 20 - ${'[ 30 ] '.repeat(20)}`).unread).toBe(1);
});

it('stops the line for an unread sticker that passed within a delay, and sums up the delays in the log', async () => {
  const line = await startLine({ gpio: { labelSensor: { pin: PIN } } });
  const warn = vi.spyOn(line.log, 'warn');
  const codes = ['XX0001', 'NN0001', 'NN0002'];
  const play = player({ ...line, read: () => line.read(codes.shift()) });
  await line.command('resume');
  play('100 + 20 r - 20 [ + 20 r - 20 + 20 r - 20 ] 200');
  expect(line.isRunning()).toBe(true);
  play('[ + 20 - 20 ] 200');
  expect(line.isRunning()).toBe(false);
  await line.pass(300);
  expect(line.state().stop.details).toMatchObject([{ reason: 'no-read', expected: 'NN0003' }]);
  play('60000');
  expect(warn.mock.calls.flat().filter((text) => /label sensor/.test(text))).toEqual([
    expect.stringMatching(/held up for 8\d ms/),
    expect.stringMatching(/held up for 4\d ms.* last minute: 1\./),
  ]);
});
