#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "core/clock.h"

namespace ribbon::ipp {

/// The clients that have lately sent the poll of Android's print service, which is the only request
/// by which it can be known. Any thread may use it.
class AndroidPhones {
 public:
  struct Key {
    int queue = 0;
    std::string address;
    std::string user_agent;
    friend auto operator<=>(const Key&, const Key&) = default;
  };

  struct Phone {
    /// Its polls since it last sent a job or asked after one.
    int polls = 0;
    bool asks_after_jobs = false;
    /// The aborted job that stands for its latest, if that was refused.
    int refused_job = 0;
  };

  /// Returns the phone, with this poll counted.
  Phone note_poll(const Key& key);
  /// These two do nothing for a client that is not known.
  void note_job_sent(const Key& key, int refused_job);
  void note_job_query(const Key& key);
  [[nodiscard]] std::optional<Phone> find(const Key& key) const;

 private:
  struct Entry {
    Phone phone;
    TimePoint expires;
  };

  mutable std::mutex mutex_;
  std::map<Key, Entry> entries_;
};

}  // namespace ribbon::ipp
