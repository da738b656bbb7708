/**
 * The browser's database for this page. Its layout, set out in docs/keeping.md, is a promise to every later release.
 * What is read from it is `unknown` until it has been checked.
 */
import type { Notices } from "../audio/notices.ts";

const NAME = "descant";
const VERSION = 1;
const SHELVES = ["current", "patches", "takes", "chunks"] as const;
export type Shelf = (typeof SHELVES)[number];
export type Shelves = Record<Shelf, IDBObjectStore>;

const TOPIC = "store";
const RESCUE = "Export your patch and download your takes before you leave.";
const TROUBLES: Record<string, string> = {
  QuotaExceededError: `This browser’s storage is full, so new work is not being kept. ${RESCUE} Deleting old takes makes room.`,
  VersionError: `A newer version of Descant has saved work here. It is left alone, and new work is not being kept. ${RESCUE}`,
};
const UNAVAILABLE = `This browser’s storage is unavailable, so new work is not being kept. ${RESCUE}`;

function openDatabase(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(NAME, VERSION);
    request.onupgradeneeded = () => {
      for (const shelf of SHELVES) request.result.createObjectStore(shelf);
    };
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** It fires `elsewhere` when another tab has announced a change. Every failure is reported here, and none is thrown. */
export class Store extends EventTarget {
  readonly #notices: Notices;
  readonly #tabs = new BroadcastChannel(NAME);
  #database: Promise<IDBDatabase> | undefined;
  #lastTrouble = "";

  constructor(notices: Notices) {
    super();
    this.#notices = notices;
    this.#tabs.onmessage = () => this.dispatchEvent(new Event("elsewhere"));
  }

  /** Keys and values, in the order of the keys; undefined if they could not be read. */
  async read(shelf: Shelf, keys?: IDBValidKey | IDBKeyRange): Promise<[IDBValidKey, unknown][] | undefined> {
    const found = await this.#transact("readonly", (shelves) => ({
      keys: shelves[shelf].getAllKeys(keys),
      values: shelves[shelf].getAll(keys),
    }));
    const values = found?.values.result;
    return found?.keys.result.map((key, index) => [key, values?.[index]]);
  }

  /** Makes all of the changes or none, and tells which. */
  async write(change: (shelves: Shelves) => void): Promise<boolean> {
    const written = await this.#transact("readwrite", (shelves) => {
      change(shelves);
      return true;
    });
    return written ?? false;
  }

  announce(): void {
    this.#tabs.postMessage("changed");
  }

  async #transact<Result>(mode: IDBTransactionMode, work: (shelves: Shelves) => Result): Promise<Result | undefined> {
    let transaction: IDBTransaction | undefined;
    try {
      this.#database ??= this.#connect();
      const begun = (await this.#database).transaction(SHELVES, mode);
      transaction = begun;
      const result = work(Object.fromEntries(SHELVES.map((shelf) => [shelf, begun.objectStore(shelf)])) as Shelves);
      transaction = undefined;
      // At once, or a reload that comes right after a change would abort it.
      begun.commit();
      await new Promise((resolve, reject) => {
        begun.oncomplete = resolve;
        begun.onabort = () => reject(begun.error);
      });
      return result;
    } catch (error) {
      transaction?.abort();
      const trouble = TROUBLES[(error as Error | null)?.name ?? ""] ?? UNAVAILABLE;
      // Or a notice that was dismissed would come back with every edit.
      if (trouble !== this.#lastTrouble) this.#notices.show(TOPIC, trouble);
      this.#lastTrouble = trouble;
      return undefined;
    }
  }

  async #connect(): Promise<IDBDatabase> {
    const database = await openDatabase();
    const letGo = (): void => {
      database.close();
      this.#database = undefined;
    };
    // A newer version in another tab cannot upgrade the store while this one holds it.
    database.onversionchange = database.onclose = letGo;
    return database;
  }
}
