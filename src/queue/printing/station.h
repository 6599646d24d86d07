#pragma once

#include <thread>

#include "queue/printing/claim_feed.h"

namespace ribbon::queue {

/// The thread for one of a queue's printers: it prints what the queue gives it, and watches the
/// printer in between.
class Station {
 public:
  Station(Queue& queue, int lane, Preparations& preparations)
      : queue_(queue), lane_(lane), preparations_(preparations) {}
  /// The queue's lanes must have been stopped. It waits for the sheet in progress, but not for a
  /// silent printer.
  ~Station();

  /// Does nothing if it is running, or if the machine has no thread for it now.
  void start();

  // For the feeds, on the station's thread.
  /// Keeps the pages of the jobs that come next, and begins them if it `may_begin`.
  void work_ahead(bool may_begin);
  SheetFeed* find_partner(const std::function<bool(const Ticket&)>& fits);
  std::vector<UpcomingSheet> upcoming();

 private:
  struct InHand {
    std::shared_ptr<Claim> claim;
    std::shared_ptr<Preparation> preparation;
    std::unique_ptr<ClaimFeed> feed;
  };
  struct Coming {
    int sheet = 0;
    std::shared_ptr<Preparation> preparation;
  };

  void run(const std::stop_token& stop);
  void poll();
  void print_next();
  void print(print::Printer& printer, const print::Port::Turn& turn);
  void put_down(print::Printer& printer, const print::Port::Turn& turn,
                const std::exception* failure);
  void report_failure(const std::exception& failure);
  void free_pages();
  print::Sheets* wait_for_partners_page(Preparation& preparation, int sheet);

  Queue& queue_;
  const int lane_;
  Preparations& preparations_;

  std::list<InHand> in_hand_;  ///< What it is printing, then any partners.
  std::vector<std::shared_ptr<Preparation>> last_printed_;
  std::vector<Coming> coming_;
  TimePoint next_look_ahead_;
  bool pairs_ = false;  ///< The driver has asked for a partner, so it takes two sheets at a time.

  std::stop_source abort_;
  std::atomic<bool> running_ = false;
  std::jthread thread_;
};

}  // namespace ribbon::queue
