#pragma once

#include <atomic>
#include <functional>
#include <list>
#include <memory>
#include <thread>

#include "legacy/tcp/connection.h"
#include "legacy/tcp/session.h"

namespace ribbon::legacy {

using SessionMaker = std::function<std::unique_ptr<Session>(Connection&)>;

/// One machine's connections to one port. They are served one at a time, oldest first, because a
/// program that sends invoices does not wait for one to be stored before it opens the next. A
/// connection with nothing to say is passed over. Only the port's thread uses this class.
class Sender {
 public:
  struct Client {
    Client(Connection accepted, const SessionMaker& make_session);

    Connection connection;
    std::unique_ptr<Session> session;
    Pause pause;
    /// Something has arrived, or the pause is over.
    bool ready = false;
  };

  void add(Connection connection, const SessionMaker& make_session);
  [[nodiscard]] std::size_t size() const { return clients_.size(); }
  [[nodiscard]] bool is_being_served() const { return served_ != nullptr; }

  /// Those that are not ready, and whose sockets are therefore to be watched.
  [[nodiscard]] std::vector<Client*> paused();
  /// When a client may become ready, or lose its turn, without anything arriving.
  [[nodiscard]] TimePoint next_change(TimePoint now) const;

  /// Starts a thread for the client whose turn it is, if any. That thread ends with `on_done`.
  void serve_next(const std::stop_token& stop, const std::function<void()>& on_done);
  /// Takes the client back if its thread is done.
  void collect();

  /// The client that has been idle for longest, or null.
  [[nodiscard]] Client* longest_idle();
  void close(Client& client);

 private:
  std::list<Client> clients_;
  Client* served_ = nullptr;  ///< It belongs to `thread_` until `done_`, as does `outcome_`.
  std::optional<Pause> outcome_;
  std::atomic<bool> done_ = false;
  std::jthread thread_;
};

}  // namespace ribbon::legacy
