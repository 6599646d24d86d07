#pragma once

#include <array>
#include <deque>
#include <filesystem>
#include <mutex>
#include <string>
#include <vector>

#include "core/clock.h"

namespace ribbon::web {

/// The same for two files only if their bytes are.
std::string digest_of(const std::filesystem::path& file);

/// Who has lately sent which file from the web pages. Any thread may use it.
class RecentPrints {
 public:
  struct Key {
    std::string queue;
    std::string sender;
    std::string digest;
    friend bool operator==(const Key&, const Key&) = default;
  };

  /// Held from the question to the note, so that of two requests at once only one is the first.
  [[nodiscard]] std::unique_lock<std::mutex> turn_of(const std::string& sender);
  [[nodiscard]] std::vector<int> jobs_with(const Key& key) const;
  void note(Key key, int job);

 private:
  struct Entry {
    Key key;
    int job = 0;
    TimePoint expires;
  };

  std::array<std::mutex, 16> turns_;
  mutable std::mutex mutex_;
  std::deque<Entry> entries_;
};

}  // namespace ribbon::web
