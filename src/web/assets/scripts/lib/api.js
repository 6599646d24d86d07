// Requests to the server.
import { explain, say } from "./words.js";

/** An Error in the page's language, with the refusal's `code`. No reply at all is one too. */
export function failure(reply) {
  if (!reply) return Object.assign(new Error(say("unreachable")), { code: "unreachable" });
  return Object.assign(new Error(explain(reply)), { code: reply.code });
}

async function exchange(url, options) {
  const reply = await fetch(url, options).then((response) => response.json()).catch(() => null);
  if (!reply || "error" in reply) throw failure(reply);
  return reply;
}

export const get = (url) => exchange(url, { signal: AbortSignal.timeout?.(15000) });

export const post = (url, fields = {}, signal = undefined) =>
  exchange(url, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(fields),
    signal,
  });
