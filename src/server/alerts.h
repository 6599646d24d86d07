#pragma once

#include <list>
#include <thread>

#include "queue/queues.h"
#include "server/web_post.h"

namespace ribbon::server {

/// Tells each queue's `alert-url` when its printer blocks, runs low or recovers. It follows the
/// event log from a thread of its own, so no print ever waits for it.
class Alerts {
 public:
  explicit Alerts(const queue::Queues& queues);

 private:
  struct Alert {
    std::string printer;
    std::string body;
  };

  /// One URL's alerts, which go in order. A URL that hangs holds up no other.
  struct Outbox {
    std::deque<Alert> waiting;
    std::optional<WebPost> sending;  ///< The first of them.
    int failures = 0;
    TimePoint next_try;
  };

  void run(const std::stop_token& stop);
  void take(const queue::Event& event);
  void send(const std::string& url, Outbox& outbox) const;

  const queue::Queues& queues_;
  std::map<std::string, Outbox> outboxes_;  ///< By URL. The thread's own.
  std::jthread thread_;
};

}  // namespace ribbon::server
