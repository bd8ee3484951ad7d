import { codeOf } from '../../base/errors.ts';
import type { Batch, Disk, EventRow, Recovered, Retention } from './disk.ts';
import { storageError } from './failures.ts';
import { journalPath } from './files.ts';
import { Store } from './store.ts';

/** Runs the store on the calling thread, and turns each of its failures into a `StorageError`. */
export class DirectDisk implements Disk {
  readonly #dataDir: string;
  #store: Store | null = null;
  #opening: Promise<Store> | null = null;

  constructor(dataDir: string) {
    this.#dataDir = dataDir;
  }

  open(): Promise<Recovered> {
    return this.#use((store) => store.recover());
  }

  write(batch: Batch): Promise<void> {
    return this.#use((store) => store.write(batch));
  }

  eventsAfter(seq: number, limit: number): Promise<EventRow[]> {
    return this.#use((store) => store.eventsAfter(seq, limit));
  }

  tidy(retention: Retention): Promise<void> {
    return this.#use((store) => store.tidy(retention));
  }

  async close(): Promise<void> {
    if (this.#store) await this.#use((store) => store.close());
  }

  /** Calls that come while the store is being opened wait for the same one. */
  #openStore(): Promise<Store> {
    this.#opening ??= Store.open(this.#dataDir).finally(() => {
      this.#opening = null;
    });
    return this.#opening;
  }

  async #use<T>(work: (store: Store) => T): Promise<T> {
    try {
      this.#store ??= await this.#openStore();
      return work(this.#store);
    } catch (error) {
      // A file that was opened while its disk was read-only stays read-only, so it is closed here and opened anew at
      // the next try.
      if (codeOf(error)?.startsWith('SQLITE_READONLY')) {
        this.#store?.abandon();
        this.#store = null;
      }
      throw storageError(error, journalPath(this.#dataDir));
    }
  }
}
