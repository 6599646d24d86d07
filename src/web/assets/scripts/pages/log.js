import { $, setText } from "../lib/dom.js";
import { poll } from "../lib/poll.js";

poll("/-/log.json", ({ text }) =>
  setText($("log"), text.trimEnd().split("\n").reverse().join("\n") || "Nothing has happened yet."));
