#include "dns_sd/publisher.h"

#include <avahi-common/error.h>
#include <fmt/format.h>
#include <sys/eventfd.h>

#include <algorithm>

#include "core/error.h"

namespace ribbon::dns_sd {

Publisher::Publisher(queue::Queues& queues, Links links, int port)
    : queues_(queues),
      links_(std::move(links)),
      port_(port),
      bell_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)),
      poll_(avahi_simple_poll_new()) {
  if (!bell_ || !poll_) throw Error("Cannot start DNS-SD: too many files are open.");
  // avahi_simple_poll_wakeup() is lost on a thread that is not waiting yet.
  const AvahiPoll* api = avahi_simple_poll_get(poll_.get());
  const auto silence = [](AvahiWatch*, int bell, AvahiWatchEvent, void*) noexcept {
    eventfd_t rings = 0;
    eventfd_read(bell, &rings);
  };
  api->watch_new(api, bell_.get(), AVAHI_WATCH_IN, silence, nullptr);
  thread_ = std::jthread([this](const std::stop_token& stop) { run(stop); });
  queues_.observe(*this);
}

Publisher::~Publisher() { queues_.forget(*this); }

void Publisher::wake() { eventfd_write(bell_.get(), 1); }

void Publisher::run(const std::stop_token& stop) {
  // How soon a changed setting, or a D-Bus that has started, is noticed.
  constexpr int interval_ms = 1000;
  const std::stop_callback on_stop(stop, [this] { wake(); });
  const Log& log = queues_.context().log;
  bool warned = false;
  while (!stop.stop_requested()) {
    try {
      if (connect()) {
        announce();
        if (std::exchange(warned, false))
          log(LogLevel::notice, "The printers are advertised through Avahi.");
      }
    } catch (const std::exception& failure) {
      if (!std::exchange(warned, true)) {
        log(LogLevel::warning,
            fmt::format("Phones and computers cannot find the printers by themselves, though "
                        "printing to an address works. Install and start avahi-daemon and dbus, "
                        "and let Avahi publish services. (Avahi: {})",
                        failure.what()));
      }
    }
    avahi_simple_poll_iterate(poll_.get(), interval_ms);
  }
}

bool Publisher::connect() {
  // A new host name or a new daemon makes what was registered void.
  if (std::exchange(state_changed_, false)) announcements_.clear();
  if (!client_ || avahi_client_get_state(client_.get()) == AVAHI_CLIENT_FAILURE) {
    const auto note_change = [](AvahiClient*, AvahiClientState, void* self) noexcept {
      static_cast<Publisher*>(self)->state_changed_ = true;
    };
    announcements_.clear();
    client_.reset();
    int error = AVAHI_OK;
    // With this flag the client waits for Avahi, but not for D-Bus.
    client_.reset(avahi_client_new(avahi_simple_poll_get(poll_.get()), AVAHI_CLIENT_NO_FAIL,
                                   note_change, this, &error));
    state_changed_ = false;
    if (!client_) throw Error(avahi_strerror(error));
  }
  const AvahiClientState state = avahi_client_get_state(client_.get());
  if (state == AVAHI_CLIENT_CONNECTING) throw Error(avahi_strerror(AVAHI_ERR_NO_DAEMON));
  return state == AVAHI_CLIENT_S_RUNNING;
}

void Publisher::announce() {
  const auto queues = queues_.all();
  std::erase_if(announcements_, [&](const auto& entry) {
    return std::none_of(queues.begin(), queues.end(),
                        [&](const auto& queue) { return queue->uuid() == entry.first; });
  });
  for (const auto& queue : queues) {
    announcements_.try_emplace(queue->uuid(), client_.get(), queue, links_, port_)
        .first->second.refresh();
  }
}

}  // namespace ribbon::dns_sd
