#pragma once

#include "server/server.h"
#include "web/drafts.h"
#include "web/preview_runner.h"
#include "web/recent_prints.h"

namespace ribbon::web {

/// The web pages, as resources of PAPPL's server. A process has one.
class Site final : public queue::QueueObserver {
 public:
  /// Call it before the server runs.
  explicit Site(server::Server& server);
  ~Site() override;

  [[nodiscard]] server::Server& server() const { return server_; }
  [[nodiscard]] Drafts& drafts() { return drafts_; }
  [[nodiscard]] PreviewRunner& previews() { return previews_; }
  [[nodiscard]] RecentPrints& recent_prints() { return recent_prints_; }

  void queue_added(const std::shared_ptr<queue::Queue>& queue) override;
  /// PAPPL removes a printer's resources with it.
  void queue_removed(const std::shared_ptr<queue::Queue>& /*queue*/) override {}

 private:
  server::Server& server_;
  Drafts drafts_;
  PreviewRunner previews_;
  RecentPrints recent_prints_;
};

}  // namespace ribbon::web
