#pragma once

#include "queue/queue_core.h"
#include "queue/workers/work_source.h"

namespace ribbon::queue {

/// Connects one printer's thread to its slot: each call locks the queue, calls the dispatcher, and
/// stores what must be stored before the printer goes on.
class SlotWorkSource final : public WorkSource {
 public:
  SlotWorkSource(std::shared_ptr<QueueCore> core, int slot);

  [[nodiscard]] std::shared_ptr<print::Printer> printer() const override;
  [[nodiscard]] bool is_pooled() const override { return !core_->view; }
  [[nodiscard]] bool is_retired() const override;
  [[nodiscard]] bool has_jobs() const override;
  [[nodiscard]] bool is_in_line(int job_id) const override;
  bool wait_for_work(Duration timeout, const std::stop_token& stop) override;
  bool wait_for_printer(const Status& status) override;
  std::shared_ptr<Claim> claim() override;
  [[nodiscard]] std::optional<Work> next_partner() const override;
  std::shared_ptr<Claim> claim_partner(const Work& expected) override;
  [[nodiscard]] std::vector<Work> upcoming(int most) const override;
  [[nodiscard]] std::pair<int, int> sheets_left(const Claim& claim) const override;
  [[nodiscard]] std::shared_ptr<void> mark_preparing(int job_id) override;
  void report(const Status& status) override;
  void report_unconfirmed(const std::vector<std::uint64_t>& keys) override;
  void opened(const Claim& claim, int sheets, std::string_view note) override;
  void began_sheet(const Claim& claim, print::Sheets& sheets, int sheet,
                   std::shared_ptr<const Page> page) override;
  void printed(Claim& claim, int count, std::string_view note) override;
  void release(const Claim& claim, const std::exception* failure) override;

 private:
  void remember_media();

  const std::shared_ptr<QueueCore> core_;
  Dispatcher& dispatcher_;
  const int slot_;
};

}  // namespace ribbon::queue
