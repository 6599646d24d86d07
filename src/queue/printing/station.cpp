#include "queue/printing/station.h"

#include <malloc.h>

#include "core/error.h"

namespace ribbon::queue {

using namespace std::chrono_literals;

Station::~Station() {
  thread_.request_stop();
  // A simulator draws its sheets on this thread, which would pass for silence.
  const Duration grace = queue_.printer_of(lane_)->simulated() != nullptr ? 4s : 0s;
  for (TimePoint heard = real_clock().now(); running_;) {
    if (!queue_.is_silent(lane_)) {
      heard = real_clock().now();
    } else if (real_clock().now() - heard >= grace) {
      abort_.request_stop();
    }
    std::this_thread::sleep_for(10ms);
  }
}

void Station::start() {
  if (thread_.joinable()) return;
  running_ = true;
  try {
    thread_ = std::jthread([this](const std::stop_token& stop) { run(stop); });
  } catch (const std::system_error&) {
    running_ = false;
    report_failure(ShortageError("The machine has no thread to spare for this printer just now."));
  }
}

void Station::run(const std::stop_token& stop) {
  poll();
  TimePoint last_worked = real_clock().now();
  while (!stop.stop_requested()) {
    try {
      if (queue_.wait_for_work(lane_, 800ms, stop)) {
        print_next();
        last_worked = real_clock().now();
        if (queue_.wait_for_work(lane_, 0s, stop)) continue;
      }
      // A job that is tried again every second keeps its page.
      if (queue_.snapshot().waiting_jobs == 0 || real_clock().now() - last_worked > 3s)
        free_pages();
    } catch (const std::exception& failure) {
      report_failure(failure);
      real_clock().sleep(1s, stop);
    }
    if (!stop.stop_requested()) poll();
  }
  free_pages();
  running_ = false;
}

void Station::free_pages() {
  if (last_printed_.empty() && coming_.empty()) return;
  last_printed_.clear();
  coming_.clear();
  malloc_trim(0);  // Or the pages' memory would stay with the idle server.
}

void Station::poll() {
  try {
    const auto printer = queue_.printer_of(lane_);
    const Status status = printer->poll(abort_.get_token());
    if (queue_.is_pool()) {
      if (const auto turn = printer->port()->try_turn())
        printer->withdraw(*turn, abort_.get_token());
      queue_.report_unsettled(lane_, printer->unsettled_jobs());
    }
    queue_.report(lane_, status);
  } catch (const Interrupted&) {
    return;  // The server is stopping.
  } catch (const std::exception& failure) {
    report_failure(failure);
  }
}

void Station::report_failure(const std::exception& failure) {
  queue_.report(lane_, {.reasons = {Reason::other}, .blocked = true, .message = failure.what()});
}

/// The port comes first, so that no sheet is tied up behind another queue's job.
void Station::print_next() {
  const auto printer = queue_.printer_of(lane_);
  const auto turn = printer->take_turn(
      [&](const Status& status) {
        return queue_.printer_of(lane_) == printer && queue_.wait_for_printer(lane_, status);
      },
      abort_.get_token());
  if (!turn) return;
  InHand& job = in_hand_.emplace_back();
  try {
    job.claim = queue_.claim(lane_);
    if (job.claim && queue_.printer_of(lane_) == printer) print(*printer, *turn);
    put_down(*printer, *turn, nullptr);
  } catch (const Interrupted&) {
    put_down(*printer, *turn, nullptr);
  } catch (const std::exception& failure) {
    put_down(*printer, *turn, &failure);
  }
}

void Station::print(print::Printer& printer, const print::Port::Turn& turn) {
  InHand& job = in_hand_.front();
  job.preparation = preparations_.find_or_begin(job.claim->work);
  std::erase_if(coming_, [&](const Coming& next) { return next.preparation == job.preparation; });
  last_printed_.clear();
  print::Sheets& sheets = job.preparation->sheets([&] { return job.claim->stop_requested(); });
  job.feed = std::make_unique<ClaimFeed>(*this, queue_, *job.claim, sheets);
  next_look_ahead_ = {};
  printer.print(turn, *job.feed, abort_.get_token());
}

void Station::put_down(print::Printer& printer, const print::Port::Turn& turn,
                       const std::exception* failure) {
  if (queue_.is_pool()) {
    printer.withdraw(turn, abort_.get_token());
    queue_.report_unsettled(lane_, printer.unsettled_jobs());
  }
  for (InHand& job : std::exchange(in_hand_, {})) {
    if (!job.claim) continue;
    const bool goes_on =
        !job.claim->stop_requested() && job.feed && job.feed->job_goes_on() &&
        (failure == nullptr || dynamic_cast<const OptionError*>(failure) != nullptr);
    // A job's files are let go before it ends, so that they can make room at once.
    job.feed.reset();
    std::erase(last_printed_, job.preparation);
    if (goes_on) last_printed_.push_back(job.preparation);
    job.preparation.reset();
    job.claim->work.documents.clear();
    // A partner is tried again by itself, and then meets its own fate.
    queue_.put_down(*job.claim, job.claim->is_partner ? nullptr : failure);
  }
}

/// The printer would otherwise stand idle between two jobs while the second is decoded.
void Station::work_ahead(bool may_begin) {
  if (real_clock().now() < next_look_ahead_ || (!may_begin && coming_.empty())) return;
  next_look_ahead_ = real_clock().now() + 100ms;
  std::vector<Coming> coming;
  for (const Work& work : queue_.coming(lane_, pairs_ ? 2 : 1)) {
    auto preparation = may_begin ? preparations_.find_or_begin(work) : preparations_.find(work);
    if (!preparation) continue;
    print::Sheets* const sheets = preparation->sheets_within(0s);
    if (sheets != nullptr && may_begin) sheets->page_if_made(work.first.sheet);
    coming.push_back({work.first.sheet, std::move(preparation)});
  }
  coming_ = std::move(coming);
}

SheetFeed* Station::find_partner(const std::function<bool(const Ticket&)>& fits) {
  pairs_ = true;
  if (ClaimFeed* const last = in_hand_.back().feed.get();
      in_hand_.size() > 1 && last != nullptr && last->remaining() > 0 && !last->stop_requested()) {
    return fits(last->ticket()) ? last : nullptr;
  }
  const std::optional<Work> work = queue_.next_partner(lane_);
  try {
    if (!work || !fits(preparations_.ticket_for(*work))) return nullptr;
  } catch (const OptionError&) {
    return nullptr;  // It is told of that when its own turn comes.
  }
  const auto preparation = preparations_.find_or_begin(*work);
  last_printed_.push_back(preparation);
  print::Sheets* const sheets = wait_for_partners_page(*preparation, work->first.sheet);
  if (sheets == nullptr) return nullptr;
  std::shared_ptr<Claim> claim = queue_.claim_partner(lane_, *work);
  if (!claim) return nullptr;
  InHand& job = in_hand_.emplace_back(InHand{std::move(claim), preparation});
  std::erase_if(coming_, [&](const Coming& next) { return next.preparation == preparation; });
  job.feed = std::make_unique<ClaimFeed>(*this, queue_, *job.claim, *sheets);
  next_look_ahead_ = {};
  return job.feed.get();
}

/// The job is already here, and half a panel is worth more than the moment that its page takes.
print::Sheets* Station::wait_for_partners_page(Preparation& preparation, int sheet) {
  const TimePoint deadline = real_clock().now() + 10s;
  const auto give_up = [&] {
    return in_hand_.front().claim->stop_requested() || real_clock().now() > deadline;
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

std::vector<UpcomingSheet> Station::upcoming() {
  std::vector<UpcomingSheet> upcoming;
  work_ahead(true);
  for (const Coming& job : coming_) {
    print::Sheets* const sheets = job.preparation->sheets_within(0s);
    if (sheets == nullptr) return upcoming;
    const int end = queue_.is_pool() ? job.sheet + 1 : sheets->total();
    for (int sheet = job.sheet; sheet < end; ++sheet) {
      auto page = upcoming.size() < 2 ? sheets->page_if_made(sheet) : nullptr;
      if (!page) return upcoming;
      upcoming.push_back({sheets->ticket(), std::move(page)});
    }
  }
  return upcoming;
}

}  // namespace ribbon::queue
