// The chosen files' way to the server, one at a time, so that the first can soon be seen.
import { failure, post } from "../../lib/api.js";
import { base } from "../../lib/page.js";

let line = Promise.resolve();

// fetch() cannot tell how far an upload has come.
function send(photo, changed) {
  return new Promise((resolve, reject) => {
    const request = Object.assign(new XMLHttpRequest(), { responseType: "json" });
    request.open("POST", `${base}upload?text=${photo.isText}`);
    request.setRequestHeader("Content-Type", "application/octet-stream");
    request.upload.onprogress = ({ loaded, total }) => {
      photo.sent = loaded / total;
      changed();
    };
    request.onloadend = () => (request.status === 200 ? resolve(request.response) : reject(failure(request.response)));
    photo.abortUpload = () => request.abort();
    request.send(photo.file);
  });
}

/** If this fails, it expires. */
function dropUpload(photo) {
  if (photo.upload) post(`${base}discard`, { upload: photo.upload }).catch(() => {});
}

/** Gives the photo its `upload` and `format`, or its `refusal`. The promise never fails. */
export function upload(photo, changed) {
  dropUpload(photo);
  Object.assign(photo, { upload: null, refusal: null, sent: 0 });
  line = line.then(async () => {
    if (photo.discarded) return;
    await send(photo, changed).then((reply) => Object.assign(photo, reply), (error) => (photo.refusal = error));
    changed();
  });
  return line;
}

export function discard(photo) {
  photo.discarded = true;
  photo.abortUpload?.();
  dropUpload(photo);
}
