// The end of the owner's login, by choice or not.
import { post } from "../../lib/api.js";
import { $ } from "../../lib/dom.js";
import { base, owner } from "../../lib/page.js";
import { stopPolling } from "../../lib/poll.js";
import { clearStorage, storedValue } from "../../lib/storage.js";

// So that a page which is loaded after the login's end can announce that too.
const wasLoggedIn = storedValue("localStorage", "logged-in");

export const loginUrl = `/-/login?next=${encodeURIComponent(location.pathname)}`;
export const loginWasLost = () => !owner && Boolean(wasLoggedIn.read());
export const forgetLogin = () => wasLoggedIn.write(null);

/** Takes all that was for the owner off the page. The page stays, since a new one could not sound the alarm. */
export function endSession() {
  if (!document.body.classList.contains("owner")) return;
  stopPolling();
  document.body.className = "guest";
  const notice = $("logged-out").content.cloneNode(true);
  notice.querySelector("a").href = loginUrl;
  document.querySelector("main").replaceChildren(notice);
}

export async function logOut() {
  await post("/-/logout");
  endSession();
  await clearStorage();
  location.replace(base);
}

export function startSession() {
  if (document.body.classList.contains("logged-in")) wasLoggedIn.write(true);
  // The Back button may bring the page from memory, as it was before a log-out.
  addEventListener("pageshow", ({ persisted }) => {
    if (!persisted || !owner) return;
    endSession();
    location.reload();
  });
}
