#pragma once

#include "web/guest/drafts.h"
#include "web/guest/recent_prints.h"
#include "web/preview/preview_runner.h"
#include "web/server_context.h"

namespace ribbon::web {

/// The web pages, as resources of PAPPL's server. A process has one.
class Site final : public queue::QueueObserver {
 public:
  /// Call it before the server runs.
  explicit Site(ServerContext server);
  ~Site() override;

  [[nodiscard]] const ServerContext& server() const { return server_; }
  [[nodiscard]] Drafts& drafts() { return drafts_; }
  [[nodiscard]] PreviewRunner& previews() { return previews_; }
  [[nodiscard]] RecentPrints& recent_prints() { return recent_prints_; }

  void queue_added(const std::shared_ptr<queue::Queue>& queue) override;
  /// PAPPL removes a printer's resources with it.
  void queue_removed(const std::shared_ptr<queue::Queue>& /*queue*/) override {}

 private:
  const ServerContext server_;
  Drafts drafts_;
  PreviewRunner previews_;
  RecentPrints recent_prints_;
};

}  // namespace ribbon::web
