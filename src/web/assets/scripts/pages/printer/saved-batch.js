// Keeps the batch in the browser, so that it outlasts a reload or a visit to another page.
import { base } from "../../lib/page.js";
import { deleteFile, deleteOldFiles, storedFile, storedValue, storeFile } from "../../lib/storage.js";
import { batch, newPhoto } from "./batch.js";
import { uploadAgain } from "./uploads.js";

const version = 1;
const keptOfPhoto = ["id", "name", "type", "crop", "copies", "pageRanges", "page", "upload", "format", "pageCount"];
const saved = storedValue("sessionStorage", `batch ${base}`);
const storedIds = new Set();

export function saveBatch() {
  const { photos, chosen, options, perSheet, sheet } = batch;
  const kept = photos.filter((photo) => photo.blob || photo.upload || !photo.flaw)
    .map((photo) => Object.fromEntries(keptOfPhoto.map((name) => [name, photo[name]])));
  saved.write(kept.length > 0 ? { version, photos: kept, chosen: chosen?.id, options, perSheet, sheet } : null);
  for (const id of storedIds) {
    if (!photos.some((photo) => photo.id === id) && storedIds.delete(id)) deleteFile(id);
  }
  for (const { id, blob } of photos) {
    if (blob && !storedIds.has(id) && storedIds.add(id)) storeFile(id, blob);
  }
}

async function restorePhoto(kept) {
  const photo = { ...newPhoto(kept), ...kept, blob: await storedFile(kept.id), sent: kept.upload ? 1 : 0 };
  storedIds.add(photo.id);
  // Without its bytes it can still print, for as long as the server has them.
  if (!photo.upload) uploadAgain(photo);
  return photo;
}

/** Needs `batch.offer`. */
export async function restoreBatch() {
  deleteOldFiles();
  const kept = saved.read();
  if (kept?.version !== version) return;
  const photos = await Promise.all(kept.photos.map(restorePhoto));
  const chosen = photos.find(({ id }) => id === kept.chosen) ?? photos[0];
  Object.assign(batch, { photos, chosen, options: kept.options, perSheet: kept.perSheet, sheet: kept.sheet });
}
