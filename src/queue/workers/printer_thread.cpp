#include "queue/workers/printer_thread.h"

#include <malloc.h>

#include "core/error.h"
#include "queue/dispatch/slow_page.h"
#include "queue/workers/page_wait.h"

namespace ribbon::queue {

using namespace std::chrono_literals;

PrinterThread::~PrinterThread() {
  thread_.request_stop();
  while (running_) {
    if (printer_is_silent()) abort_.request_stop();
    std::this_thread::sleep_for(10ms);
  }
}

bool PrinterThread::printer_is_silent() const {
  const std::lock_guard lock(port_mutex_);
  return port_in_use_ && port_in_use_->heartbeat().is_silent();
}

/// The slot may get another printer while this thread still talks to the old one.
std::shared_ptr<print::Printer> PrinterThread::use_printer() {
  auto printer = source_.printer();
  const std::lock_guard lock(port_mutex_);
  port_in_use_ = printer->port();
  return printer;
}

void PrinterThread::start() {
  if (thread_.joinable()) return;
  running_ = true;
  try {
    thread_ = std::jthread([this](const std::stop_token& stop) { run(stop); });
  } catch (const std::system_error&) {
    running_ = false;
    report_failure(ShortageError("The machine has no thread to spare for this printer just now."));
  }
}

void PrinterThread::run(const std::stop_token& stop) {
  poll();
  while (!stop.stop_requested() && !source_.is_retired()) step(poll_interval, stop);
  free_pages();
  running_ = false;
}

void PrinterThread::step(Duration patience, const std::stop_token& stop) {
  try {
    preparations_.prune_background(source_);
    if (source_.wait_for_work(patience, stop)) {
      print_next();
      last_worked_ = clock_.now();
      if (source_.wait_for_work(0s, stop)) return;
    }
    // A job that is tried again every second keeps its page.
    if (!source_.has_jobs() || clock_.now() - last_worked_ > 3s) free_pages();
  } catch (const std::exception& failure) {
    report_failure(failure);
    clock_.sleep(1s, stop);
  }
  if (!stop.stop_requested()) poll();
}

void PrinterThread::free_pages() {
  if (last_printed_.empty() && coming_.empty()) return;
  last_printed_.clear();
  coming_.clear();
  malloc_trim(0);  // Or the pages' memory would stay with the idle server.
}

void PrinterThread::poll() {
  try {
    const auto printer = use_printer();
    const Status status = printer->poll(abort_.get_token());
    if (source_.is_pooled()) {
      if (const auto turn = printer->port()->try_turn())
        printer->withdraw(*turn, abort_.get_token());
      source_.report_unconfirmed(printer->unconfirmed_jobs());
    }
    source_.report(status);
  } catch (const Interrupted&) {
    return;  // The server is stopping.
  } catch (const std::exception& failure) {
    report_failure(failure);
  }
}

void PrinterThread::report_failure(const std::exception& failure) {
  source_.report({.reasons = {Reason::other}, .blocked = true, .message = failure.what()});
}

/// The port comes first, so that no sheet is tied up behind another queue's job.
void PrinterThread::print_next() {
  const auto printer = use_printer();
  const auto turn = printer->take_turn(
      [&](const Status& status) {
        return source_.printer() == printer && source_.wait_for_printer(status);
      },
      abort_.get_token());
  if (!turn) return;
  ClaimedJob& job = claimed_.emplace_back();
  try {
    job.claim = source_.claim();
    if (job.claim && job.claim->printer == printer) print(*printer, *turn);
    release_claims(*printer, *turn, nullptr);
  } catch (const Interrupted&) {
    release_claims(*printer, *turn, nullptr);
  } catch (const std::exception& failure) {
    release_claims(*printer, *turn, &failure);
  }
}

void PrinterThread::print(print::Printer& printer, const print::Port::Turn& turn) {
  ClaimedJob& job = claimed_.front();
  job.preparation = preparations_.find_or_begin(job.claim->work);
  std::erase_if(coming_, [&](const Coming& next) { return next.preparation == job.preparation; });
  carried_over_ = std::exchange(last_printed_, {});
  job.claim->gave_way = !preparations_.bring_to_foreground(job.preparation);
  if (job.claim->gave_way) return;
  job.claim->rendering = job.preparation->priority();
  print::Sheets& sheets = job.preparation->sheets(give_up_page(*job.claim, true));
  job.feed = std::make_unique<ClaimFeed>(*this, source_, *job.claim, sheets);
  next_look_ahead_ = {};
  printer.print(turn, *job.feed, abort_.get_token());
}

void PrinterThread::release_claims(print::Printer& printer, const print::Port::Turn& turn,
                                   const std::exception* failure) {
  if (source_.is_pooled()) {
    printer.withdraw(turn, abort_.get_token());
    source_.report_unconfirmed(printer.unconfirmed_jobs());
  }
  carried_over_.clear();
  for (ClaimedJob& job : std::exchange(claimed_, {})) {
    if (!job.claim) continue;
    const bool goes_on =
        !job.claim->stop_requested() && job.feed && job.feed->job_goes_on() &&
        (failure == nullptr || dynamic_cast<const OptionError*>(failure) != nullptr);
    // A job's files are let go before it ends, so that they can make room at once.
    job.feed.reset();
    std::erase(last_printed_, job.preparation);
    if (goes_on) last_printed_.push_back(job.preparation);
    if (job.claim->gave_way) preparations_.put_in_background(job.preparation);
    job.preparation.reset();
    job.claim->work.documents.clear();
    // A partner is tried again by itself, and then meets its own fate.
    const std::exception* const own_failure = job.claim->is_partner ? nullptr : failure;
    const SlowPage slow;
    source_.release(*job.claim,
                    job.claim->gave_way && own_failure == nullptr ? &slow : own_failure);
  }
}

/// The printer would otherwise stand idle between two jobs while the second is decoded.
void PrinterThread::work_ahead(bool may_begin) {
  preparations_.prune_background(source_);
  if (clock_.now() < next_look_ahead_ || (!may_begin && coming_.empty())) return;
  next_look_ahead_ = clock_.now() + 100ms;
  std::vector<Coming> coming;
  for (const Work& work : source_.upcoming(pairs_ ? 2 : 1)) {
    auto preparation = may_begin ? preparations_.find_or_begin(work) : preparations_.find(work);
    if (!preparation) continue;
    print::Sheets* const sheets = preparation->sheets_within(0s);
    if (sheets != nullptr && may_begin) sheets->page_if_made(work.first.sheet);
    coming.push_back({work.first.sheet, std::move(preparation)});
  }
  coming_ = std::move(coming);
}

SheetFeed* PrinterThread::find_partner(const std::function<bool(const Ticket&)>& fits) {
  pairs_ = true;
  if (ClaimFeed* const last = claimed_.back().feed.get();
      claimed_.size() > 1 && last != nullptr && last->remaining() > 0 && !last->stop_requested()) {
    return fits(last->ticket()) ? last : nullptr;
  }
  return claim_next_job(fits);
}

SheetFeed* PrinterThread::find_following(int place,
                                         const std::function<bool(const Ticket&)>& fits) {
  pairs_ = true;
  if (place < std::ssize(claimed_)) return std::next(claimed_.begin(), place)->feed.get();
  return place == std::ssize(claimed_) ? claim_next_job(fits) : nullptr;
}

SheetFeed* PrinterThread::claim_next_job(const std::function<bool(const Ticket&)>& fits) {
  const std::optional<Work> work = source_.next_partner();
  try {
    if (!work || !fits(preparations_.ticket_for(*work))) return nullptr;
  } catch (const OptionError&) {
    return nullptr;  // It is told of that when its own turn comes.
  }
  const auto preparation = preparations_.find_or_begin(*work);
  last_printed_.push_back(preparation);
  print::Sheets* const sheets = wait_for_partners_page(*preparation, work->first.sheet);
  if (sheets == nullptr) return nullptr;
  std::shared_ptr<Claim> claim = source_.claim_partner(*work);
  if (!claim) return nullptr;
  claim->rendering = preparation->priority();
  ClaimedJob& job = claimed_.emplace_back(ClaimedJob{std::move(claim), preparation});
  std::erase_if(coming_, [&](const Coming& next) { return next.preparation == preparation; });
  job.feed = std::make_unique<ClaimFeed>(*this, source_, *job.claim, *sheets);
  next_look_ahead_ = {};
  return job.feed.get();
}

/// The job is already here, and half a panel is worth more than the moment that its page takes.
print::Sheets* PrinterThread::wait_for_partners_page(Preparation& preparation, int sheet) {
  const TimePoint deadline = clock_.now() + 10s;
  const auto give_up = [&] {
    return claimed_.front().claim->stop_requested() || preparation.is_slow() ||
           clock_.now() > deadline;
  };
  print::Sheets* sheets = nullptr;
  while (preparation.is_under_way() && !give_up()) preparation.sheets_within(20ms);
  try {
    sheets = preparation.sheets_within(0s);
    if (sheets != nullptr) sheets->page(sheet, give_up);
  } catch (const Error&) {
    return nullptr;
  }
  return sheets;
}

std::vector<UpcomingSheet> PrinterThread::upcoming() {
  std::vector<UpcomingSheet> upcoming;
  work_ahead(true);
  for (const Coming& job : coming_) {
    print::Sheets* const sheets = job.preparation->sheets_within(0s);
    if (sheets == nullptr) return upcoming;
    const int end = source_.is_pooled() ? job.sheet + 1 : sheets->total();
    for (int sheet = job.sheet; sheet < end; ++sheet) {
      auto page = upcoming.size() < 2 ? sheets->page_if_made(sheet) : nullptr;
      if (!page) return upcoming;
      upcoming.push_back({sheets->ticket(), std::move(page)});
    }
  }
  return upcoming;
}

}  // namespace ribbon::queue
