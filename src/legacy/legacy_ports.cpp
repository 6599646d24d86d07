#include "legacy/legacy_ports.h"

#include <fmt/format.h>

#include <set>

#include "legacy/lpd/lpd_session.h"
#include "legacy/raw/raw_session.h"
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
  thread_ = std::jthread([this](const std::stop_token& stop) {
    do {
      try {
        follow_raw_ports();
      } catch (const std::exception& failure) {
        queues_.context().log(LogLevel::error, fmt::format("raw-port: {}", failure.what()));
      }
    } while (real_clock().sleep(std::chrono::seconds(1), stop));
  });
}

LegacyPorts::~LegacyPorts() = default;

void LegacyPorts::follow_raw_ports() {
  std::set<decltype(raw_ports_)::key_type> wanted;
  for (const auto& queue : queues_.all()) {
    const int number = queue->settings().number("raw-port");
    if (number != 0) wanted.emplace(number, queue);
  }
  std::erase_if(raw_ports_, [&](const auto& entry) { return !wanted.contains(entry.first); });
  for (const auto& key : wanted) {
    if (raw_ports_.contains(key)) continue;
    const std::shared_ptr<queue::Queue> queue = key.second;
    auto port = std::make_unique<TcpPort>(
        TcpPort::Settings{"raw-port", settings_.host, key.first,
                          static_cast<std::size_t>(settings_.max_clients), std::nullopt},
        [this, queue](Connection& connection) {
          return make_raw_session(connection, {queues_, queue});
        },
        [this, queue](LogLevel level, std::string_view line) {
          queues_.context().log(level, fmt::format("[{}] {}", queue->name(), line));
        });
    raw_ports_.emplace(key, std::move(port));
  }
}

}  // namespace ribbon::legacy
