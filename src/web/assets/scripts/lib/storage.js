// What a page keeps in the browser. Storage may be full or forbidden, and the page works without it.

/** A JSON value in "sessionStorage", which belongs to one tab, or in "localStorage". Null is none. */
export const storedValue = (storage, key) => ({
  read() {
    try {
      return JSON.parse(window[storage].getItem(key));
    } catch {
      return null;
    }
  },
  write(value) {
    try {
      if (value === null) window[storage].removeItem(key);
      else window[storage].setItem(key, JSON.stringify(value));
    } catch {
      // It is then lost with the page.
    }
  },
});

const fileLifeMilliseconds = 12 * 3600 * 1000;
let database;

const finished = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

async function openDatabase() {
  const request = indexedDB.open("ribbon-printer-app", 1);
  request.onupgradeneeded = () => request.result.createObjectStore("files").createIndex("stored", "stored");
  return finished(request);
}

/** The result of the request that `use` makes of the store of files, or undefined. */
const withFiles = (use) => (database ??= openDatabase())
  .then((opened) => finished(use(opened.transaction("files", "readwrite").objectStore("files"))))
  .catch(() => undefined);

export const storeFile = (id, blob) => withFiles((files) => files.put({ blob, stored: Date.now() }, id));
export const storedFile = (id) => withFiles((files) => files.get(id)).then((file) => file?.blob);
export const deleteFile = (id) => withFiles((files) => files.delete(id));

/** Those that closed tabs have left behind. */
export async function deleteOldFiles(age = fileLifeMilliseconds) {
  const old = await withFiles((files) => files.index("stored").getAllKeys(IDBKeyRange.upperBound(Date.now() - age)));
  await Promise.all((old ?? []).map(deleteFile));
}

export async function clearStorage() {
  try {
    sessionStorage.clear();
    localStorage.clear();
  } catch {
    // Then nothing was stored.
  }
  await deleteOldFiles(0);
}
