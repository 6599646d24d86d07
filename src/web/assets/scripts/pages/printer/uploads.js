// The photos' way to the server: one at a time, so that the first can soon be seen, and again if
// the network fails.
import { coded, failure, post, retrying, stoppable, timedOut } from "../../lib/api.js";
import { base } from "../../lib/page.js";
import { say } from "../../lib/words.js";
import { batch, changed } from "./batch.js";

const stallSeconds = 30;
const flaws = ["unsupported-format", "empty", "too-large"];

let underWay;  // The photo, and the means to stop it.
let reading = Promise.resolve();

/** Android lends a file from cloud storage only for a moment, so its bytes are copied at once. */
export function readFile(photo, file) {
  const largest = batch.offer["largest-file"];
  if (file.size > largest) {
    photo.flaw = coded("too-large", say("form.too-large", { limit: largest >> 20 }));
    return;
  }
  reading = reading.then(() => file.arrayBuffer())
    .then((bytes) => (photo.blob = new Blob([bytes])), () => (photo.flaw = coded("unreadable", say("form.unreadable"))))
    .then(changed);
}

// fetch() cannot tell how far an upload has come.
function send(photo, signal) {
  const request = Object.assign(new XMLHttpRequest(), { responseType: "json" });
  let stallTimer;
  return stoppable(signal, (resolve, reject) => {
    const awaitProgress = () => {
      clearTimeout(stallTimer);
      stallTimer = setTimeout(() => reject(timedOut()), stallSeconds * 1000);
    };
    request.open("POST", `${base}upload?text=${batch.offer.text && photo.type === "text/plain"}`);
    request.setRequestHeader("Content-Type", "application/octet-stream");
    request.upload.onprogress = ({ loaded, total }) => {
      awaitProgress();
      Object.assign(photo, { sent: total > 0 ? loaded / total : 0, retrying: false });
      changed();
    };
    request.onloadend = () => {
      const { status, response } = request;
      if (status === 200 && response) resolve(response);
      // Here that code says that the server got only part of the file, as from a phone that was locked.
      else reject(response?.code === "bad-document" ? failure() : failure(response, status));
    };
    request.send(photo.blob);
    awaitProgress();
  }).finally(() => {
    request.upload.onprogress = null;
    request.abort();
    clearTimeout(stallTimer);
  });
}

const isWaiting = (photo) => photo.blob && !photo.upload && !photo.flaw && !photo.failure;

async function upload(photo) {
  const controller = new AbortController();
  underWay = { photo, controller };
  try {
    const { upload: id, format } = await retrying(() => send(photo, controller.signal), controller.signal, () => {
      Object.assign(photo, { sent: 0, retrying: true });
      changed();
    });
    Object.assign(photo, { upload: id, format, sent: 1 });
  } catch (error) {
    if (flaws.includes(error.code)) photo.flaw = error;
    else if (error.code !== "stopped") photo.failure = error;
    // The others would each wait as long, and for nothing.
    if (error.code === "unreachable") batch.photos.filter(isWaiting).forEach((other) => (other.failure = error));
    photo.failures = (photo.failures ?? 0) + 1;
  }
  photo.retrying = false;
  underWay = null;
  changed();
}

/** Stops the upload of a photo that has been removed, and starts the next that is needed. */
export function continueUploads() {
  if (underWay) {
    if (!batch.photos.includes(underWay.photo)) underWay.controller.abort();
    return;
  }
  // A file that keeps failing must not hold up the rest.
  const [next] = batch.photos.filter(isWaiting).sort((one, other) => (one.failures ?? 0) - (other.failures ?? 0));
  if (next) upload(next);
}

export function retryUploads() {
  for (const photo of batch.photos) if (photo.failure) Object.assign(photo, { failure: null, sent: 0 });
}

/** For a photo that the server no longer has. It keeps one for a while only. */
export function uploadAgain(photo) {
  Object.assign(photo, { upload: null, sent: 0 });
  if (!photo.blob) photo.flaw = coded("lost", say("refusal.upload-gone"));
}

/** Frees the server's copy. If this fails, it expires. */
export function discard(photo) {
  if (photo.upload) post(`${base}discard`, { upload: photo.upload }).catch(() => {});
}
