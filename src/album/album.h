#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <map>
#include <mutex>
#include <set>
#include <thread>

#include "album/entry.h"
#include "album/usage.h"
#include "core/clock.h"

namespace ribbon::album {

/// The prints that one queue has made. Any thread may use it.
///
/// A print is written while its sheet is in the printer, so that it is on the disk before its job
/// counts as done, and costs the printer no time. It is shown once its sheet is known to be out.
class Album {
 public:
  /// What has become of a sheet.
  enum class Outcome { open, printed, never };

  /// Reads `folder`, which need not exist, in the background.
  Album(std::filesystem::path folder, Log log);
  /// Finishes what is being written.
  ~Album();

  // For the queue. None of these touches the disk, and none throws.
  /// 0 is half of the disk.
  void set_share(std::uint64_t bytes);
  /// Has the print written, unless that page of that job is here already or there is no room.
  void prepare(NewPrint print);
  /// Waits for what prepare() was given, but no longer than `patience`.
  void wait_until_written(Duration patience) const;
  /// Asks what has become of each sheet that is not yet known to be out, and acts on it.
  void settle(const std::function<Outcome(const Entry&)>& outcome_of);
  [[nodiscard]] Usage usage() const;

  // For the owner. These throw Refusal while the folder is still being read.
  /// Up to `most` entries with IDs below `before`, newest first.
  [[nodiscard]] std::vector<Entry> entries(int before, std::size_t most) const;
  /// Throws Refusal if there is none with this ID.
  [[nodiscard]] Entry entry(int id) const;
  [[nodiscard]] EntryFolder folder_of(int id) const { return {folder_, id}; }
  void remove(int id);
  void remove_all();

 private:
  /// A document, by its job and its place there.
  using DocumentKey = std::pair<std::string, int>;

  [[nodiscard]] std::unique_lock<std::mutex> lock_when_read() const;
  void post(std::function<void()> task);
  void work(const std::stop_token& stop);
  void read_folder(const std::stop_token& stop);
  void write(NewPrint& print);
  void measure_disk();
  [[nodiscard]] std::uint64_t room() const;
  [[nodiscard]] std::uint64_t growth_by(const Entry& entry) const;
  void add(Entry entry, bool printed);
  void forget(int id);

  const std::filesystem::path folder_;
  const Log log_;

  mutable std::mutex mutex_;
  mutable std::condition_variable_any changed_;
  std::deque<std::function<void()>> tasks_;
  bool read_ = false;
  std::map<int, Entry> entries_;
  std::set<int> unprinted_;
  int highest_id_ = 0;
  /// The pages that wait to be written or have been, by their jobs.
  std::set<std::pair<std::string, int>> pages_;
  int unwritten_ = 0;
  std::map<DocumentKey, int> sharers_;  ///< How many entries have each original.
  std::uint64_t bytes_ = 0;
  std::uint64_t share_ = 0;
  std::filesystem::space_info disk_{};
  std::uint64_t refused_bytes_ = 0;  ///< Of the last print, if it did not fit.
  bool failing_ = false;

  std::jthread worker_;  ///< Last, since it uses the rest.
};

}  // namespace ribbon::album
