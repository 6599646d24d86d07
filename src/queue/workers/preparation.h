#pragma once

#include <set>

#include "print/sheets.h"
#include "queue/workers/work_source.h"

namespace ribbon::queue {

/// Returns a guard. If the server crashes while it exists, the job's crash count goes up.
using MarkPreparing = std::function<std::shared_ptr<void>(int job_id)>;

/// A job's documents being opened, and its first page made, in the background.
class Preparation {
 public:
  Preparation(Work work, const MarkPreparing& mark_preparing,
              const std::filesystem::path& state_directory);
  /// Breaks the work off. It must not be called under the queue's lock.
  ~Preparation() { stop_.request_stop(); }

  /// Whether it makes these very pages, and has not been found to fail.
  [[nodiscard]] bool serves(const Work& work) const;
  /// Throws what the work threw, or Interrupted once `give_up` says so.
  print::Sheets& sheets(const std::function<bool()>& give_up);
  /// Null if it has failed, or is not done within `patience`.
  print::Sheets* sheets_within(Duration patience);
  [[nodiscard]] bool is_under_way() const;
  /// Whether the page that is being made gives way to others: see renderer::Budget.
  [[nodiscard]] bool is_slow() const { return priority_.is_slow(); }
  [[nodiscard]] const renderer::Priority& priority() const { return priority_; }
  [[nodiscard]] int job_id() const { return work_.first.job; }

 private:
  const Work work_;
  const renderer::Priority priority_;
  std::stop_source stop_;
  std::atomic<bool> failed_ = false;
  std::shared_future<std::unique_ptr<print::Sheets>> sheets_;
};

/// The preparations that any of a queue's printers holds, so that printers which would make the
/// same pages make them once. Any thread may use it.
class Preparations {
 public:
  Preparations(MarkPreparing mark_preparing, std::filesystem::path state_directory)
      : mark_preparing_(std::move(mark_preparing)), state_directory_(std::move(state_directory)) {}

  /// Null if there is none.
  std::shared_ptr<Preparation> find(const Work& work);
  std::shared_ptr<Preparation> find_or_begin(const Work& work);
  /// Throws OptionError.
  [[nodiscard]] Ticket ticket_for(const Work& work) const;

  /// Keeps a slow preparation going while its job has no printer.
  void put_in_background(const std::shared_ptr<Preparation>& preparation);
  /// False, and it stays there, if it is in the background and its page is not ready.
  [[nodiscard]] bool bring_to_foreground(const std::shared_ptr<Preparation>& preparation);
  /// Ends those in the background whose jobs are no longer in line.
  void prune_background(const WorkSource& queue);

 private:
  const MarkPreparing mark_preparing_;
  const std::filesystem::path state_directory_;
  std::recursive_mutex mutex_;
  std::vector<std::weak_ptr<Preparation>> all_;
  std::set<std::shared_ptr<Preparation>> background_;
};

}  // namespace ribbon::queue
