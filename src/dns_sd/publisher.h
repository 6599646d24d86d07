#pragma once

#include <avahi-common/simple-watch.h>

#include <thread>

#include "core/descriptor.h"
#include "dns_sd/announcement.h"
#include "queue/queues.h"

namespace ribbon::dns_sd {

/// Advertises every queue through Avahi, from a thread of its own, for as long as it exists. Avahi
/// and D-Bus may start late, stop and come back.
///
/// Work-around, for PAPPL 1.3 and 1.4: their advertisements are gone for good once Avahi restarts,
/// and give every printer the same formats.
class Publisher final : public queue::QueueObserver {
 public:
  Publisher(queue::Queues& queues, Links links, int port);
  ~Publisher() override;

  void queue_added(const std::shared_ptr<queue::Queue>& /*queue*/) override { wake(); }
  void queue_removed(const std::shared_ptr<queue::Queue>& /*queue*/) override { wake(); }

 private:
  void wake();
  void run(const std::stop_token& stop);
  /// Whether Avahi is ready for announcements. Throws Error if it is absent.
  bool connect();
  void announce();

  queue::Queues& queues_;
  const Links links_;
  const int port_;
  const Descriptor bell_;

  // The thread's own.
  Handle<AvahiSimplePoll, avahi_simple_poll_free> poll_;
  Handle<AvahiClient, avahi_client_free> client_;
  bool state_changed_ = false;
  std::map<std::string, Announcement> announcements_;  ///< By the queue's UUID.

  std::jthread thread_;
};

}  // namespace ribbon::dns_sd
