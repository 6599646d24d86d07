#pragma once

#include "access/tls_key.h"
#include "ipp/request.h"
#include "pappl/connections.h"
#include "pappl/printers.h"
#include "pappl/seam.h"

namespace ribbon::pappl {

/// Sees every connection and request before PAPPL does, and hands IPP to src/ipp. PAPPL parses a
/// request, checks its form and sends the reply, but our queues hold the jobs: PAPPL's own would
/// turn away a second raster job, print the newest first and lose them in a power cut.
class Dispatcher final : public ServerHooks {
 public:
  struct Settings {
    int max_clients;
    bool last_resort;  ///< Leave all but the TLS key to PAPPL.
  };

  Dispatcher(pappl_system_t* system, Printers& printers, queue::Queues& queues,
             access::Authenticator& authenticator, access::TlsKey& key, Settings settings);

  /// When it returns, no client is connected.
  void close();

  std::unique_ptr<ConnectionHooks> accept(http_t* connection) override;
  void before_handshake() override { key_.ensure(); }

  /// The request that PAPPL is serving to this client.
  static http::Request http_request(pappl_client_t* client);

 private:
  class Client;

  Printers& printers_;
  access::TlsKey& key_;
  const bool last_resort_;
  const int port_;
  ipp::Service service_;
  Connections connections_;
  /// Work-around, for PAPPL 1.4.9: it garbles replies that it makes at the same time.
  std::mutex one_reply_at_a_time_;
};

}  // namespace ribbon::pappl
