#include "legacy/legacy_ports.h"

#include "legacy/lpd/lpd_session.h"
#include "legacy/raw_ports.h"
#include "legacy/tcp/tcp_port.h"

namespace ribbon::legacy {

LegacyPorts::LegacyPorts(queue::Queues& queues, Settings settings)
    : queues_(queues), settings_(std::move(settings)) {
  if (settings_.lpd_port != 0) {
    const auto clients = static_cast<std::size_t>(settings_.max_clients);
    lpd_port_ = std::make_unique<TcpPort>(
        TcpPort::Settings{"lpd-port", settings_.host, settings_.lpd_port, clients, clients / 2},
        [this](Connection& connection) { return make_lpd_session(connection, queues_); },
        queues_.context().log);
  }
  raw_ports_ = std::make_unique<RawPorts>(queues_, settings_.host, settings_.max_clients);
}

LegacyPorts::~LegacyPorts() = default;

}  // namespace ribbon::legacy
