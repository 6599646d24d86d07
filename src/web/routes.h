#pragma once

#include "web/request.h"

namespace ribbon::web {

struct Route {
  /// What a POST carries. A route without a body is a GET, and changes nothing.
  enum class Body { none, json, document };
  enum class Open { to_anyone, to_owner, to_local_socket };

  /// From the root if it starts with a slash, and otherwise from each printer's page. The name of
  /// a printer starts with a letter, so nothing below /-/ can collide with it.
  std::string path;
  Body body;
  Open open;
  std::function<Reply(Request&)> handle;

  [[nodiscard]] bool of_printer() const { return !path.starts_with('/'); }
  [[nodiscard]] bool is_page() const {
    return body == Body::none && path.find('.') == std::string::npos;
  }
};

const std::vector<Route>& routes();

}  // namespace ribbon::web
