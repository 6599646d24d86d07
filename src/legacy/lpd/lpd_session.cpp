#include "legacy/lpd/lpd_session.h"

#include <fmt/format.h>

#include <utility>

#include "legacy/lpd/queue_spooler.h"

namespace ribbon::legacy {
namespace {

class LpdSession final : public Session, lpd::Channel {
 public:
  LpdSession(Connection& connection, queue::Queues& queues)
      : connection_(connection),
        queues_(queues),
        timeout_(queues.context().limits.document_timeout) {}

  std::optional<Pause> serve(const std::stop_token& stop) noexcept override {
    stop_ = stop;
    try {
      // A client that has not spoken must not hold up the others from its address.
      if (connection_.receive(first_piece_, {}, stop) == Connection::Arrival::silence) {
        const TimePoint deadline = connection_.last_traffic() + timeout_;
        if (real_clock().now() < deadline && !stop.stop_requested())
          return Pause{.until = deadline};
      } else {
        connection_.expect_more(true);
        lpd::QueueSpooler spooler(queues_, connection_.peer());
        lpd::serve_command(*this, spooler);
      }
    } catch (const std::exception& failure) {
      queues_.context().log(LogLevel::warning,
                            fmt::format("An LPD request from {} is refused. {}",
                                        connection_.peer().address, failure.what()));
      // A client that has ended its file by closing reads no refusal, but may notice a reset.
      if (input_has_ended_) return std::nullopt;
    }
    connection_.close();
    return std::nullopt;
  }

 private:
  std::string read() override {
    std::string piece = std::exchange(first_piece_, {});
    if (piece.empty() &&
        connection_.receive(piece, timeout_, stop_) == Connection::Arrival::silence) {
      throw Error(stop_.stop_requested()
                      ? "The server is stopping."
                      : fmt::format("The client fell silent for {} seconds.", timeout_.count()));
    }
    input_has_ended_ = piece.empty();
    return piece;
  }

  void write(std::string_view bytes) override { connection_.send(bytes, timeout_, stop_); }

  Connection& connection_;
  queue::Queues& queues_;
  const std::chrono::seconds timeout_;
  std::stop_token stop_;
  std::string first_piece_;
  bool input_has_ended_ = false;
};

}  // namespace

std::unique_ptr<Session> make_lpd_session(Connection& connection, queue::Queues& queues) {
  return std::make_unique<LpdSession>(connection, queues);
}

}  // namespace ribbon::legacy
