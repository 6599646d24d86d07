#include "legacy/raw_ports.h"

#include <cups/cups.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/eventfd.h>

#include <algorithm>
#include <cstring>

#include "access/caller.h"
#include "core/handle.h"

namespace ribbon::legacy {

RawPorts::RawPorts(queue::Queues& queues, std::string host, int max_clients)
    : queues_(queues),
      host_(std::move(host)),
      max_clients_(max_clients),
      bell_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)),
      thread_([this](const std::stop_token& stop) { run(stop); }) {}

void RawPorts::run(const std::stop_token& stop) {
  constexpr int interval_ms = 1000;  // How soon a changed setting is noticed.
  const std::stop_callback on_stop(stop, [this] { eventfd_write(bell_.get(), 1); });
  while (!stop.stop_requested()) {
    try {
      follow_settings();
      std::vector<pollfd> watched{{bell_.get(), POLLIN, 0}};
      for (const auto& [number, port] : ports_) {
        for (const Descriptor& each : port.listeners) watched.push_back({each.get(), POLLIN, 0});
      }
      poll(watched.data(), watched.size(), interval_ms);
      eventfd_t rings = 0;
      eventfd_read(bell_.get(), &rings);
      for (const auto& [number, port] : ports_) {
        for (const Descriptor& each : port.listeners) accept(each, port.queue);
      }
      start_readers();
    } catch (const std::exception& failure) {
      queues_.context().log(LogLevel::error, fmt::format("raw-port: {}", failure.what()));
      real_clock().sleep(std::chrono::milliseconds(interval_ms), stop);
    }
  }
}

void RawPorts::follow_settings() {
  std::map<int, std::shared_ptr<queue::Queue>> wanted;
  for (const auto& queue : queues_.all()) {
    const int number = queue->settings().number("raw-port");
    if (number != 0) wanted[number] = queue;
  }
  std::erase_if(ports_, [&](const auto& entry) { return !wanted.contains(entry.first); });
  for (const auto& [number, queue] : wanted) {
    Port& port = ports_[number];
    port.queue = queue;
    if (port.listeners.empty()) listen(number, port);
  }
}

void RawPorts::listen(int number, Port& port) const {
  const char* host = host_.empty() || host_ == "*" ? nullptr : host_.c_str();
  const Handle<http_addrlist_t, httpAddrFreeList> addresses(
      httpAddrGetList(host, AF_UNSPEC, std::to_string(number).c_str()));
  std::string problem = addresses ? "" : cupsLastErrorString();
  for (http_addrlist_t* each = addresses.get(); each != nullptr; each = each->next) {
    Descriptor listener(httpAddrListen(&each->addr, number));
    if (listener) {
      fcntl(listener.get(), F_SETFL, O_NONBLOCK);
      port.listeners.push_back(std::move(listener));
    } else if (each->addr.addr.sa_family == AF_INET) {  // A machine may have no IPv6.
      problem = cupsLastErrorString();
    }
  }
  if (problem.empty()) return;
  port.listeners.clear();
  if (!std::exchange(port.warned, true)) {
    queues_.context().log(
        LogLevel::error,
        fmt::format("[{}] Cannot listen on raw-port {}: {}. It is taken as soon as it is free.",
                    port.queue->name(), number, problem));
  }
}

void RawPorts::accept(const Descriptor& listener, const std::shared_ptr<queue::Queue>& queue) {
  Descriptor socket(accept4(listener.get(), nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK));
  if (!socket && errno != EAGAIN && errno != ECONNABORTED) throw Error(std::strerror(errno));
  if (!socket) return;
  const std::string address = access::peer_of(socket.get()).address;
  RawConnection connection(std::move(socket), address);

  std::ptrdiff_t all = 0;
  std::ptrdiff_t from_there = 0;
  for (const Sender& each : senders_) {
    all += std::ssize(each.waiting);
    if (each.address == address) from_there += std::ssize(each.waiting);
  }
  if (all >= max_clients_ || from_there > max_clients_ / 2) {
    return queues_.context().log(
        LogLevel::warning,
        fmt::format("[{}] {} is turned away from the raw port: too many clients are connected.",
                    queue->name(), address));
  }
  auto sender = std::find_if(senders_.begin(), senders_.end(), [&](const Sender& each) {
    return each.queue == queue && each.address == address;
  });
  if (sender == senders_.end()) sender = senders_.emplace(sender, queue, address);
  sender->waiting.push_back(std::move(connection));
}

void RawPorts::start_readers() {
  for (Sender& sender : senders_) {
    if (sender.first_is_done.exchange(false)) {
      sender.reader.join();
      sender.waiting.pop_front();
    }
    if (sender.reader.joinable() || sender.waiting.empty()) continue;
    sender.reader =
        std::jthread([this, &sender, &first = sender.waiting.front()](const std::stop_token& stop) {
          first.take_job(*sender.queue, queues_, stop);
          sender.first_is_done = true;
          eventfd_write(bell_.get(), 1);
        });
  }
  senders_.remove_if([](const Sender& sender) { return sender.waiting.empty(); });
}

}  // namespace ribbon::legacy
