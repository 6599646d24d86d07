#pragma once

#include "access/authenticator.h"
#include "ipp/operations.h"
#include "pappl/connections.h"
#include "pappl/printers.h"
#include "pappl/seam.h"

namespace ribbon::server {

/// Every IPP request passes here, and is checked against the table of operations. PAPPL parses it,
/// checks its form and sends the reply, but our queues hold the jobs: PAPPL's own would turn away a
/// second raster job, print the newest first and lose them in a power cut.
class Gate final : public Hooks {
 public:
  Gate(pappl_system_t* system, queue::Queues& queues, PapplPrinters& printers,
       Doorkeeper& doorkeeper, int max_clients);

  void close() { connections_.close_all(); }

  bool connection_opened(pappl_client_t* client) noexcept override {
    return connections_.enter(client);
  }
  void connection_closed() noexcept override { connections_.leave(); }
  bool ipp_request(pappl_client_t* client, Proceed proceed) noexcept override;
  void ipp_reply(pappl_client_t* client) noexcept override;

 private:
  queue::Queues& queues_;
  PapplPrinters& printers_;
  Doorkeeper& doorkeeper_;
  Connections connections_;
  const std::time_t started_ = std::time(nullptr);
};

}  // namespace ribbon::server
