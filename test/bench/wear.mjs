// Measures how many bytes the journal writes to the card for each sticker.
import { setTimeout as sleep } from 'node:timers/promises';
import { bringUp, resume, rollcall } from './controllers.mjs';
import { shown } from './figures.mjs';
import { setUp, statusOf, webOf } from './rig.mjs';

const SECONDS = 30;

export async function wear() {
  for (const perSecond of [33, 5]) {
    const rig = await setUp();
    const controller = rollcall(rig);
    const { child } = await bringUp(rig, controller);
    await resume(rig, controller);
    await sleep(500);
    const written = () => statusOf(child, 'write_bytes', 'io');
    const [before, startedAt, codes] = [written(), performance.now(), webOf().take(perSecond * SECONDS)];
    for (const [index, code] of codes.entries()) {
      await sleep(Math.max(0, startedAt + (index * 1000) / perSecond - performance.now()));
      rig.send([code]);
    }
    await controller.recorded(codes.length);
    console.log(
      `${perSecond} stickers/s: ${shown((written() - before) / codes.length)} bytes written per sticker`,
    );
    await child.end();
    await rig.close();
  }
}
