import { newName } from './trail';

// Dropped files, kept for the browser's Back and for a reload. They cannot be in `history.state`: Chrome loses all of that
// if it holds a file. Where a page may store nothing, they last until it is reloaded.

const DATABASE = 'allmach';
const STORE = 'files';

/** A file that no page has opened for so long is deleted. */
const KEPT_MILLISECONDS = 7 * 24 * 3600e3;

const byKey = new Map<string, File>();
const keys = new WeakMap<File, string>();

function resultOf<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) =>
    Object.assign(request, { onsuccess: () => resolve(request.result), onerror: () => reject(request.error) }),
  );
}

async function openDatabase(): Promise<IDBDatabase> {
  const request = indexedDB.open(DATABASE, 1);
  request.onupgradeneeded = () => request.result.createObjectStore(STORE).createIndex('usedAt', 'usedAt');
  const database = await resultOf(request);
  const store = database.transaction(STORE, 'readwrite').objectStore(STORE);
  const old = await resultOf(store.index('usedAt').getAllKeys(IDBKeyRange.upperBound(Date.now() - KEPT_MILLISECONDS)));
  for (const key of old) store.delete(key);
  return database;
}

let opened: Promise<IDBDatabase> | undefined;

async function inStore<Result>(ask: (store: IDBObjectStore) => IDBRequest<Result>): Promise<Result | undefined> {
  try {
    const database = await (opened ??= openDatabase());
    return await resultOf(ask(database.transaction(STORE, 'readwrite').objectStore(STORE)));
  } catch {
    return undefined;
  }
}

async function remember(key: string, file: File): Promise<File> {
  byKey.set(key, file);
  keys.set(file, key);
  await inStore((store) => store.put({ file, usedAt: Date.now() }, key));
  return file;
}

/** A copy of its bytes as they are now, since a page cannot read a file again once that has changed on its disk. */
export async function keep(file: File): Promise<File> {
  return keys.has(file) ? file : remember(newName(), new File([await new Response(file.stream()).blob()], file.name));
}

export const keysOf = (files: File[]): string[] => files.flatMap((file) => keys.get(file) ?? []);

/** Those that are still kept. */
export async function keptFiles(wanted: string[]): Promise<File[]> {
  const find = async (key: string): Promise<File[]> => {
    if (byKey.has(key)) return [byKey.get(key)!];
    const stored: { file: File } | undefined = await inStore((store) => store.get(key));
    return stored ? [await remember(key, stored.file)] : [];
  };
  return (await Promise.all(wanted.map(find))).flat();
}
