#pragma once

#include <map>
#include <memory>
#include <thread>

#include "queue/queues.h"

namespace ribbon::legacy {

class TcpPort;

/// The ways in for systems that know no IPP: the server's `lpd-port` and each queue's `raw-port`.
/// They are open for as long as this object exists, and follow the queues' settings.
class LegacyPorts {
 public:
  struct Settings {
    std::string host;  ///< Empty for every address.
    int lpd_port = 0;  ///< 0 for none.
    int max_clients = 0;
  };

  LegacyPorts(queue::Queues& queues, Settings settings);
  ~LegacyPorts();

 private:
  void follow_raw_ports();

  queue::Queues& queues_;
  const Settings settings_;
  std::unique_ptr<TcpPort> lpd_port_;
  /// By port and queue. The thread's own.
  std::map<std::pair<int, std::shared_ptr<queue::Queue>>, std::unique_ptr<TcpPort>> raw_ports_;
  std::jthread thread_;
};

}  // namespace ribbon::legacy
