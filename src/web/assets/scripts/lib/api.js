// Requests to the server. Each has a deadline, and fails with an Error in the page's language.
import { explain, say } from "./words.js";

/** An Error with a `code`. If it has an `option`, showError() puts it beside that field. */
export const coded = (code, message, more = {}) => Object.assign(new Error(message), { code, ...more });

/** For a refusal's JSON, or for no usable reply at all. */
export function failure(reply, status = 0) {
  if (reply?.error) return coded(reply.code, explain(reply), { option: reply.option, reply });
  // The routes of a printer go when it is deleted.
  if (status === 404) return coded("no-such-printer", say("refusal.no-such-printer"));
  return coded("unreachable", say("unreachable"));
}

export const timedOut = () => Object.assign(failure(), { timedOut: true });
const stopped = () => coded("stopped", "");

async function exchange(url, request, { seconds, signal }) {
  if (signal?.aborted) throw stopped();
  const controller = new AbortController();
  const abort = () => controller.abort();
  const deadline = setTimeout(abort, seconds * 1000);
  signal?.addEventListener("abort", abort);
  const response = await fetch(url, { ...request, signal: controller.signal }).catch(() => null);
  const reply = await response?.json().catch(() => null);
  clearTimeout(deadline);
  signal?.removeEventListener("abort", abort);
  if (reply && !("error" in reply)) return reply;
  if (signal?.aborted) throw stopped();
  throw controller.signal.aborted ? timedOut() : failure(reply, response?.status);
}

export const get = (url, { seconds = 15, signal } = {}) => exchange(url, {}, { seconds, signal });

export const post = (url, fields = {}, { seconds = 30, signal } = {}) =>
  exchange(url, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(fields),
  }, { seconds, signal });

/** Like `new Promise(start)`, but it fails with the code "stopped" when `signal` aborts. */
export function stoppable(signal, start) {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) return reject(stopped());
    signal?.addEventListener("abort", () => reject(stopped()), { once: true });
    return start(resolve, reject);
  });
}

export const sleep = (seconds, signal) => stoppable(signal, (wake) => setTimeout(wake, seconds * 1000));

/**
 * Repeats `attempt` while the server cannot be reached: for half a minute, or until two attempts
 * have timed out. Only for requests that do no harm if they arrive twice.
 */
export async function retrying(attempt, signal, onRetry = () => {}) {
  const pauses = [1, 1, 2, 4, 8, 15];
  for (let timeouts = 0; ;) {
    try {
      return await attempt();
    } catch (error) {
      if (error.timedOut) timeouts += 1;
      if (error.code !== "unreachable" || pauses.length === 0 || timeouts === 2) throw error;
    }
    onRetry();
    await sleep(pauses.shift(), signal);
  }
}

/** crypto.randomUUID() exists only on an encrypted page. */
export const randomId = (bytes = 12) =>
  [...crypto.getRandomValues(new Uint8Array(bytes))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
