import { onSubmit } from "../lib/actions.js";
import { post } from "../lib/api.js";
import { $ } from "../lib/dom.js";

// The one port speaks both.
$("secure").href = `https://${location.hostname}:${location.port || 80}${location.pathname}${location.search}`;

onSubmit($("login-form"), async () => {
  await post("/-/login", { password: $("password").value });
  // This form also stands in for any page that is the owner's.
  if (location.pathname !== "/-/login") return location.reload();
  const next = new URL(new URLSearchParams(location.search).get("next") ?? "/", location.origin);
  location.assign(next.origin === location.origin ? next : "/");
});
