#include "web/login.h"

#include "core/refusal.h"
#include "web/appliance/handlers.h"
#include "web/templates.h"

namespace ribbon::web {
namespace {

/// Not Strict: to a browser, the way from our http:// page to our https:// one crosses sites.
Reply set_session_cookie(std::string_view token, std::chrono::seconds life) {
  Reply reply = json_reply();
  reply.headers = {
      fmt::format("Set-Cookie: {}={}; Max-Age={}; Path=/; Secure; HttpOnly; SameSite=Lax",
                  access::session_cookie, token, life.count())};
  return reply;
}

}  // namespace

Reply login_page(Request& request) {
  if (!request.caller.owner && can_be_claimed(request)) return claim_page(request);
  const char* step = request.caller.owner                      ? "done"
                     : !request.authenticator().has_password() ? "no-password"
                     : !request.caller.peer.encrypted          ? "insecure"
                                                               : "password";
  return render_page(request, "login", "login.title", {{"step", step}});
}

Reply log_in(Request& request) {
  try {
    return set_session_cookie(
        request.authenticator().log_in(request.caller.peer, request.take("password")),
        access::session_life);
  } catch (const Refusal& refusal) {
    if (refusal.cause() == Refusal::Cause::too_many)
      throw WebError(503, refusal.what(), "too-many-passwords");
    if (!request.authenticator().has_password() || !request.caller.peer.encrypted) throw;
    throw WebError(403, refusal.what(), "wrong-password");
  }
}

Reply log_out(Request& request) {
  request.authenticator().log_out(request.http);
  return set_session_cookie("", {});
}

void change_password(Request& request) {
  if (request.take("remove") == "true")
    return request.authenticator().change_password(std::nullopt);
  request.authenticator().change_password(request.take("password"));
}

}  // namespace ribbon::web
