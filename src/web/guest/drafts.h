#pragma once

#include <condition_variable>
#include <list>
#include <mutex>
#include <thread>

#include "core/clock.h"
#include "storage/spool.h"

namespace ribbon::web {

/// As many as a page may hold at once.
inline constexpr int most_drafts_from_one_address = 20;

/// A file that has been uploaded, to be previewed and perhaps printed.
struct Draft {
  std::string id;       ///< A secret between the server and one page.
  std::string address;  ///< Of its sender's device: see queue::Sender::device().
  std::string format;
  std::shared_ptr<const storage::SpoolFile> file;
  std::uint64_t size = 0;
  std::string digest;
};

/// The drafts. Old ones make way for new ones, and unused ones expire. Any thread may use it.
class Drafts {
 public:
  /// However many one address has, they take no more room than three of the largest.
  explicit Drafts(std::uint64_t largest_document);

  /// One that is there already stays as it is.
  void add(Draft draft);
  /// One for each ID, which may come more than once. Both throw WebError if any has gone.
  std::vector<Draft> find(const std::vector<std::string>& ids);
  std::vector<Draft> take(const std::vector<std::string>& ids);
  void discard(const std::string& id);

 private:
  struct Entry {
    Draft draft;
    TimePoint expires;
  };

  std::vector<Draft> renew(const std::vector<std::string>& ids);
  [[nodiscard]] int count_from(const std::string& address) const;
  [[nodiscard]] std::uint64_t size_from(const std::string& address) const;
  void drop_oldest_from(const std::string& address);
  void expire(const std::stop_token& stop);

  const std::uint64_t room_for_one_address_;
  std::mutex mutex_;
  std::condition_variable_any added_;
  std::list<Entry> entries_;  ///< The next to expire comes first.
  std::jthread expirer_;
};

}  // namespace ribbon::web
