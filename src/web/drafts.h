#pragma once

#include <condition_variable>
#include <list>
#include <mutex>
#include <thread>

#include "core/clock.h"
#include "queue/storage/spool.h"

namespace ribbon::web {

/// A file that has been uploaded, to be previewed and perhaps printed.
struct Draft {
  std::string id;  ///< A secret between the server and one page.
  std::string address;
  std::string format;
  std::shared_ptr<const queue::SpoolFile> file;
};

/// The drafts. Old ones make way for new ones, and unused ones expire. Any thread may use it.
class Drafts {
 public:
  Drafts();

  void add(Draft draft);
  /// Both throw Refusal if it has gone.
  Draft find(const std::string& id);
  Draft remove(const std::string& id);

 private:
  struct Entry {
    Draft draft;
    TimePoint expires;
  };

  std::list<Entry>::iterator locate(const std::string& id);
  void expire(const std::stop_token& stop);

  std::mutex mutex_;
  std::condition_variable_any added_;
  std::list<Entry> entries_;  ///< The next to expire comes first.
  std::jthread expirer_;
};

}  // namespace ribbon::web
