/** Reports a reader as lost when it has sent nothing, not even its heartbeat, for too long. */

import { message } from '../../../machines/message.ts';
import { type Clock, Timer } from '../../base/clock.ts';
import type { Heartbeat } from '../../settings/scanner-modes.ts';
import { CATCH_UP_MS } from './assembler.ts';
import type { Connect } from './scanner.ts';

/**
 * With `reopens`, a silent device is closed and opened again. Otherwise it stays open, so that no byte is missed when
 * it comes back.
 */
export function withHeartbeat(
  connect: Connect,
  { withinMs, reopens }: Heartbeat & { reopens: boolean },
  clock: Clock,
): Connect {
  const why = message('scanner.noHeartbeat', { ms: withinMs });
  // This is kept from one connection to the next, because opening a connection does not prove that the reader works
  // again.
  let isSilent = false;

  return async (link) => {
    const timer = new Timer(clock);
    let heardAt = 0;

    function watch(deadline: number, caughtUp = false): void {
      timer.set(deadline - clock.now(), () => {
        const now = clock.now();
        if (now < heardAt + withinMs) return watch(heardAt + withinMs);
        // If the timer itself was late, a heartbeat may be waiting to be read.
        if (!caughtUp && now - deadline > CATCH_UP_MS) return watch(now + CATCH_UP_MS, true);
        isSilent = true;
        if (reopens) link.lost(why);
        else link.away(why);
      });
    }

    function expectSign(): void {
      heardAt = clock.now();
      if (!timer.isSet) watch(heardAt + withinMs);
    }

    const connection = await connect({
      ...link,
      away(reason) {
        timer.clear();
        link.away(reason);
      },
      back() {
        expectSign();
        if (isSilent) link.away(why);
        else link.back();
      },
      heard() {
        expectSign();
        link.heard?.();
        if (!isSilent) return;
        isSilent = false;
        link.back();
      },
    });
    if (connection.away === undefined) expectSign();
    return {
      name: connection.name,
      away: connection.away ?? (isSilent ? why : undefined),
      close() {
        timer.clear();
        return connection.close();
      },
    };
  };
}
