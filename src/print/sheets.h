#pragma once

#include <future>

#include "core/error.h"
#include "print/pages.h"

namespace ribbon::print {

/// Waits for a result, or makes it here if it has no thread. Throws Interrupted once `give_up`
/// says so.
template <typename Result>
const Result& await(const std::shared_future<Result>& result,
                    const std::function<bool()>& give_up) {
  while (result.wait_for(std::chrono::milliseconds(20)) == std::future_status::timeout) {
    if (give_up()) throw Interrupted();
  }
  return result.get();
}

template <typename Result>
bool has_come(const std::shared_future<Result>& result) {
  return result.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

/// On a thread of its own, or, if the machine has none to spare, on the one that waits for it.
inline constexpr std::launch in_background = std::launch::async | std::launch::deferred;

/// A job's sheets, counted from 0 with copies spelled out, and the few of their pages that have
/// been made. Any thread may use it.
class Sheets {
 public:
  /// Called before each page is made. Its result is held until the page is done.
  using Guard = std::function<std::shared_ptr<void>()>;

  /// Opens the documents. Throws as Pages does.
  Sheets(const Driver& driver, const std::vector<Source>& sources, Ticket ticket,
         const std::stop_token& stop, Guard guard = {}, const renderer::Priority& priority = {});

  [[nodiscard]] const Ticket& ticket() const { return ticket_; }
  [[nodiscard]] int total() const { return pages_.count() * ticket_.copies; }
  [[nodiscard]] std::string note() const;
  /// Which of the job's different sheets this is.
  [[nodiscard]] int page_for(int sheet) const;
  /// What lies on a sheet whose page has been made, and has not been freed.
  [[nodiscard]] std::vector<PlacedPicture> pictures(int sheet) const;

  /// Makes it on this thread. Throws as Pages does, and tries afresh when it is asked again.
  std::shared_ptr<const Page> page(int sheet);
  /// Likewise on another thread, so that the wait can be given up.
  std::shared_ptr<const Page> page(int sheet, const std::function<bool()>& give_up);
  /// Has the page made meanwhile, if there is such a sheet. Returns it if it is done, else null.
  std::shared_ptr<const Page> page_if_made(int sheet);
  /// Frees the pages but those of this sheet and the next few.
  void keep_from(int sheet);

 private:
  using FuturePage = std::shared_future<std::shared_ptr<const Page>>;

  FuturePage begin(int sheet, std::launch how);
  std::shared_ptr<const Page> finish(int sheet, std::launch how,
                                     const std::function<bool()>& give_up);
  std::shared_ptr<const Page> make(int index);

  Ticket ticket_;
  const Guard guard_;
  std::mutex making_;
  Pages pages_;
  mutable std::mutex mutex_;  ///< Guards the rest.
  std::string note_;
  std::map<int, std::vector<PlacedPicture>> pictures_;
  std::map<int, FuturePage> made_;  ///< Last, since its threads use the others.
};

}  // namespace ribbon::print
