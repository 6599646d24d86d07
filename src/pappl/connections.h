#pragma once

#include <cups/http.h>

#include <chrono>
#include <condition_variable>
#include <list>
#include <mutex>
#include <string>

#include "core/descriptor.h"

namespace ribbon::pappl {

/// The open connections. PAPPL alone would leave a client past its limit unanswered, and would wait
/// for ever on one that falls silent in mid-request.
class Connections {
  struct Connection {
    Descriptor socket;  ///< A duplicate, since PAPPL closes its own first.
    std::string device;
  };

 public:
  /// One client's place among them, for as long as it exists. If there is none, PAPPL sees a
  /// connection that has ended, and the client is told why when this is destroyed, on its thread.
  class Place {
   public:
    Place(Connections& connections, http_t* http);
    Place(const Place&) = delete;
    Place& operator=(const Place&) = delete;
    ~Place();

   private:
    Connections& connections_;
    std::list<Connection>::iterator entry_;
    Descriptor turned_away_;
    bool admitted_ = false;
  };

  Connections(int limit, std::chrono::seconds patience) : limit_(limit), patience_(patience) {}

  /// Lets each reply that is under way finish, and waits until every client has gone.
  void close_all();

 private:
  const int limit_;
  const std::chrono::seconds patience_;
  std::mutex mutex_;
  std::condition_variable left_;
  std::list<Connection> open_;
  bool closing_ = false;
};

}  // namespace ribbon::pappl
