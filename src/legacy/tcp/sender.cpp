#include "legacy/tcp/sender.h"

#include <algorithm>
#include <utility>

namespace ribbon::legacy {

Sender::Client::Client(Connection accepted, const SessionMaker& make_session)
    : connection(std::move(accepted)), session(make_session(connection)) {
  // Its first packet may have been lost, and must not be overtaken by the next connection's.
  constexpr std::chrono::seconds time_to_speak{2};
  pause.until = pause.keeps_turn_until = real_clock().now() + time_to_speak;
}

void Sender::add(Connection connection, const SessionMaker& make_session) {
  clients_.emplace_back(std::move(connection), make_session);
}

std::vector<Sender::Client*> Sender::paused() {
  std::vector<Client*> found;
  for (Client& client : clients_) {
    if (!client.ready) found.push_back(&client);
  }
  return found;
}

TimePoint Sender::next_change(TimePoint now) const {
  TimePoint next = TimePoint::max();
  for (const Client& client : clients_) {
    if (client.ready) continue;
    next = std::min(next, client.pause.until);
    if (client.pause.keeps_turn_until > now) next = std::min(next, client.pause.keeps_turn_until);
  }
  return next;
}

void Sender::serve_next(const std::stop_token& stop, const std::function<void()>& on_done) {
  if (served_ != nullptr) return;
  const TimePoint now = real_clock().now();
  const auto next = std::find_if(clients_.begin(), clients_.end(), [&](const Client& client) {
    return client.ready || client.pause.keeps_turn_until > now;
  });
  if (next == clients_.end() || !next->ready) return;
  thread_ = std::jthread([this, &session = *next->session, stop, on_done] {
    outcome_ = session.serve(stop);
    done_ = true;
    on_done();
  });
  served_ = &*next;
}

void Sender::collect() {
  if (!done_.exchange(false)) return;
  thread_.join();
  Client* const client = std::exchange(served_, nullptr);
  if (outcome_) {
    client->pause = *outcome_;
    client->ready = false;
  } else {
    clients_.remove_if([&](const Client& each) { return &each == client; });
  }
}

Sender::Client* Sender::longest_idle() {
  const TimePoint now = real_clock().now();
  Client* found = nullptr;
  for (Client* client : paused()) {
    if (!client->pause.idle || client->pause.keeps_turn_until > now) continue;
    if (found == nullptr || client->connection.last_traffic() < found->connection.last_traffic()) {
      found = client;
    }
  }
  return found;
}

void Sender::close(Client& client) {
  client.connection.close();
  clients_.remove_if([&](const Client& each) { return &each == &client; });
}

}  // namespace ribbon::legacy
