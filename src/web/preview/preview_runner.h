#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <stop_token>
#include <string>

#include "storage/spool.h"

namespace ribbon::web {

/// Where previews and thumbnails are made: one at a time, at a low priority and against a deadline,
/// so that they take no more memory than one more job would, and no time from printing.
class PreviewRunner {
 public:
  /// Waits for its turn, then for `work`. Throws what that throws, or Refusal if either wait is too
  /// long or `abandoned` says that nobody wants the result.
  void run(const std::function<void(const std::stop_token&)>& work,
           const std::function<bool()>& abandoned);

  /// What `make` last gave for this page of this document.
  std::string thumbnail(const std::shared_ptr<const storage::SpoolFile>& document, int page,
                        const std::function<std::string()>& make);

 private:
  struct Thumbnail {
    std::weak_ptr<const storage::SpoolFile> document;
    int page = 0;
    std::string jpeg;
  };

  std::timed_mutex turn_;
  std::mutex thumbnails_mutex_;
  std::deque<Thumbnail> thumbnails_;
};

}  // namespace ribbon::web
