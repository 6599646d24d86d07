#pragma once

#include "queue/dispatch/dispatcher.h"
#include "queue/status/alarms.h"

namespace ribbon::queue {

/// Tells how a queue and its jobs stand: as snapshots for those who ask, and as events. It only
/// reads the other parts. Not thread-safe.
class StatusReporter {
 public:
  StatusReporter(const QueueState& state, const JobTable& jobs, const Dispatcher& dispatcher,
                 EventLog& events, const Clock& clock, Log log);

  [[nodiscard]] Snapshot snapshot() const;
  /// The printer's own status. For a pool, its members' taken together.
  [[nodiscard]] Status printers_status() const;
  /// With why it waits, its place in line and the time left.
  [[nodiscard]] Job job(int id) const;
  [[nodiscard]] std::vector<Job> jobs() const;

  /// Adds an event for each of the transitions, and for whatever has changed about the queue since
  /// the last call. The first call only notes how things stand.
  void publish(const std::vector<JobTransition>& transitions);
  void announce(Event::Kind kind);
  /// Shows the message for half a minute.
  void identify(std::string_view message);
  void note_config_change() { config_changed_ = std::time(nullptr); }

 private:
  [[nodiscard]] std::vector<MemberState> member_states() const;
  void add_standstill(Status& status) const;
  [[nodiscard]] std::pair<Wait, std::string> wait_reason(const Job& job) const;
  void explain(Job& job) const;
  [[nodiscard]] std::vector<Job> with_forecast(std::vector<Job> shown) const;
  void publish_queue(const Snapshot& before, bool new_state);
  void publish_job(const JobTransition& transition);

  const QueueState& state_;
  const JobTable& jobs_;
  const Dispatcher& dispatcher_;
  EventLog& events_;
  const Clock& clock_;
  const Log log_;

  std::shared_ptr<const Snapshot> published_;
  Alarms alarms_;
  std::time_t config_changed_ = std::time(nullptr);
  std::time_t state_changed_ = config_changed_;
  std::string notice_;
  TimePoint notice_ends_;
};

}  // namespace ribbon::queue
