#include "web/site.h"

#include <shared_mutex>

#include "http/fallback.h"
#include "http/upload.h"
#include "web/login.h"
#include "web/refusals.h"
#include "web/routes.h"
#include "web/templates.h"

namespace ribbon::web {
namespace {

/// In the last resort, PAPPL's client threads can outlive the site.
std::shared_timed_mutex site_in_use;
Site* the_site = nullptr;

constexpr const char* safety_headers[] = {
    "Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy: same-origin",
    "Referrer-Policy: same-origin",
    "X-Content-Type-Options: nosniff",
};

const Route& find_route(Request& request) {
  std::string path = request.http.path;
  const auto find = [&](bool of_printer) -> const Route* {
    for (const Route& route : routes()) {
      if (!route.exists_on(request.server())) continue;
      if (route.of_printer() == of_printer && route.path == path &&
          (route.method != Route::Method::get) == request.http.is_post)
        return &route;
    }
    return nullptr;
  };
  if (const Route* route = find(false)) return *route;
  const std::size_t slash = path.find('/', 1);
  request.queue = request.queues().find(path.substr(1, slash - 1));
  path = slash == std::string::npos ? "" : path.substr(slash + 1);
  if (const Route* route = find(true); route != nullptr && request.queue) return *route;
  request.wants_page = !request.http.is_post && path.find('.') == std::string::npos;
  if (!request.queue) throw WebError(404, "There is no such printer.", "no-such-printer");
  throw WebError(404, "There is no such page.");
}

/// A browser sends these two types to another site only with that site's leave, which this server
/// never gives. libcups drops the Origin header, so the Referer is the second witness.
void refuse_other_sites(const Request& request, const Route& route) {
  const char* type =
      route.method == Route::Method::post ? "application/json" : "application/octet-stream";
  const std::string_view given = request.http.header(HTTP_FIELD_CONTENT_TYPE);
  if (given.substr(0, given.find(';')) != type)
    throw WebError(415, fmt::format("Send this request as {}.", type));
  const std::string_view referer = request.http.header(HTTP_FIELD_REFERER);
  if (!referer.empty() && !referer.starts_with(request.origin() + "/"))
    throw WebError(403, "The request comes from another site's page.");
}

Reply serve(Request& request) {
  const Route& route = find_route(request);
  request.wants_page = route.is_page();
  if (request.http.is_post) refuse_other_sites(request, route);
  if (route.open == Route::Open::to_local_socket && !request.caller.peer.local_socket)
    throw WebError(403, "That can be done only from the server's command line.");
  if (route.open == Route::Open::to_owner && !request.caller.owner) {
    if (!route.is_page()) throw WebError(403, request.authenticator().advice(request.caller));
    Reply login = login_page(request);
    login.status = 403;
    return login;
  }
  request.for_guests = route.open == Route::Open::to_anyone;
  request.read_query();
  if (route.method == Route::Method::post) request.read_json();
  return route.handle(request);
}

Reply serve_or_explain(Request& request) {
  try {
    return serve(request);
  } catch (const std::exception& failure) {
    const auto [status, fields] = explain(request, failure);
    const auto message = fields.at("error").get<std::string>();
    if (request.http.is_post || status == 500) {
      request.server().log(status == 500 ? LogLevel::error : LogLevel::info,
                           fmt::format("{} from {} is refused. {}", request.http.path,
                                       request.caller.peer.address, message));
    }
    const bool gone = fields.value("code", "") == "no-such-printer";
    Reply reply = !request.wants_page ? json_reply(fields)
                  : gone              ? render_page(request, "gone", "layout.sorry")
                                      : error_page(request, message);
    reply.status = status;
    if (fields.contains("retry-after"))
      reply.headers.push_back("Retry-After: " + fields.at("retry-after").dump());
    return reply;
  }
}

bool answer_client(const http::Request& http) {
  const std::shared_lock in_use(site_in_use);
  if (the_site == nullptr) return false;
  try {
    Request request{*the_site, http, the_site->server().authenticator.identify(http)};
    Reply reply = serve_or_explain(request);
    // A room full of phones must not hold every place. Only TLS is dear enough to keep open.
    const bool keep = (!request.has_body() || http::discard_body(http.connection)) &&
                      request.caller.peer.encrypted;
    reply.headers.insert(reply.headers.end(), std::begin(safety_headers), std::end(safety_headers));
    if (std::none_of(reply.headers.begin(), reply.headers.end(), [](const std::string& header) {
          return header.starts_with("Cache-Control");
        })) {
      reply.headers.emplace_back("Cache-Control: no-store");
      if (reply.status != 404) request.offer_browser_cookie(reply);
    }
    if (!keep) httpSetKeepAlive(http.connection, HTTP_KEEPALIVE_OFF);
    return http::send_reply(http.connection, reply) && keep;
  } catch (const std::exception& failure) {
    the_site->server().log(LogLevel::error, failure.what());
    return false;
  }
}

void register_routes(const ServerContext& server, const std::string& printer_path) {
  for (const Route& route : routes()) {
    if (route.of_printer() == printer_path.empty() || !route.exists_on(server)) continue;
    server.serve(printer_path + route.path, route.is_page(), answer_client);
  }
}

}  // namespace

Site::Site(ServerContext server)
    : server_(std::move(server)), drafts_(server_.queues.context().limits.document_size) {
  the_site = this;
  register_routes(server_, "");
  server_.serve(http::fallback_path, true, answer_client);
  server_.queues.observe(*this);
}

Site::~Site() {
  server_.queues.forget(*this);
  const std::unique_lock alone(site_in_use, std::chrono::seconds(2));
  the_site = nullptr;
}

void Site::queue_added(const std::shared_ptr<queue::Queue>& queue) {
  register_routes(server_, page_of(*queue));
}

}  // namespace ribbon::web
