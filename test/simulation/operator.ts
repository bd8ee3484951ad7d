import { nn } from '../support/stickers.ts';

const isNumbered = ({ text, isForeign }) => /^NN\d{4}$/.test(text) && !isForeign;
const numberOf = ({ text }) => Number(text.slice(2));

/**
 * A careful operator at a machine that is at rest, who goes by the line's state and by what is on the web. Each step of
 * the generator moves the web by one sticker, shows a sticker to the scanner, or sends one command.
 *
 * `bench` is the operator's access to the machine. It has `web`, `position` (the next sticker to reach the scanner),
 * `lastRead`, `state()`, `wind(direction)`, `show(text)`, `splice(index, count, ...stickers)` and `act(request)`.
 * `reportMisled(how)` fails the test when the line has given wrong directions.
 */
export function* attend(bench, random) {
  const { web } = bench;
  const furthest = { sticker: web[bench.position] };
  const canGoOn = () => bench.position < web.length && web[bench.position] !== furthest.sticker;
  function* wind(stickers) {
    for (let left = Math.abs(stickers); left > 0 && (stickers < 0 ? bench.position > 0 : canGoOn()); left--)
      yield bench.wind(Math.sign(stickers));
  }

  for (let open = bench.state().defects.at(-1); open; open = bench.state().defects.at(-1)) {
    const { defect } = open;
    const current = () => bench.state().defects.find((other) => other.defect === defect);
    const sticker = web.find((candidate) => candidate.scan === open.scan);
    const indexOfSticker = () => web.indexOf(sticker);
    if (
      !sticker?.repairs ||
      sticker.isTrusted === false ||
      !canRepair(bench, indexOfSticker(), furthest.sticker)
    ) {
      yield bench.act({ action: 'accept', defect, reason: 'Looked at' });
      if (current()) return;
      continue;
    }
    // Wind by the distance that the line shows. That must bring the defect's sticker to the scanner.
    while (current()?.distance !== 0) {
      const { distance } = current() ?? {};
      if (!distance || (distance < 0 ? !canGoOn() : bench.position === 0))
        return bench.reportMisled(`defect ${defect} is at ${distance}`);
      yield* wind(-Math.sign(distance));
    }
    if (bench.lastRead !== sticker)
      bench.reportMisled(`the distance to ${sticker.text} led to ${bench.lastRead?.text}`);
    yield* repair(bench, random, { defect, sticker, at: indexOfSticker, wind });
    if (current()) return;
  }

  // Wind back a little to look at the web, and usually take out a QC block if one is within reach.
  yield* wind(-random.between(0, 8));
  const block = web.findLastIndex(
    (candidate, index) =>
      candidate.text === 'QC0001' && web[index + 3]?.text === 'QC0004' && web[index + 4]?.scan,
  );
  if (block >= bench.position && random.chance(0.7)) bench.splice(block, 4);
  yield* wind(random.between(0, 3));
}

/** A defect is repaired only if the two stickers on each side are numbered ones that have been read. */
function canRepair({ web }, index, beyond) {
  const end = beyond ? web.indexOf(beyond) : web.length;
  return (
    index >= 2 &&
    index + 2 < end &&
    [-2, -1, 1, 2].every((side) => isNumbered(web[index + side]) && web[index + side].scan)
  );
}

function* repair(bench, random, { defect, sticker, at: indexOfSticker, wind }) {
  const { web } = bench;
  const before = numberOf(web[indexOfSticker() - 1]);
  const method = random.pick(sticker.repairs);
  const start = indexOfSticker();

  if (method === 'splice') {
    // Cut out the defect's sticker and both of its neighbours.
    const [from, to] = [web[start - 1].text, web[start + 1].text];
    bench.splice(start - 1, 3);
    return yield bench.act({
      action: 'remove',
      from,
      to,
      roll: bench.state().defects.find((candidate) => candidate.defect === defect).roll,
    });
  }
  if (method === 'peel') {
    bench.splice(start, 1);
    return yield bench.act({ action: 'remove', defect });
  }
  // For a gap, the new sticker goes in before the one that showed the gap. Otherwise it replaces the wrong sticker.
  const fresh = { text: nn(before + 1), isPutIn: true };
  yield* wind(-random.between(0, 3));
  yield bench.act({ action: 'replace', defect });
  const isByHand = random.chance(0.5);
  if (isByHand) yield bench.show(fresh.text);
  bench.splice(start, sticker.stop === 'gap' ? 0 : 1, fresh);
  if (!isByHand)
    yield* wind(
      web.indexOf(fresh) < bench.position
        ? web.indexOf(fresh) - bench.position
        : web.indexOf(fresh) - bench.position + 1,
    );
}
