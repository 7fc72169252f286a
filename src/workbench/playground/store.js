// What the browser keeps for the user: the list of drafts, and the models and images that they name.
import { examples } from './data.js';

/** @import { Draft, FileMark } from './data.js' */

/** @typedef {{ draft: Draft, savedAt: number }} Entry Its key is the draft's JSON. */

/** @type {Map<string, File[]>} By key. It serves the page where storage is forbidden or full. */
const atHand = new Map();

/** @type {(use: (drafts: IDBObjectStore, files: IDBObjectStore) => IDBRequest | void) => Promise<any>} Nothing if it fails. */
function transact(use) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open('warpc-playground', 1);
    opening.onupgradeneeded = () => ['drafts', 'files'].forEach((name) => opening.result.createObjectStore(name));
    opening.onerror = reject;
    opening.onsuccess = () => {
      const transaction = opening.result.transaction(['drafts', 'files'], 'readwrite');
      const request = use(transaction.objectStore('drafts'), transaction.objectStore('files'));
      transaction.oncomplete = () => resolve(request ? request.result : undefined);
      transaction.onabort = reject;
      opening.result.close();
    };
  }).catch(() => undefined);
}

/** @type {(draft: Draft) => FileMark[]} */
export const marksOf = ({ model, images }) => [...(model ? [model] : []), ...Object.values(images)];

/** @type {(mark: FileMark | null) => File[] | undefined} Only after `fetchFiles` or `markFiles`. */
export const filesOf = (mark) => (mark ? atHand.get(mark.key) : undefined);

/** @type {(name: string, files: File[]) => FileMark} They are copies, so their time is when they were taken. */
export function markFiles(name, files) {
  const key = `${files[0].lastModified}-${files[0].size}-${name}`;
  if (!atHand.has(key)) atHand.set(key, files);
  return { name, key };
}

/** @param {Draft} draft */
export async function fetchFiles(draft) {
  for (const { key } of marksOf(draft)) {
    const found = atHand.get(key) ?? (await transact((_, files) => files.get(key)));
    if (found) atHand.set(key, found);
  }
}

/** @type {(draft: Draft) => boolean} An example that was only looked at is not. */
const isWork = (draft) =>
  marksOf(draft).length > 0 || /(^|&)[ua]\./.test(draft.view) || !examples.some(({ source }) => source === draft.source);

/** @type {(draft: Draft, earlier: Draft | null) => Promise<void>} It takes the place of the draft that it grew from. */
export async function storeDraft(draft, earlier) {
  await transact((drafts) => {
    if (earlier) drafts.delete(JSON.stringify(earlier));
    if (isWork(draft)) drafts.put({ draft, savedAt: Date.now() }, JSON.stringify(draft));
  });
  // Apart, so that a model too large for the store does not lose the source.
  for (const { key } of marksOf(draft).filter(filesOf)) {
    await transact((_, files) => {
      const counting = files.count(key);
      counting.onsuccess = () => counting.result || files.put(atHand.get(key), key);
    });
  }
}

/** @type {() => Promise<Entry[]>} The newest first. */
export async function storedDrafts() {
  /** @type {Entry[]} */
  const entries = (await transact((drafts) => drafts.getAll())) ?? [];
  return entries.sort((a, b) => b.savedAt - a.savedAt);
}

/** @type {(draft: Draft) => Promise<void>} */
export const deleteDraft = (draft) => transact((drafts) => drafts.delete(JSON.stringify(draft)));

export function deleteUnusedFiles() {
  return transact((drafts, files) => {
    const [entries, keys] = [drafts.getAll(), files.getAllKeys()];
    keys.onsuccess = () => {
      const used = new Set(entries.result.flatMap(({ draft }) => marksOf(draft)).map(({ key }) => key));
      for (const key of keys.result) if (!used.has(String(key))) files.delete(key);
    };
  });
}
