// Previews, asked for one at a time, since the server makes them so. Each is known by its fields.
import { post } from "../../lib/api.js";
import { base } from "../../lib/page.js";

const known = new Map();
let underWay;

const keyOf = (fields) => JSON.stringify(fields);

/** The reply with its decoded `picture`, or an `error`, or nothing yet. */
export const previewOf = (fields) => fields && known.get(keyOf(fields));

export const forgetFailures = () => known.forEach(({ error }, key) => error && known.delete(key));

async function fetchPreview(fields, signal) {
  const reply = await post(`${base}preview`, fields, signal);
  const picture = new Image();
  await new Promise((done) => Object.assign(picture, { onload: done, onerror: done, src: reply.image }));
  return { ...reply, picture };
}

/** Gets the first of `wanted` that is missing, and then calls `changed`. Forgets what is not wanted. */
export function wantPreviews(wanted, changed) {
  const keys = wanted.filter(Boolean).map(keyOf);
  for (const key of known.keys()) if (!keys.includes(key)) known.delete(key);
  if (keys.includes(underWay?.key)) return;
  underWay?.abort();
  const key = keys.find((each) => !known.has(each));
  underWay = key && Object.assign(new AbortController(), { key }) || null;
  if (!key) return;
  const { signal } = underWay;
  fetchPreview(JSON.parse(key), signal).catch((error) => ({ error })).then((preview) => {
    if (signal.aborted) return;
    known.set(key, preview);
    underWay = null;
    changed();
  });
}
