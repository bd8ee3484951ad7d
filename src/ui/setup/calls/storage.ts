/** The calls that show what takes up the card, and free some of it. */

/** Something that a supervisor may delete. */
export interface Disposable {
  kind: 'setAside' | 'transfers' | 'unusedList' | 'reserve';
  /** The name of its file or folder. */
  name: string;
  bytes: number;
  /** When it was last changed. */
  time: number;
}

export interface Storage {
  totalBytes: number;
  freeBytes: number;
  journalBytes: number;
  /** The copies of the lists that rolls were checked against. */
  keptListBytes: number;
  disposable: Disposable[];
}

export interface StorageCalls {
  'storage.read'(input: object): Storage;
  /** It works even on a card that is completely full. */
  'storage.free'(input: Pick<Disposable, 'kind' | 'name'>): null;
}
