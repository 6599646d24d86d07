#pragma once

#include <map>

#include "core/log.h"
#include "legacy/tcp/sender.h"

namespace ribbon::legacy {

/// Listens on one port, and gives each connection a session. When it has all the connections that
/// it can hold, it closes one that is idle, or else leaves new senders waiting in the kernel.
/// Before it is destroyed it serves what has arrived, which the senders may take for delivered.
class TcpPort {
 public:
  struct Settings {
    std::string option;  ///< For the log: "raw-port".
    std::string host;    ///< Empty for every address.
    int number = 0;
    std::size_t most_threads = 0;
    /// Further connections from one address are reset, which suits only a protocol with replies.
    std::optional<std::size_t> most_from_one_sender;
  };

  /// A port that is in use is logged, and taken as soon as it is free.
  TcpPort(Settings settings, SessionMaker make_session, Log log);

 private:
  void run(const std::stop_token& stop);
  void listen();
  void wait_for_change(const std::stop_token& stop);
  /// Returns false if no connection was waiting.
  bool accept(const Descriptor& listener);
  void accept_while_there_is_room();
  void serve_senders(const std::stop_token& stop);
  void finish(const std::stop_token& stop);
  [[nodiscard]] bool is_full() const;
  /// One of those with the most connections that has an idle one, or null.
  Sender* sender_to_cut_back();

  const Settings settings_;
  const SessionMaker make_session_;
  const Log log_;
  const std::size_t most_connections_;
  const Descriptor wakeup_;

  // The thread's own.
  std::vector<Descriptor> listeners_;
  bool warned_ = false;
  std::map<std::string, Sender> senders_;  ///< By address.

  std::jthread thread_;
};

}  // namespace ribbon::legacy
