/** A journal without a disk, for `rollcall replay`. It keeps each event only until `takeEvents` is called. */

import {
  type Entry,
  type FinishCommand,
  type JournalListener,
  type LineJournal,
  type NumberedEvent,
  numbered,
  type PastCommand,
  REMEMBERED_COMMANDS,
  type TakenCommand,
} from '../../line/line-journal.ts';
import type { Checkpoint } from '../../line/outcomes.ts';

export class MemoryJournal implements LineJournal {
  readonly lagMs = 0;
  readonly sentEvent = 0;
  readonly unsentEvents = 0;
  durableEvent = 0;
  /** The checkpoint that a controller starts from when it opens this journal. */
  checkpoint: Checkpoint;
  readonly #commands: PastCommand[] = [];
  #events: NumberedEvent[] = [];

  constructor(checkpoint: Checkpoint) {
    this.checkpoint = checkpoint;
  }

  /** It calls the listener before it returns, so the caller need not wait for the promise. */
  async open(listener: JournalListener): Promise<void> {
    listener.opened({ checkpoint: this.checkpoint }, this.#commands);
  }

  canRecord(): boolean {
    return true;
  }

  record({ events }: Entry): void {
    for (const body of events) this.#events.push(numbered(body, ++this.durableEvent, 0));
  }

  takeEvents(): NumberedEvent[] {
    return this.#events.splice(0);
  }

  recordCommand({ id, action }: TakenCommand): FinishCommand {
    return (error) => {
      if (id === null) return;
      if (this.#commands.push({ id, action, ok: error === null ? 1 : 0, error }) > REMEMBERED_COMMANDS)
        this.#commands.shift();
    };
  }

  recordSettings(): void {}

  recordJob(): void {}

  async flush(): Promise<boolean> {
    return true;
  }
}
