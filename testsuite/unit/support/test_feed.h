#pragma once

#include "core/driver.h"

namespace ribbon::testing {

/// The ticket of a job that asks for nothing.
inline Ticket default_ticket(const Model& model) {
  Ticket ticket;
  ticket.medium = model.media.front();
  ticket.media_type = model.media_types.front().keyword;
  ticket.borderless = model.photo;
  ticket.color_mode = model.photo ? ColorMode::color : ColorMode::monochrome;
  for (const OptionSpec& spec : model.options) ticket.driver_options[spec.name] = spec.fallback;
  return ticket;
}

/// A feed of ready-made pages that records what the driver tells it.
struct TestFeed final : SheetFeed {
  Ticket job_ticket;
  std::vector<std::shared_ptr<const Page>> sheets;
  std::uint64_t key = 1;
  int done = 0;
  bool stop = false;
  std::vector<Status> reports;  ///< Without repeats.

  explicit TestFeed(Ticket ticket) : job_ticket(std::move(ticket)) {}
  void add(Page page, int copies = 1) {
    sheets.insert(sheets.end(), copies, std::make_shared<const Page>(std::move(page)));
  }

  [[nodiscard]] const Ticket& ticket() const override { return job_ticket; }
  [[nodiscard]] std::uint64_t job_key() const override { return key; }
  [[nodiscard]] int remaining() const override { return static_cast<int>(sheets.size()) - done; }
  std::shared_ptr<const Page> peek(int ahead) override { return sheets.at(done + ahead); }
  void printed(int count) override { done += count; }
  void report(const Status& status) override {
    if (reports.empty() || reports.back() != status) reports.push_back(status);
  }
  [[nodiscard]] bool stop_requested() const override { return stop; }
};

}  // namespace ribbon::testing
