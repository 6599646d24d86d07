import { $, poll, setText } from "./common.js";

poll("/-/log.json", ({ text }) =>
  setText($("log"), text.trimEnd().split("\n").reverse().join("\n") || "Nothing has happened yet."));
