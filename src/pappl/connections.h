#pragma once

#include <pappl/pappl.h>

#include <chrono>
#include <condition_variable>
#include <map>
#include <mutex>
#include <string>
#include <thread>

#include "core/descriptor.h"

namespace ribbon::server {

/// The open connections, one for each client thread. PAPPL alone would leave a client past its
/// limit unanswered, and would wait for ever on one that falls silent in mid-request.
class Connections {
 public:
  Connections(int limit, std::chrono::seconds patience) : limit_(limit), patience_(patience) {}

  /// On the client's thread. Past the limit it tells the client so, and returns false.
  bool enter(pappl_client_t* client);
  void leave();
  /// Lets each reply that is under way finish, and waits until every client has gone.
  void close_all();

 private:
  struct Connection {
    Descriptor socket;  ///< A duplicate, since PAPPL closes its own before leave().
    std::string address;
  };

  const int limit_;
  const std::chrono::seconds patience_;
  std::mutex mutex_;
  std::condition_variable left_;
  std::map<std::thread::id, Connection> open_;
  bool closing_ = false;
};

}  // namespace ribbon::server
