#pragma once

#include <list>
#include <thread>

#include "queue/workers/claim_feed.h"
#include "queue/workers/preparation.h"

namespace ribbon::queue {

/// The thread for one of a queue's printers: it prints what the queue gives it, and polls the
/// printer in between.
class PrinterThread {
 public:
  /// How long an idle printer goes without being asked for its status.
  static constexpr std::chrono::milliseconds poll_interval{800};

  PrinterThread(WorkSource& source, Preparations& preparations, Clock& clock)
      : source_(source), preparations_(preparations), clock_(clock) {}
  /// The queue's dispatching must have been stopped. It waits for the sheet in progress, but not
  /// for a silent printer.
  ~PrinterThread();

  /// Does nothing if it is running, or if the machine has no thread for it now.
  void start();
  /// One round of the thread's loop: prints what becomes due within `patience`, and polls the
  /// printer unless more is due.
  void step(Duration patience, const std::stop_token& stop);

  // For the feeds, on this thread.
  /// Keeps the pages of the jobs that come next, and begins them if it `may_begin`.
  void work_ahead(bool may_begin);
  SheetFeed* find_partner(const std::function<bool(const Ticket&)>& fits);
  SheetFeed* find_following(int place, const std::function<bool(const Ticket&)>& fits);
  std::vector<UpcomingSheet> upcoming();

 private:
  struct ClaimedJob {
    std::shared_ptr<Claim> claim;
    std::shared_ptr<Preparation> preparation;
    std::unique_ptr<ClaimFeed> feed;
  };
  struct Coming {
    int sheet = 0;
    std::shared_ptr<Preparation> preparation;
  };

  void run(const std::stop_token& stop);
  std::shared_ptr<print::Printer> use_printer();
  [[nodiscard]] bool printer_is_silent() const;
  void poll();
  void print_next();
  void print(print::Printer& printer, const print::Port::Turn& turn);
  void release_claims(print::Printer& printer, const print::Port::Turn& turn,
                      const std::exception* failure);
  void report_failure(const std::exception& failure);
  void free_pages();
  SheetFeed* claim_next_job(const std::function<bool(const Ticket&)>& fits);
  print::Sheets* wait_for_partners_page(Preparation& preparation, int sheet);

  WorkSource& source_;
  Preparations& preparations_;
  Clock& clock_;

  std::list<ClaimedJob> claimed_;  ///< What it is printing, then any partners.
  std::vector<std::shared_ptr<Preparation>> last_printed_;
  /// Of the last round's partners, which a printer with buffers takes up again in this one.
  std::vector<std::shared_ptr<Preparation>> carried_over_;
  std::vector<Coming> coming_;
  TimePoint last_worked_;
  TimePoint next_look_ahead_;
  bool pairs_ = false;  ///< The driver has asked for a partner, so it takes two sheets at a time.

  mutable std::mutex port_mutex_;
  std::shared_ptr<print::Port> port_in_use_;
  std::stop_source abort_;
  std::atomic<bool> running_ = false;
  std::jthread thread_;
};

}  // namespace ribbon::queue
