// These run in two blank frames, one of each origin, so each must stand alone.

interface StoreCopy {
  name: string;
  options: IDBObjectStoreParameters;
  indexes: { name: string; keyPath: string | string[]; options: IDBIndexParameters }[];
  keys: IDBValidKey[];
  values: unknown[];
}

interface StorageCopy {
  items: [string, string][];
  databases: { name: string; version: number; stores: StoreCopy[] }[];
}

/** Posts this origin's localStorage and IndexedDB to the parent, as only that way keeps Blobs. */
export async function sendStorage(target: string): Promise<void> {
  const result = <T>(request: IDBRequest<T>) =>
    new Promise<T>((resolve, reject) => {
      request.addEventListener('success', () => resolve(request.result));
      request.addEventListener('error', () => reject(new Error(request.error?.message)));
    });
  const names = Array.from({ length: localStorage.length }, (_, at) => localStorage.key(at) ?? '');
  const copy: StorageCopy = {
    items: names.map((name) => [name, localStorage.getItem(name) ?? '']),
    databases: [],
  };
  for (const { name = '' } of await indexedDB.databases()) {
    const database = await result(indexedDB.open(name));
    const stores: StoreCopy[] = [];
    for (const storeName of Array.from(database.objectStoreNames)) {
      const store = database.transaction(storeName).objectStore(storeName);
      const indexes = Array.from(store.indexNames, (indexName) => {
        const { keyPath, unique, multiEntry } = store.index(indexName);
        return { name: indexName, keyPath, options: { unique, multiEntry } };
      });
      const [keys, values] = await Promise.all([
        result(store.getAllKeys()),
        result(store.getAll()),
      ]);
      const options = { keyPath: store.keyPath, autoIncrement: store.autoIncrement };
      stores.push({ name: storeName, options, indexes, keys, values });
    }
    copy.databases.push({ name, version: database.version, stores });
    database.close();
  }
  window.parent.postMessage(copy, target);
}

/** Replaces this origin's storage with what `sendStorage` posts. */
export async function receiveStorage(): Promise<void> {
  const done = (request: IDBOpenDBRequest) =>
    new Promise((resolve, reject) => {
      request.addEventListener('success', resolve);
      request.addEventListener('error', () => reject(new Error(request.error?.message)));
    });
  const { items, databases } = await new Promise<StorageCopy>((resolve, reject) => {
    window.addEventListener('message', ({ data }) => resolve(data as StorageCopy));
    window.addEventListener('messageerror', () => reject(new Error('A value cannot be copied')));
  });
  localStorage.clear();
  for (const [name, value] of items) localStorage.setItem(name, value);
  for (const { name = '' } of await indexedDB.databases()) {
    await done(indexedDB.deleteDatabase(name));
  }
  for (const database of databases) {
    const opening = indexedDB.open(database.name, database.version);
    opening.addEventListener('upgradeneeded', () => {
      for (const { name, options, indexes, keys, values } of database.stores) {
        const store = opening.result.createObjectStore(name, options);
        for (const index of indexes) store.createIndex(index.name, index.keyPath, index.options);
        values.forEach((value, at) =>
          store.put(value, store.keyPath === null ? keys[at] : undefined),
        );
      }
    });
    await done(opening);
    opening.result.close();
  }
}
