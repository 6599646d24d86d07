#pragma once

#include <string>
#include <string_view>

#include "access/caller.h"
#include "core/clock.h"
#include "core/descriptor.h"

namespace ribbon::legacy {

/// An accepted TCP connection. Unless close() is called it ends with a reset, also if the server is
/// killed: on port 9100 that is the only way to tell a sender that its job was not stored.
class Connection {
 public:
  enum class Arrival { data, end, silence };

  explicit Connection(Descriptor socket);

  [[nodiscard]] int socket() const { return socket_.get(); }
  [[nodiscard]] const access::Peer& peer() const { return peer_; }
  /// When the last byte came or went. Time for which the connection waited for its turn counts.
  [[nodiscard]] TimePoint last_traffic() const { return last_traffic_; }

  /// Leaves what came in `piece`, or returns `silence` once `patience` has passed since
  /// last_traffic(). After `stop` it takes only what is already on its way, and for a few seconds
  /// at most. Throws Error if the connection breaks.
  Arrival receive(std::string& piece, Duration patience, const std::stop_token& stop);
  /// Throws Error if the peer does not take it all within `patience`.
  void send(std::string_view bytes, Duration patience, const std::stop_token& stop);

  /// In mid-job a dead peer shows within 25 seconds, and is not taken to have finished. Between
  /// jobs the connection outlasts a gap in the network of many minutes.
  void expect_more(bool in_mid_job) const;
  /// The peer sees the end of the stream, and can still write.
  void end_output() const;
  /// Ends the connection in good order.
  void close();

 private:
  void note_input(std::size_t size);

  Descriptor socket_;
  access::Peer peer_;
  TimePoint last_traffic_ = real_clock().now();
  std::size_t read_without_pause_ = 0;
  TimePoint stop_deadline_ = TimePoint::max();
};

}  // namespace ribbon::legacy
