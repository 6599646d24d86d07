#include "legacy/raw/raw_session.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.h"
#include "legacy/raw/job_stream.h"

namespace ribbon::legacy {
namespace {

class RawSession final : public Session {
 public:
  RawSession(Connection& connection, PatientIntake intake)
      : connection_(connection),
        intake_(std::move(intake)),
        timeout_(intake_.context().limits.document_timeout),
        stream_(intake_, connection.peer()) {}

  std::optional<Pause> serve(const std::stop_token& stop) noexcept override {
    try {
      if (!take_input(stop)) {
        stream_.finish(stop);
      } else if (!stop.stop_requested()) {
        return pause(stop);
      } else {
        stream_.submit_finished_forms(stop);
        if (!stream_.is_between_jobs()) throw Error("The port is closing.");
      }
      connection_.close();
    } catch (const std::exception& failure) {
      intake_.context().log(
          LogLevel::warning,
          fmt::format("[{}] A job from {} on the raw port is refused. {}", intake_.queue().name(),
                      connection_.peer().address, failure.what()));
    }
    return std::nullopt;
  }

 private:
  /// Returns true at a pause in the data, and false at its end.
  bool take_input(const std::stop_token& stop) {
    constexpr std::chrono::milliseconds shortest_pause{100};
    std::string piece;
    while (true) {
      const auto arrival = connection_.receive(piece, shortest_pause, stop);
      if (arrival != Connection::Arrival::data) return arrival == Connection::Arrival::silence;
      stream_.append(piece, stop);
      if (!unexamined_since_) unexamined_since_ = real_clock().now();
      if (real_clock().now() >= trickle_due()) submit_finished_forms(stop);
    }
  }

  /// A program that writes a line now and then may never pause for long. A large job that is
  /// still streaming in is left whole.
  [[nodiscard]] TimePoint trickle_due() const {
    constexpr std::size_t largest_trickle = 64 << 10;
    return stream_.size() <= largest_trickle ? unexamined_since_.value() + std::chrono::seconds(2)
                                             : TimePoint::max();
  }

  [[nodiscard]] TimePoint forms_due() const {
    if (!unexamined_since_) return TimePoint::max();
    return std::min(trickle_due(), connection_.last_traffic() + std::chrono::seconds(1));
  }

  void submit_finished_forms(const std::stop_token& stop) {
    unexamined_since_.reset();
    stream_.submit_finished_forms(stop);
  }

  Pause pause(const std::stop_token& stop) {
    const TimePoint now = real_clock().now();
    const TimePoint heard = connection_.last_traffic();
    if (now >= forms_due()) submit_finished_forms(stop);
    const bool timed_out = now >= heard + timeout_;
    if (timed_out) {
      // Some old systems neither feed the last form out nor close. Others wait for us to close.
      stream_.submit_after_silence(
          fmt::format("The sender fell silent for {} seconds, which ended the job.",
                      timeout_.count()),
          stop);
      connection_.end_output();
    }
    const bool idle = stream_.is_between_jobs();
    connection_.expect_more(!idle);
    constexpr std::chrono::seconds longest_retransmission{10};
    return {.until = timed_out ? TimePoint::max() : std::min(forms_due(), heard + timeout_),
            .keeps_turn_until = idle ? TimePoint() : heard + longest_retransmission,
            .idle = idle};
  }

  Connection& connection_;
  const PatientIntake intake_;
  const std::chrono::seconds timeout_;
  JobStream stream_;
  /// When the first bytes came that have not been searched for the end of a form.
  std::optional<TimePoint> unexamined_since_;
};

}  // namespace

std::unique_ptr<Session> make_raw_session(Connection& connection, PatientIntake intake) {
  return std::make_unique<RawSession>(connection, std::move(intake));
}

}  // namespace ribbon::legacy
