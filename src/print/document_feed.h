#pragma once

#include "print/sheets.h"

namespace ribbon::print {

/// Documents as the sheets that a driver encodes, with no queue and no printer.
class DocumentFeed final : public SheetFeed {
 public:
  /// Opens the documents and makes the first page, so a bad one throws before anything is written.
  DocumentFeed(const Driver& driver, const std::vector<Source>& sources, Ticket ticket,
               const std::stop_token& stop);
  DocumentFeed(const Driver& driver, const Source& source, Ticket ticket,
               const std::stop_token& stop)
      : DocumentFeed(driver, std::vector{source}, std::move(ticket), stop) {}

  [[nodiscard]] int total() const { return sheets_.total(); }
  [[nodiscard]] std::string note() const { return sheets_.note(); }

  [[nodiscard]] const Ticket& ticket() const override { return sheets_.ticket(); }
  [[nodiscard]] std::uint64_t job_key() const override { return 1; }
  [[nodiscard]] int remaining() const override { return total() - done_; }
  std::shared_ptr<const Page> peek(int ahead) override { return sheets_.page(done_ + ahead); }
  void printed(int count) override { sheets_.keep_from(done_ += count); }
  void report(const Status& /*status*/) override {}
  [[nodiscard]] bool stop_requested() const override { return stop_.stop_requested(); }

 private:
  const std::stop_token stop_;
  Sheets sheets_;
  int done_ = 0;
};

}  // namespace ribbon::print
