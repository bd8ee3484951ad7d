import { styleText } from 'node:util';
import { isRoutine } from '../../../machines/job/reasons.ts';
import { printable } from '../../base/text.ts';
import type { Controller } from '../../line/controller.ts';
import type { EventBody } from '../../line/events.ts';
import { phaseOf } from '../../line/state.ts';

const CODES_PER_LINE = 10;

type Style = Parameters<typeof styleText>[0];

/**
 * Prints the demo's scans and events one after the other. It never moves the cursor, so the output can also go to a
 * file.
 */
export class Terminal {
  readonly #out: NodeJS.WriteStream;
  #codesOnLine = 0;

  constructor(out: NodeJS.WriteStream) {
    this.#out = out;
  }

  say(text: string, style?: Style): void {
    this.#out.write(`${this.#codesOnLine > 0 ? '\n' : ''}${this.#styled(text, style)}\n`);
    this.#codesOnLine = 0;
  }

  follow(controller: Controller): void {
    let phase = '';
    let pending: EventBody[] = [];
    // The controller announces a sticker's events before its scan. They are kept back, so that they are printed after
    // its code.
    const printPending = (): void => {
      for (const event of pending) this.#event(event);
      pending = [];
      if (phase !== phaseOf(controller.checkpoint))
        this.say(`phase: ${phaseOf(controller.checkpoint)}`, 'cyan');
      phase = phaseOf(controller.checkpoint);
    };
    controller.on('decided', (event) => pending.push(event) === 1 && queueMicrotask(printPending));
    controller.on('scanned', ({ sticker, verdict, lanes }) => {
      if (this.#codesOnLine >= CODES_PER_LINE) this.#out.write('\n');
      // With lanes, each row of stickers is printed on a line of its own.
      this.#codesOnLine = lanes ? CODES_PER_LINE : (this.#codesOnLine % CODES_PER_LINE) + 1;
      for (const scanned of lanes ?? [{ sticker, verdict }])
        this.#out.write(
          `  ${this.#styled(printable(scanned.sticker.code), scanned.verdict === 'ok' ? 'dim' : ['red', 'inverse'])}`,
        );
      printPending();
    });
  }

  #event(event: EventBody): void {
    if ('remedy' in event) {
      // A defect that stops the line gives both a `fault` and a `stop` event. Only the first is printed.
      if (event.type === 'stop' && event.roll !== undefined) return;
      this.say(`${event.warned ? 'RUNS ON' : 'STOP'} (${event.reason}): ${event.message}`, [
        'bold',
        isRoutine([event.reason]) ? 'yellow' : 'red',
      ]);
      this.say(`What to do: ${event.remedy}`);
    } else if ('status' in event) {
      const isOnHold = Boolean(event.holds?.length);
      const outcome = event.isTakenOff ? 'taken off' : isOnHold ? 'on hold' : event.status;
      const verdict = `${event.lane ? `Lane ${event.lane}, roll` : 'Roll'} ${event.marker ?? event.roll}: ${outcome.toUpperCase()}, ${event.good} of ${event.count} good.`;
      this.say(verdict, ['bold', outcome === 'pass' ? 'green' : 'red']);
    }
  }

  #styled(text: string, style?: Style): string {
    return style && this.#out.isTTY && this.#out.hasColors() ? styleText(style, text) : text;
  }
}
