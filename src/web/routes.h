#pragma once

#include "web/request.h"

namespace ribbon::web {

struct Route {
  /// A GET changes nothing. A `post` carries a JSON object, and a `post_file` a document.
  enum class Method { get, post, post_file };
  enum class Open { to_anyone, to_owner, to_local_socket };
  /// The part of the ServerContext without which the route does not exist.
  enum class Needs { nothing, box, claim };
  using Handler = std::function<Reply(Request&)>;

  /// From the root if it starts with a slash, and otherwise from each printer's page. The name of
  /// a printer starts with a letter, so nothing below /-/ can collide with it.
  std::string path;
  Method method;
  Handler handle;
  /// Set by routes(), according to the table that lists the route.
  Open open = Open::to_owner;
  Needs needs = Needs::nothing;

  [[nodiscard]] bool exists_on(const ServerContext& server) const {
    return (needs != Needs::box || server.box) && (needs != Needs::claim || server.claim);
  }
  [[nodiscard]] bool of_printer() const { return !path.starts_with('/'); }
  [[nodiscard]] bool is_page() const {
    return method == Method::get && path.find('.') == std::string::npos;
  }
};

/// Every route of the site.
const std::vector<Route>& routes();

/// guest/routes.cpp: open to anyone.
std::vector<Route> guest_routes();
/// owner/routes.cpp: refused to all but the owner.
std::vector<Route> owner_routes();
/// asset_routes.cpp: the styles, scripts and icons.
std::vector<Route> asset_routes();
/// appliance/routes.cpp: claiming, which is open to anyone, and the owner's pages of a box.
std::vector<Route> claim_routes();
std::vector<Route> box_routes();
/// appliance/phone_probes.cpp: what phones ask a box's hotspot.
std::vector<Route> phone_probe_routes();

/// Answers with a template: see render_page().
Route::Handler page(const char* name, const char* title);
/// Makes the change, and answers with an empty JSON object.
Route::Handler action(void (*change)(Request&));

}  // namespace ribbon::web
