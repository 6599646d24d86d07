#pragma once

#include "access/authenticator.h"
#include "access/tls_key.h"
#include "queue/queues.h"
#include "server/recent_log.h"
#include "server/server_options.h"
#include "server/state_directory.h"
#include "web/server_context.h"

namespace ribbon::pappl {
class Dispatcher;
class Printers;
class System;
}  // namespace ribbon::pappl

namespace ribbon::server {

/// The queues, and the PAPPL system and web site in front of them. A process has one.
class Server {
 public:
  /// Loads the queues and takes the port. Call it before any thread starts. Throws Error.
  explicit Server(ServerOptions options);
  ~Server();

  /// Serves until SIGTERM, SIGINT or "shutdown". When it returns, no client is connected.
  void run();

  [[nodiscard]] const ServerOptions& options() const { return options_; }
  [[nodiscard]] queue::Queues& queues() { return queues_; }
  void log(LogLevel level, std::string_view line) const;

 private:
  [[nodiscard]] std::string listen_hostname() const;
  [[nodiscard]] web::ServerContext web_context();

  const ServerOptions options_;
  const StateDirectory state_;
  const std::unique_ptr<pappl::System> system_;
  /// Why the jobs are left to PAPPL, and only this machine is served. Empty as a rule.
  const std::string last_resort_;
  mutable RecentLog recent_log_;
  queue::Queues queues_;
  access::Authenticator authenticator_;
  access::TlsKey tls_key_;
  const std::unique_ptr<pappl::Printers> printers_;
  const std::shared_ptr<pappl::Dispatcher> dispatcher_;
};

}  // namespace ribbon::server
