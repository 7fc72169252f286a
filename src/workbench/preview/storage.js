// Keeps dropped files in the browser, since an address cannot hold them. Each page has one place for
// a model and one for each sampler, so the store does not grow with use.

/** @type {<T>(request: IDBRequest<T>) => Promise<T>} */
const settled = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

/** @type {(use: (store: IDBObjectStore) => IDBRequest) => Promise<File[] | undefined>} */
async function inStore(use) {
  try {
    const opening = indexedDB.open('warpc-preview', 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore('files');
    const database = await settled(opening);
    const transaction = database.transaction('files', 'readwrite');
    const request = use(transaction.objectStore('files'));
    await new Promise((resolve) => (transaction.oncomplete = transaction.onabort = resolve));
    database.close();
    return request.result;
  } catch {
    // The browser may forbid storage. The page then asks for the file after a reload.
    return undefined;
  }
}

/** @type {(slot: string) => Promise<File[] | undefined>} */
export const storedFiles = (slot) => inStore((store) => store.get([location.pathname, slot]));

/** @type {(slot: string, files: File[]) => Promise<unknown>} */
export const storeFiles = (slot, files) => inStore((store) => store.put(files, [location.pathname, slot]));
