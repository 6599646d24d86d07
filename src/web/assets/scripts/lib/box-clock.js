// A box has no battery for its clock, and often no internet. The owner's phone knows the time.
import { post } from "./api.js";

/** Unless `replace` is true, the box takes only what it lacks. */
export const offerTime = (replace = false) =>
  post("/-/time", {
    time: Math.round(Date.now() / 1000),
    zone: Intl.DateTimeFormat().resolvedOptions().timeZone ?? "",
    replace,
  });
