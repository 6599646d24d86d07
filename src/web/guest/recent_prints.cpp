#include "web/guest/recent_prints.h"

#include <sodium.h>

#include <fstream>

#include "core/bytes.h"
#include "core/error.h"

namespace ribbon::web {

std::string digest_of(const std::filesystem::path& file) {
  std::string digest(crypto_generichash_BYTES, '\0');
  crypto_generichash_state state;
  crypto_generichash_init(&state, nullptr, 0, digest.size());
  std::ifstream stream(file, std::ios::binary);
  Bytes piece(64 << 10);
  while (stream) {
    stream.read(reinterpret_cast<char*>(piece.data()), std::ssize(piece));
    crypto_generichash_update(&state, piece.data(), stream.gcount());
  }
  if (!stream.eof()) throw Error("Cannot read the upload back from the disk.");
  crypto_generichash_final(&state, reinterpret_cast<unsigned char*>(digest.data()), digest.size());
  return digest;
}

std::unique_lock<std::mutex> RecentPrints::turn_of(const std::string& sender) {
  return std::unique_lock(turns_[std::hash<std::string>()(sender) % turns_.size()]);
}

std::vector<int> RecentPrints::jobs_with(const Key& key) const {
  const std::lock_guard lock(mutex_);
  const TimePoint now = real_clock().now();
  std::vector<int> jobs;
  for (const Entry& entry : entries_) {
    if (entry.key == key && entry.expires > now) jobs.push_back(entry.job);
  }
  return jobs;
}

void RecentPrints::note(Key key, int job) {
  constexpr std::size_t most_remembered = 2000;
  constexpr std::chrono::hours an_evening{12};
  const std::lock_guard lock(mutex_);
  if (entries_.size() == most_remembered) entries_.pop_front();
  entries_.push_back({std::move(key), job, real_clock().now() + an_evening});
}

}  // namespace ribbon::web
