#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <stop_token>
#include <string>

#include "renderer/priority.h"
#include "storage/spool.h"

namespace ribbon::web {

/// Where previews and thumbnails are made: one at a time, at a low priority and against a deadline,
/// so that they take no more memory than one more job would, and no time from printing. One that
/// proves slow holds up only its own sender.
class PreviewRunner {
 public:
  /// Waits for its turn, then for `work`. Throws what that throws, or Refusal if either wait is too
  /// long or `abandoned` says that nobody wants the result. `priority` is the one that `work`
  /// renders with.
  void run(const std::function<void(const std::stop_token&)>& work,
           const std::function<bool()>& abandoned, const renderer::Priority& priority = {});

  /// What `make` last gave for this page of this document.
  std::string thumbnail(const std::shared_ptr<const storage::SpoolFile>& document, int page,
                        const std::function<std::string()>& make);

 private:
  struct Thumbnail {
    std::weak_ptr<const storage::SpoolFile> document;
    int page = 0;
    std::string jpeg;
  };

  /// Its place among the running previews, for as long as it exists.
  class Turn;

  std::mutex running_mutex_;
  std::condition_variable one_ended_;
  std::list<renderer::Priority> running_;
  std::mutex thumbnails_mutex_;
  std::deque<Thumbnail> thumbnails_;
};

}  // namespace ribbon::web
