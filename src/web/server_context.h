#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "access/authenticator.h"
#include "access/claim.h"
#include "box/client.h"
#include "core/log.h"
#include "http/request.h"
#include "queue/queues.h"

namespace ribbon::web {

/// What the server hands to the web site, which knows nothing else of it.
struct ServerContext {
  queue::Queues& queues;
  access::Authenticator& authenticator;
  /// Has `handler` answer GET and POST for the path.
  std::function<void(const std::string& path, bool is_page, http::Handler handler)> serve;
  std::function<void(LogLevel, std::string_view line)> log;
  /// The latest lines of the log, oldest first.
  std::function<std::string()> recent_log;
  /// Empty for every address.
  std::string listen_hostname;
  /// Why the jobs are left to PAPPL, and only this machine is served. Empty as a rule.
  std::string last_resort;
  /// The privileged service, on a machine that has ribbon-printer-box.
  std::optional<box::Client> box;
  /// Null unless the server option `claim` is on.
  std::shared_ptr<access::Claim> claim;
};

}  // namespace ribbon::web
