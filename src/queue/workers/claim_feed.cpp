#include "queue/workers/claim_feed.h"

#include <fmt/format.h>
#include "queue/workers/page_wait.h"

#include "queue/workers/printer_thread.h"

namespace ribbon::queue {

ClaimFeed::ClaimFeed(PrinterThread& thread, WorkSource& source, Claim& claim, print::Sheets& sheets)
    : thread_(thread), source_(source), claim_(claim), sheets_(sheets) {
  source_.opened(claim_, sheets_.total(), sheets_.note());
}

bool ClaimFeed::job_goes_on() const {
  const auto [first, left] = source_.sheets_left(claim_);
  return left > 0 || first + 1 < sheets_.total();
}

std::shared_ptr<const Page> ClaimFeed::peek(int ahead) {
  const auto [first, left] = source_.sheets_left(claim_);
  const int sheet = first + ahead;
  // No form can pass another, so a job of them might as well keep the printer.
  auto page = sheets_.page(sheet, give_up_page(claim_, claim_.work.driver->model().photo));
  if (ahead + 1 < left) sheets_.page_if_made(sheet + 1);
  if (sheet > furthest_peeked_) {
    furthest_peeked_ = sheet;
    source_.began_sheet(claim_, sheets_, sheet, page);
    if (!claim_.is_partner) encoding_ = source_.mark_preparing(claim_.job_id());
  }
  return page;
}

std::string ClaimFeed::sheet_name(int ahead) const {
  return fmt::format("sheet {} of job {}", source_.sheets_left(claim_).first + ahead + 1,
                     claim_.job_id());
}

void ClaimFeed::printed(int count) {
  encoding_.reset();
  const int first = source_.sheets_left(claim_).first;
  source_.printed(claim_, count, sheets_.note());
  sheets_.keep_from(first + count);
}

void ClaimFeed::report(const Status& status) {
  encoding_.reset();
  source_.report(status);
  if (!claim_.is_partner) thread_.work_ahead(!status.blocked && remaining() <= 2);
}

SheetFeed* ClaimFeed::partner(const std::function<bool(const Ticket&)>& fits) {
  return claim_.is_partner || stop_requested() ? nullptr : thread_.find_partner(fits);
}

SheetFeed* ClaimFeed::following(int place, const std::function<bool(const Ticket&)>& fits) {
  return claim_.is_partner || stop_requested() ? nullptr : thread_.find_following(place, fits);
}

std::vector<UpcomingSheet> ClaimFeed::upcoming() { return thread_.upcoming(); }

}  // namespace ribbon::queue
