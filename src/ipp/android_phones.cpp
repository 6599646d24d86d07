#include "ipp/android_phones.h"

#include <algorithm>

namespace ribbon::ipp {

AndroidPhones::Phone AndroidPhones::note_poll(const Key& key) {
  // It polls each second for as long as it has a job.
  constexpr std::chrono::minutes remembered{2};
  constexpr std::size_t most_phones = 1000;
  constexpr int most_polls = 1'000'000;
  const std::lock_guard lock(mutex_);
  const TimePoint now = real_clock().now();
  std::erase_if(entries_, [&](const auto& each) { return each.second.expires <= now; });
  if (entries_.size() >= most_phones && !entries_.contains(key)) return {.polls = 1};
  Entry& entry = entries_[key];
  entry.expires = now + remembered;
  entry.phone.polls = std::min(entry.phone.polls + 1, most_polls);
  return entry.phone;
}

void AndroidPhones::note_job_sent(const Key& key, int refused_job) {
  const std::lock_guard lock(mutex_);
  if (const auto found = entries_.find(key); found != entries_.end()) {
    found->second.phone.polls = 0;
    found->second.phone.refused_job = refused_job;
  }
}

void AndroidPhones::note_job_query(const Key& key) {
  const std::lock_guard lock(mutex_);
  if (const auto found = entries_.find(key); found != entries_.end()) {
    found->second.phone.polls = 0;
    found->second.phone.asks_after_jobs = true;
  }
}

std::optional<AndroidPhones::Phone> AndroidPhones::find(const Key& key) const {
  const std::lock_guard lock(mutex_);
  const auto found = entries_.find(key);
  if (found == entries_.end() || found->second.expires <= real_clock().now()) return std::nullopt;
  return found->second.phone;
}

}  // namespace ribbon::ipp
