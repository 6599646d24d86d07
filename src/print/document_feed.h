#pragma once

#include <future>

#include "print/pages.h"

namespace ribbon::print {

/// Where a job stands.
struct Progress {
  std::uint64_t job_key = 1;
  int sheets_done = 0;
  std::stop_token stop;
  /// Make the next page on another thread while the printer works on this one.
  bool work_ahead = false;
};

/// A document as the sheets that a driver prints.
class DocumentFeed final : public SheetFeed {
 public:
  /// Opens the document and makes its first page, so a bad one throws before any paper moves.
  DocumentFeed(const Driver& driver, const Source& source, Ticket ticket, Progress progress);

  [[nodiscard]] int total() const { return pages_.count() * ticket_.copies; }
  [[nodiscard]] const std::string& note() const { return pages_.note(); }
  void listen(std::function<void(int sheets_done)> on_printed,
              std::function<void(const Status&)> on_status) {
    on_printed_ = std::move(on_printed);
    on_status_ = std::move(on_status);
  }

  [[nodiscard]] const Ticket& ticket() const override { return ticket_; }
  [[nodiscard]] std::uint64_t job_key() const override { return progress_.job_key; }
  [[nodiscard]] int remaining() const override { return total() - progress_.sheets_done; }
  std::shared_ptr<const Page> peek(int ahead) override;
  void printed(int count) override;
  void report(const Status& status) override { on_status_(status); }
  [[nodiscard]] bool stop_requested() const override { return progress_.stop.stop_requested(); }

 private:
  using FuturePage = std::shared_future<std::shared_ptr<const Page>>;

  [[nodiscard]] int page_for(int ahead) const;
  const FuturePage& begin_page(int ahead, std::launch how);

  Ticket ticket_;
  Progress progress_;
  std::function<void(int)> on_printed_ = [](int) {};
  std::function<void(const Status&)> on_status_ = [](const Status&) {};
  Pages pages_;
  std::map<int, FuturePage> made_;  ///< After pages_, which its threads use.
};

}  // namespace ribbon::print
