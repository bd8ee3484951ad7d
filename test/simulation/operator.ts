import { nn } from '../support/stickers.ts';

const isNumbered = ({ text, isForeign }) => /^NN\d{4}$/.test(text) && !isForeign;
const numberOf = ({ text }) => Number(text.slice(2));

/**
 * A careful worker at a standing machine, who goes by the published state and by what is on the web. Each step of
 * `attend` moves the web by one sticker, shows one to the scanner, or sends one command.
 *
 * `bench` has `web`, `place` (the next sticker going forward), `state()`, `wind(direction)`, `show(text)`,
 * `splice(at, count, ...stickers)`, `act(request)` and `misled(how)`.
 */
export function* attend(bench, random) {
  const { web } = bench;
  const furthest = { sticker: web[bench.place] };
  const canGoOn = () => bench.place < web.length && web[bench.place] !== furthest.sticker;
  function* wind(stickers) {
    for (let left = Math.abs(stickers); left > 0 && (stickers < 0 ? bench.place > 0 : canGoOn()); left--)
      yield bench.wind(Math.sign(stickers));
  }

  for (let open = bench.state().defects.at(-1); open; open = bench.state().defects.at(-1)) {
    const { defect } = open;
    const current = () => bench.state().defects.find((other) => other.defect === defect);
    const sticker = web.find((one) => one.scan === open.scan);
    const at = () => web.indexOf(sticker);
    if (!sticker?.mend || sticker.isTrusted === false || !canMend(bench, at(), furthest.sticker)) {
      yield bench.act({ action: 'accept', defect, reason: 'Looked at' });
      if (current()) return;
      continue;
    }
    // The distance must lead to the defect.
    while (current()?.distance !== 0) {
      const { distance } = current() ?? {};
      if (!distance || (distance < 0 ? !canGoOn() : bench.place === 0))
        return bench.misled(`defect ${defect} is at ${distance}`);
      yield* wind(-Math.sign(distance));
    }
    if (bench.lastRead !== sticker)
      bench.misled(`the distance to ${sticker.text} led to ${bench.lastRead?.text}`);
    yield* mend(bench, random, { defect, sticker, at, wind });
    if (current()) return;
  }

  // Pulls a QC block, or only looks at the web.
  yield* wind(-random.between(0, 8));
  const block = web.findLastIndex(
    (one, index) => one.text === 'QC0001' && web[index + 3]?.text === 'QC0004' && web[index + 4]?.scan,
  );
  if (block >= bench.place && random.chance(0.7)) bench.splice(block, 4);
  yield* wind(random.between(0, 3));
}

/** The stickers on both sides must have been read, and be plain ones. */
function canMend({ web }, at, beyond) {
  const end = beyond ? web.indexOf(beyond) : web.length;
  return (
    at >= 2 &&
    at + 2 < end &&
    [-2, -1, 1, 2].every((side) => isNumbered(web[at + side]) && web[at + side].scan)
  );
}

function* mend(bench, random, { defect, sticker, at, wind }) {
  const { web } = bench;
  const before = numberOf(web[at() - 1]);
  const method = random.pick(sticker.mend);
  const start = at();

  if (method === 'splice') {
    // Cuts from the sticker before it to the one after.
    const [from, to] = [web[start - 1].text, web[start + 1].text];
    bench.splice(start - 1, 3);
    return yield bench.act({
      action: 'remove',
      from,
      to,
      roll: bench.state().defects.find((one) => one.defect === defect).roll,
    });
  }
  if (method === 'peel') {
    bench.splice(start, 1);
    return yield bench.act({ action: 'remove', defect });
  }
  // A gap gets its sticker before the one that showed it. Any other is swapped for the right one.
  const fresh = { text: nn(before + 1), isPutIn: true };
  yield* wind(-random.between(0, 3));
  yield bench.act({ action: 'replace', defect });
  const isByHand = random.chance(0.5);
  if (isByHand) yield bench.show(fresh.text);
  bench.splice(start, sticker.stop === 'gap' ? 0 : 1, fresh);
  if (!isByHand)
    yield* wind(
      web.indexOf(fresh) < bench.place
        ? web.indexOf(fresh) - bench.place
        : web.indexOf(fresh) - bench.place + 1,
    );
}
