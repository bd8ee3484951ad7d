import { styleText } from 'node:util';
import { isRoutine } from '../../../machines/job/reasons.ts';
import { printable } from '../../base/text.ts';
import type { Controller } from '../../line/controller.ts';
import type { EventBody } from '../../line/events.ts';
import { phaseOf } from '../../line/state.ts';

const CODES_PER_LINE = 10;

type Style = Parameters<typeof styleText>[0];

/** Shows a line as a scrolling story, which reads the same on a terminal and in a file. */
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
    let news: EventBody[] = [];
    // A sticker's events are decided before its scan is announced, but read better after its code.
    const tell = (): void => {
      for (const event of news) this.#event(event);
      news = [];
      if (phase !== phaseOf(controller.checkpoint))
        this.say(`phase: ${phaseOf(controller.checkpoint)}`, 'cyan');
      phase = phaseOf(controller.checkpoint);
    };
    controller.on('decided', (event) => news.push(event) === 1 && queueMicrotask(tell));
    controller.on('scanned', ({ sticker, verdict, lanes }) => {
      if (this.#codesOnLine >= CODES_PER_LINE) this.#out.write('\n');
      // A row has a line of its own.
      this.#codesOnLine = lanes ? CODES_PER_LINE : (this.#codesOnLine % CODES_PER_LINE) + 1;
      for (const one of lanes ?? [{ sticker, verdict }])
        this.#out.write(
          `  ${this.#styled(printable(one.sticker.code), one.verdict === 'ok' ? 'dim' : ['red', 'inverse'])}`,
        );
      tell();
    });
  }

  #event(event: EventBody): void {
    if ('remedy' in event) {
      // A defect that stops the line is both a fault and a stop.
      if (event.type === 'stop' && event.roll !== undefined) return;
      this.say(`${event.warned ? 'RUNS ON' : 'STOP'} (${event.reason}): ${event.message}`, [
        'bold',
        isRoutine([event.reason]) ? 'yellow' : 'red',
      ]);
      this.say(`What to do: ${event.remedy}`);
    } else if ('status' in event) {
      const verdict = `${event.lane ? `Lane ${event.lane}, roll` : 'Roll'} ${event.marker ?? event.roll}: ${event.status.toUpperCase()}, ${event.good} of ${event.count} good.`;
      this.say(verdict, ['bold', event.status === 'pass' ? 'green' : 'red']);
    }
  }

  #styled(text: string, style?: Style): string {
    return style && this.#out.isTTY && this.#out.hasColors() ? styleText(style, text) : text;
  }
}
