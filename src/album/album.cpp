#include "album/album.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "core/refusal.h"
#include "storage/stored_file.h"

namespace ribbon::album {
namespace {

/// Each holds a whole sheet in memory. Only a disk that has all but stopped lets so many wait.
constexpr int most_unwritten = 6;
/// The album leaves this much of the disk to jobs, or a tenth of a small disk.
constexpr std::uint64_t left_for_jobs = 512 * mebibyte;

}  // namespace

Album::Album(std::filesystem::path folder, Log log)
    : folder_(std::move(folder)),
      log_(std::move(log)),
      worker_([this](const std::stop_token& stop) { work(stop); }) {}

Album::~Album() = default;

void Album::work(const std::stop_token& stop) {
  const auto attempt = [&](const std::function<void()>& task) {
    try {
      task();
    } catch (const std::exception& failure) {
      log_(LogLevel::warning, fmt::format("The album: {}", failure.what()));
    }
  };
  attempt([&] { read_folder(stop); });
  measure_disk();
  std::unique_lock lock(mutex_);
  read_ = true;
  changed_.notify_all();
  while (changed_.wait(lock, stop, [&] { return !tasks_.empty(); })) {
    std::function<void()> task = std::move(tasks_.front());
    tasks_.pop_front();
    lock.unlock();
    attempt(std::exchange(task, nullptr));
    lock.lock();
  }
}

void Album::post(std::function<void()> task) {
  tasks_.push_back(std::move(task));
  changed_.notify_all();
}

void Album::read_folder(const std::stop_token& stop) {
  if (!exists(folder_)) return;
  const std::set<int> ids = storage::numbered_entries(folder_);
  if (const std::lock_guard lock(mutex_); !ids.empty()) highest_id_ = *ids.rbegin();
  for (const int id : ids) {
    if (stop.stop_requested()) return;
    try {
      std::optional<Entry> entry = folder_of(id).read(log_);
      const bool printed = folder_of(id).is_printed();
      const std::lock_guard lock(mutex_);
      if (entry) add(std::move(*entry), printed);
    } catch (const std::exception& failure) {
      log_(LogLevel::warning, fmt::format("The album leaves out print {}: {}", id, failure.what()));
    }
  }
}

void Album::measure_disk() {
  std::error_code unknown;
  const std::filesystem::space_info disk = space(folder_.parent_path(), unknown);
  const std::lock_guard lock(mutex_);
  if (!unknown) disk_ = disk;
}

std::uint64_t Album::room() const {
  const auto less = [](std::uint64_t from, std::uint64_t taken) {
    return from - std::min(from, taken);
  };
  return std::min(
      less(share_ != 0 ? share_ : disk_.capacity / 2, bytes_),
      less(disk_.available, std::min<std::uint64_t>(left_for_jobs, disk_.capacity / 10)));
}

std::uint64_t Album::growth_by(const Entry& entry) const {
  std::uint64_t bytes = entry.bytes;
  for (const Original& original : entry.originals)
    bytes += sharers_.contains({entry.job_uuid, original.document}) ? 0 : original.bytes;
  return bytes;
}

void Album::add(Entry entry, bool printed) {
  bytes_ += growth_by(entry);
  for (const Original& original : entry.originals) ++sharers_[{entry.job_uuid, original.document}];
  pages_.emplace(entry.job_uuid, entry.page);
  if (!printed) unprinted_.insert(entry.id);
  const int id = entry.id;
  entries_.emplace(id, std::move(entry));
}

/// Its page stays in `pages_`, or the job's next copy would bring it back.
void Album::forget(int id) {
  const auto node = entries_.extract(id);
  if (!node) return;
  const Entry& entry = node.mapped();
  for (const Original& original : entry.originals) {
    const DocumentKey key{entry.job_uuid, original.document};
    if (--sharers_[key] == 0) sharers_.erase(key);
  }
  bytes_ -= std::min(bytes_, growth_by(entry));
  unprinted_.erase(id);
}

void Album::set_share(std::uint64_t bytes) {
  const std::lock_guard lock(mutex_);
  share_ = bytes;
}

void Album::prepare(NewPrint print) {
  const std::lock_guard lock(mutex_);
  if (pages_.contains({print.entry.job_uuid, print.entry.page})) return;
  if (unwritten_ >= most_unwritten) {
    failing_ = true;
    return;
  }
  ++unwritten_;
  post([this, waiting = std::move(print)]() mutable {
    std::exception_ptr failure;
    try {
      write(waiting);
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
    const std::lock_guard done(mutex_);
    failing_ = failure != nullptr;
    --unwritten_;
    changed_.notify_all();
    if (failure) std::rethrow_exception(failure);
  });
}

void Album::write(NewPrint& print) {
  Entry& entry = print.entry;
  if (const std::lock_guard lock(mutex_); !pages_.emplace(entry.job_uuid, entry.page).second)
    return;
  const EntryPictures pictures = encode_pictures(print);
  measure_disk();
  {
    const std::lock_guard lock(mutex_);
    refused_bytes_ = growth_by(entry) > room() ? growth_by(entry) : 0;
    if (refused_bytes_ > 0) return;
    entry.id = ++highest_id_;
  }
  folder_of(entry.id).write(print, pictures);
  measure_disk();
  const std::lock_guard lock(mutex_);
  add(std::move(entry), false);
}

void Album::wait_until_written(Duration patience) const {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, patience, [&] { return unwritten_ == 0; });
}

void Album::settle(const std::function<Outcome(const Entry&)>& outcome_of) {
  const std::lock_guard lock(mutex_);
  for (const int id : std::set(unprinted_)) {
    const Outcome outcome = outcome_of(entries_.at(id));
    if (outcome == Outcome::printed) {
      unprinted_.erase(id);
      post([folder = folder_of(id)] { folder.mark_printed(); });
    } else if (outcome == Outcome::never) {
      forget(id);
      post([folder = folder_of(id)] { folder.remove(); });
    }
  }
}

Usage Album::usage() const {
  const std::lock_guard lock(mutex_);
  if (!read_) return {};
  const std::uint64_t left = room();
  const bool full = left == 0 || left < refused_bytes_;
  // A small share must last for a few more prints after the warning.
  const std::uint64_t three_prints = entries_.empty() ? 0 : 3 * bytes_ / entries_.size();
  return {.prints = static_cast<int>(entries_.size() - unprinted_.size()),
          .bytes = bytes_,
          .room = left,
          .nearly_full = full || left < std::max((bytes_ + left) / 10, three_prints),
          .full = full,
          .failing = failing_};
}

std::unique_lock<std::mutex> Album::lock_when_read() const {
  std::unique_lock lock(mutex_);
  if (!changed_.wait_for(lock, std::chrono::seconds(20), [&] { return read_; }))
    throw Refusal(Refusal::Cause::too_many,
                  "The album is still being read: try again in a minute.");
  return lock;
}

std::vector<Entry> Album::entries(int before, std::size_t most) const {
  const auto lock = lock_when_read();
  std::vector<Entry> found;
  for (auto each = std::make_reverse_iterator(entries_.lower_bound(before));
       each != entries_.rend() && found.size() < most; ++each) {
    if (!unprinted_.contains(each->first)) found.push_back(each->second);
  }
  return found;
}

Entry Album::entry(int id) const {
  const auto lock = lock_when_read();
  if (!entries_.contains(id) || unprinted_.contains(id))
    throw Refusal(Refusal::Cause::not_found, fmt::format("The album has no print {}.", id));
  return entries_.at(id);
}

void Album::remove(int id) {
  folder_of(entry(id).id).remove();
  storage::sync_to_disk(folder_);
  measure_disk();
  const std::lock_guard lock(mutex_);
  forget(id);
}

void Album::remove_all() {
  const std::vector<Entry> all =
      entries(std::numeric_limits<int>::max(), std::numeric_limits<std::size_t>::max());
  for (const Entry& each : all) {
    folder_of(each.id).remove();
    const std::lock_guard lock(mutex_);
    forget(each.id);
  }
  if (!all.empty()) storage::sync_to_disk(folder_);
  measure_disk();
}

}  // namespace ribbon::album
