#pragma once

#include <avahi-client/publish.h>

#include "core/handle.h"
#include "dns_sd/links.h"
#include "queue/queue.h"

namespace ribbon::dns_sd {

/// One queue's DNS-SD services, which last as long as this does. It must not outlive the client.
class Announcement {
 public:
  Announcement(AvahiClient* client, std::shared_ptr<queue::Queue> queue, Links links, int port);
  Announcement(const Announcement&) = delete;
  Announcement& operator=(const Announcement&) = delete;

  /// Registers the services if they are new, have changed or have lost their name to another's.
  /// Throws Error if Avahi refuses, and can then be called again.
  void refresh();

 private:
  /// Returns one of Avahi's error codes.
  int register_services(const std::vector<std::string>& record);
  [[nodiscard]] std::string other_name() const;

  AvahiClient* client_;
  std::shared_ptr<queue::Queue> queue_;
  Links links_;
  std::uint16_t port_;
  std::string name_;
  std::vector<std::string> record_;  ///< As registered.
  AvahiEntryGroupState state_ = AVAHI_ENTRY_GROUP_UNCOMMITED;
  Handle<AvahiEntryGroup, avahi_entry_group_free> group_;
};

}  // namespace ribbon::dns_sd
