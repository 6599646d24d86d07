#pragma once

#include <set>
#include <thread>

#include "queue/queues.h"
#include "transport/discovery.h"

namespace ribbon::server {

/// The one owner of plugging and unplugging: gives each known USB printer a queue, and points a
/// queue at its printer's new port. A queue finds out by itself that its printer has gone or come.
class Hotplug {
 public:
  /// Deals with the printers that are attached already, then watches until it is destroyed.
  Hotplug(queue::Queues& queues, bool add_queues);

 private:
  void look(const std::stop_token& stop);
  void reconcile(const std::vector<transport::UsbPrinter>& attached);
  void remember(std::set<std::string> served);

  queue::Queues& queues_;
  const bool add_queues_;
  const storage::StoredFile file_;
  transport::UsbWatcher watcher_;
  /// The URIs of the printers that have had a queue. If one has none now, the owner wanted it so.
  std::set<std::string> served_;
  std::string last_failure_;
  std::jthread thread_;
};

/// "Canon SELPHY CP760", or "Canon SELPHY CP760 2" and so on if that is among `taken`.
std::string free_queue_name(const std::string& description, const std::vector<std::string>& taken);

}  // namespace ribbon::server
