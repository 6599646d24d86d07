#pragma once

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "http/reply.h"
#include "ipp/request.h"
#include "web/site.h"
#include "web/web_error.h"

namespace ribbon::web {

using Json = nlohmann::json;
using Reply = http::Reply;

/// One request to the site.
struct Request {
  Site& site;
  const http::Request& http;
  access::Caller caller;
  /// There for every route below a printer's page.
  std::shared_ptr<queue::Queue> queue;
  /// From the query and from a JSON body.
  Options fields;
  bool wants_page = false;
  /// The route is one that guests see, so its page is translated.
  bool for_guests = true;

  void read_query();
  /// An object of strings, numbers and booleans.
  void read_json();
  /// Removes a field and returns it. Empty if there is none.
  std::string take(const std::string& name);
  /// Likewise, but it must be there.
  int take_number(const std::string& name);
  /// Likewise, split at its commas. It has at least one item, which may be empty.
  std::vector<std::string> take_list(const std::string& name);

  /// True while some of a body is unread.
  [[nodiscard]] bool has_body() const;
  /// "http://HOST:PORT", as the browser knows it.
  [[nodiscard]] std::string origin() const;
  /// The caller's device, and its browser if that has sent our cookie.
  [[nodiscard]] queue::Sender sender() const;
  /// Gives the cookie to a browser that has none.
  void offer_browser_cookie(Reply& reply) const;
  [[nodiscard]] bool is_own(const queue::Job& job) const { return job.sender.belongs_to(sender()); }
  [[nodiscard]] bool may_touch(const queue::Job& job) const { return caller.owner || is_own(job); }

  [[nodiscard]] const ServerContext& server() const { return site.server(); }
  [[nodiscard]] queue::Queues& queues() const { return server().queues; }
  [[nodiscard]] access::Authenticator& authenticator() const { return server().authenticator; }
};

Reply json_reply(const Json& content = Json::object());

/// For a change that has taken effect, but may not have been written to the disk.
Reply change_reply(const std::optional<std::string>& save_warning);

using ipp::page_of;

}  // namespace ribbon::web
