#pragma once

#include <list>
#include <thread>

#include "legacy/raw_connection.h"
#include "queue/queues.h"

namespace ribbon::legacy {

/// Listens on each queue's `raw-port`, for as long as it exists, and follows that setting.
class RawPorts {
 public:
  /// On every address if `host` is empty.
  RawPorts(queue::Queues& queues, std::string host, int max_clients);

 private:
  struct Port {
    std::shared_ptr<queue::Queue> queue;
    std::vector<Descriptor> listeners;  ///< None while the port cannot be had.
    bool warned = false;
  };

  /// One machine's connections to one queue. They are read one after another, because a program
  /// that sends invoices does not wait for one to be stored before it opens the next.
  struct Sender {
    Sender(std::shared_ptr<queue::Queue> queue, std::string address)
        : queue(std::move(queue)), address(std::move(address)) {}

    std::shared_ptr<queue::Queue> queue;
    std::string address;
    std::list<RawConnection> waiting;  ///< The first is being read.
    std::atomic<bool> first_is_done = false;
    std::jthread reader;
  };

  void run(const std::stop_token& stop);
  void follow_settings();
  void listen(int number, Port& port) const;
  void accept(const Descriptor& listener, const std::shared_ptr<queue::Queue>& queue);
  void start_readers();

  queue::Queues& queues_;
  const std::string host_;
  const int max_clients_;
  const Descriptor bell_;

  // The thread's own.
  std::map<int, Port> ports_;
  std::list<Sender> senders_;

  std::jthread thread_;
};

}  // namespace ribbon::legacy
