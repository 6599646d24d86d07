#include "web/routes.h"

#include "web/login.h"
#include "web/templates.h"

namespace ribbon::web {
namespace {

Reply list_routes(Request& request) {
  Json list = Json::array();
  for (const Route& route : routes()) {
    if (!route.exists_on(request.server())) continue;
    list.push_back({{"method", route.method == Route::Method::get ? "GET" : "POST"},
                    {"path", (route.of_printer() ? "/PRINTER/" : "") + route.path}});
  }
  return json_reply({{"routes", list}});
}

std::vector<Route> make_routes() {
  using enum Route::Method;
  using enum Route::Open;
  std::vector<Route> table;
  const auto add = [&](Route::Open open, std::vector<Route> more) {
    for (Route& route : more) {
      route.open = open;
      table.push_back(std::move(route));
    }
  };
  add(to_anyone, {{"/-/routes.json", get, list_routes},
                  {"/-/login", get, login_page},
                  {"/-/login", post, log_in},
                  {"/-/logout", post, log_out}});
  add(to_local_socket, {{"/-/password", post, action(change_password)}});
  add(to_anyone, guest_routes());
  add(to_owner, owner_routes());
  add(to_anyone, asset_routes());
  add(to_anyone, claim_routes());
  add(to_owner, box_routes());
  add(to_anyone, phone_probe_routes());
  return table;
}

}  // namespace

const std::vector<Route>& routes() {
  static const std::vector<Route> table = make_routes();
  return table;
}

Route::Handler page(const char* name, const char* title) {
  return [=](Request& request) { return render_page(request, name, title); };
}

Route::Handler action(void (*change)(Request&)) {
  return [=](Request& request) {
    change(request);
    return json_reply();
  };
}

}  // namespace ribbon::web
