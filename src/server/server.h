#pragma once

#include "pappl/dispatcher.h"
#include "server/recent_log.h"
#include "server/server_options.h"

namespace ribbon::server {

/// The queues and the PAPPL system in front of them. A process has one.
class Server {
 public:
  /// Loads the queues and takes the port. Call it before any thread starts. Throws Error.
  explicit Server(ServerOptions options);

  /// Serves until SIGTERM, SIGINT or "shutdown". When it returns, no client is connected.
  void run();

  [[nodiscard]] const ServerOptions& options() const { return options_; }
  [[nodiscard]] pappl_system_t* system() const { return system_; }
  [[nodiscard]] queue::Queues& queues() { return queues_; }
  [[nodiscard]] PapplPrinters& printers() { return printers_; }
  [[nodiscard]] Doorkeeper& doorkeeper() { return doorkeeper_; }
  [[nodiscard]] const RecentLog& recent_log() const { return recent_log_; }
  void log(queue::LogLevel level, std::string_view line) const;

 private:
  void listen();

  const ServerOptions options_;
  pappl_system_t* const system_;
  mutable RecentLog recent_log_;
  queue::Queues queues_;
  Doorkeeper doorkeeper_;
  PapplPrinters printers_;
  std::shared_ptr<Gate> gate_;
};

}  // namespace ribbon::server
