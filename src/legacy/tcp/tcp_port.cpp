#include "legacy/tcp/tcp_port.h"

#include <fmt/format.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/resource.h>
#include <sys/socket.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "core/error.h"
#include "legacy/tcp/listeners.h"

namespace ribbon::legacy {
namespace {

constexpr std::chrono::seconds retry_interval{1};

/// A connection takes two descriptors at most, and the rest of the server needs its own.
std::size_t connection_limit() {
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  return static_cast<std::size_t>(std::clamp<rlim_t>(files.rlim_cur / 8, 1, 1024));
}

}  // namespace

TcpPort::TcpPort(Settings settings, SessionMaker make_session, Log log)
    : settings_(std::move(settings)),
      make_session_(std::move(make_session)),
      log_(std::move(log)),
      most_connections_(connection_limit()),
      wakeup_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) {
  if (!wakeup_) throw Error(std::strerror(errno));
  listen();
  thread_ = std::jthread([this](const std::stop_token& stop) { run(stop); });
}

void TcpPort::run(const std::stop_token& stop) {
  const std::stop_callback on_stop(stop, [this] { eventfd_write(wakeup_.get(), 1); });
  const auto log_failure = [&](const std::exception& failure) {
    log_(LogLevel::error,
         fmt::format("{} {}: {}", settings_.option, settings_.number, failure.what()));
  };
  while (!stop.stop_requested()) {
    try {
      if (listeners_.empty()) listen();
      wait_for_change(stop);
      serve_senders(stop);
      accept_while_there_is_room();
    } catch (const std::exception& failure) {
      log_failure(failure);
      real_clock().sleep(retry_interval, stop);
    }
  }
  try {
    finish(stop);
  } catch (const std::exception& failure) {
    log_failure(failure);
  }
  senders_.clear();
}

void TcpPort::listen() {
  try {
    listeners_ = open_listeners(settings_.host, settings_.number);
    if (warned_) {
      log_(LogLevel::warning,
           fmt::format("Listening on {} {} now.", settings_.option, settings_.number));
    }
  } catch (const Error& problem) {
    if (std::exchange(warned_, true)) return;
    log_(LogLevel::error,
         fmt::format("Cannot listen on {} {}: {}. It is taken as soon as it is free.",
                     settings_.option, settings_.number, problem.what()));
  }
}

/// Marks the clients that have become ready.
void TcpPort::wait_for_change(const std::stop_token& stop) {
  const TimePoint now = real_clock().now();
  TimePoint deadline = now + (listeners_.empty() ? retry_interval : std::chrono::seconds(3600));
  std::vector<Sender::Client*> paused;
  std::vector<pollfd> watched;
  for (auto& [address, sender] : senders_) {
    deadline = std::min(deadline, sender.next_change(now));
    for (Sender::Client* client : sender.paused()) {
      paused.push_back(client);
      watched.push_back({client->connection.socket(), POLLIN, 0});
    }
  }
  if (stop.stop_requested() && !paused.empty()) deadline = now;
  watched.push_back({wakeup_.get(), POLLIN, 0});
  if (!is_full() || sender_to_cut_back() != nullptr) {
    for (const Descriptor& listener : listeners_) watched.push_back({listener.get(), POLLIN, 0});
  }
  const auto time = std::chrono::ceil<std::chrono::milliseconds>(std::max(deadline, now) - now);
  poll(watched.data(), watched.size(), static_cast<int>(time.count()));

  eventfd_t count = 0;
  eventfd_read(wakeup_.get(), &count);
  const TimePoint then = real_clock().now();
  for (std::size_t index = 0; index < paused.size(); ++index) {
    paused[index]->ready =
        watched[index].revents != 0 || paused[index]->pause.until <= then || stop.stop_requested();
  }
}

void TcpPort::serve_senders(const std::stop_token& stop) {
  std::size_t threads = 0;
  for (auto& [address, sender] : senders_) {
    sender.collect();
    if (sender.is_being_served()) ++threads;
  }
  std::erase_if(senders_, [](const auto& entry) { return entry.second.size() == 0; });
  for (auto& [address, sender] : senders_) {
    if (threads >= settings_.most_threads || sender.is_being_served()) continue;
    sender.serve_next(stop, [this] { eventfd_write(wakeup_.get(), 1); });
    if (sender.is_being_served()) ++threads;
  }
}

void TcpPort::accept_while_there_is_room() {
  for (const Descriptor& listener : listeners_) {
    // The bound lets those that are here be served during a flood.
    for (std::size_t count = 0; count < most_connections_; ++count) {
      const bool full = is_full();
      Sender* const crowded = full ? sender_to_cut_back() : nullptr;
      Sender::Client* const idle = crowded != nullptr ? crowded->longest_idle() : nullptr;
      if ((full && idle == nullptr) || !accept(listener)) break;
      if (idle != nullptr) crowded->close(*idle);
    }
  }
}

bool TcpPort::accept(const Descriptor& listener) {
  Descriptor socket(accept4(listener.get(), nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK));
  if (!socket && errno != EAGAIN && errno != ECONNABORTED) throw Error(std::strerror(errno));
  if (!socket) return false;
  Connection connection(std::move(socket));
  const std::string address = connection.peer().address;
  Sender& sender = senders_[address];
  if (settings_.most_from_one_sender && sender.size() >= *settings_.most_from_one_sender) {
    log_(LogLevel::warning,
         fmt::format("{} is turned away from {} {}: it has {} connections.", address,
                     settings_.option, settings_.number, sender.size()));
  } else {
    sender.add(std::move(connection), make_session_);
  }
  return true;
}

void TcpPort::finish(const std::stop_token& stop) {
  const TimePoint deadline = real_clock().now() + std::chrono::minutes(1);
  for (const Descriptor& listener : listeners_) {
    for (int count = 0; count < listen_backlog && accept(listener);) ++count;
  }
  listeners_.clear();
  for (serve_senders(stop); !senders_.empty(); serve_senders(stop)) {
    if (real_clock().now() > deadline) {
      throw Error("The port has closed before all that was sent to it was stored.");
    }
    wait_for_change(stop);
  }
}

bool TcpPort::is_full() const {
  std::size_t connections = 0;
  for (const auto& [address, sender] : senders_) connections += sender.size();
  return connections >= most_connections_;
}

Sender* TcpPort::sender_to_cut_back() {
  std::size_t most = 0;
  for (const auto& [address, sender] : senders_) most = std::max(most, sender.size());
  Sender* found = nullptr;
  for (auto& [address, sender] : senders_) {
    // One machine's burst or flood must not cost another its one open connection.
    if (2 * sender.size() < most) continue;
    if ((found == nullptr || sender.size() > found->size()) && sender.longest_idle() != nullptr) {
      found = &sender;
    }
  }
  return found;
}

}  // namespace ribbon::legacy
