#include "queue/dispatch/printer_slot.h"

#include <algorithm>

#include "queue/counts.h"

namespace ribbon::queue {
namespace {

/// A thread that is only polling its printer is back within this, and work is left for it.
constexpr std::chrono::milliseconds longest_poll{500};
/// A thread that carries on with a job claims its next sheet within this.
constexpr std::chrono::milliseconds longest_gap_between_claims{50};
/// How long a free printer waits for a sheet that it has asked back, before it takes a later one.
constexpr std::chrono::seconds longest_handover{2};
/// How long a pool's printer gets nothing after a fault has cost it a sheet.
constexpr std::chrono::seconds rest_after_fault{5};
/// How long a printer that cannot name its media is asked for one size, when others wait.
constexpr std::chrono::seconds longest_media_try{2};

}  // namespace

const Status& PrinterSlot::status_or_last_fault() const {
  return last_fault_ && !status_.blocked && claims_.empty() ? *last_fault_ : status_;
}

const Deferral* PrinterSlot::deferral(int job_id) const {
  const auto found = deferrals_.find(job_id);
  return found == deferrals_.end() ? nullptr : &found->second;
}

const std::string* PrinterSlot::refusal(int job_id) const {
  const auto found = refusals_.find(job_id);
  return found == refusals_.end() ? nullptr : &found->second;
}

bool PrinterSlot::takes(const std::string& medium) const { return media_entry().takes(medium); }

Schedule::Printer PrinterSlot::media_entry() const {
  Schedule::Printer entry{.refused = refused_media_};
  if (status_.loaded_media && view()->printer->driver().model().photo)
    entry.loaded = *status_.loaded_media;
  // A printer of forms cannot tell what is loaded, so the owner's word counts.
  const auto owner = view();
  if (const auto ready = owner->settings.find("media-ready");
      ready != owner->settings.end() && !owner->printer->driver().model().photo) {
    entry.loaded = {ready->second};
  }
  return entry;
}

Schedule::Printer PrinterSlot::schedule_entry() const {
  const TimePoint now = clock_.now();
  const auto owner = view();
  Schedule::Printer entry = media_entry();
  const bool pooled = role_ != Role::own;
  // A driver that has given up hears "try now" only with a sheet to try.
  const bool on_trial = pooled && claims_.empty() && !has_reason(status_, Reason::offline) &&
                        owner->printer->retry_requested();
  entry.leaving = is_former_member();
  entry.ready = !is_retired() && (!status_.blocked || on_trial) && !(pooled && owner->paused) &&
                !(last_fault_ && now - last_fault_at_ < rest_after_fault);
  entry.free = claims_.empty() && !waiting_for_port_ && away_since_ > now - longest_poll;
  for (const auto& [id, waiting] : deferrals_) {
    const auto retry = retry_at_.find(waiting.message);
    const bool due = retry == retry_at_.end() || retry->second <= now;
    if (waiting.reason == Wait::shortage) {
      entry.resting = entry.resting || !due;  // The next job would fare no better.
      continue;
    }
    entry.deferred.insert(id);
    if (due) entry.due.insert(id);
  }
  for (const auto& refused : refusals_) {
    entry.deferred.insert(refused.first);
    entry.due.erase(refused.first);
  }
  for (const auto& claim : claims_) entry.claimed.push_back(claim->work.first);
  if (!claims_.empty() && status_.blocked) {
    const std::optional<TimePoint>& asked = claims_.front()->asked_back;
    entry.gives_back = !asked || now - *asked < longest_handover;
  }
  entry.unconfirmed = unconfirmed_;
  const int pages_per_minute = owner->printer->driver().model().pages_per_minute;
  entry.seconds_per_sheet =
      pace_.seconds_per_sheet().value_or(60.0 / std::max(pages_per_minute, 1));
  entry.seconds_into_sheet = pace_.seconds_into_sheet(now);
  return entry;
}

bool PrinterSlot::is_between_sheets() const {
  return away_since_ != TimePoint::max() && claims_.empty() &&
         clock_.now() - away_since_ < longest_gap_between_claims;
}

bool PrinterSlot::is_stalled(const Claim& claim) const {
  return claim.printer->port()->heartbeat().is_silent() || (claims_.size() > 1 && status_.blocked);
}

void PrinterSlot::set_waiting_for_work(bool waiting) {
  away_since_ = waiting ? TimePoint::max() : clock_.now();
}

bool PrinterSlot::set_status(const Status& status) {
  if (status.blocked) pace_.hold_up(clock_.now());
  // A fault that shows between jobs will also show its end.
  if (status.blocked && claims_.empty()) last_fault_.reset();
  if (status == status_) return false;
  if (status.reasons != status_.reasons) reasons_since_ = clock_.now();
  status_ = status;
  return true;
}

void PrinterSlot::add_claim(std::shared_ptr<Claim> claim) {
  if (!claim->is_partner) pace_.begin_sheet(clock_.now());
  claims_.push_back(std::move(claim));
}

void PrinterSlot::count_printed(int sheets) {
  pace_.finish(sheets, clock_.now());
  last_fault_.reset();
}

void PrinterSlot::remove_claim(const Claim& claim) {
  if (claim.asked_back && status_.blocked) {
    last_fault_ = status_;
    last_fault_at_ = clock_.now();
  }
  claims_.remove_if([&](const auto& each) { return each.get() == &claim; });
  away_since_ = clock_.now();
}

void PrinterSlot::stop_claims(StopCause cause) {
  for (const auto& claim : claims_) claim->request_stop(cause);
}

void PrinterSlot::ask_claims_back() {
  stop_claims(StopCause::pause);
  for (const auto& claim : claims_) {
    if (!claim->asked_back) claim->asked_back = clock_.now();
  }
}

void PrinterSlot::release_if_unprintable(const std::string& medium,
                                         const std::function<bool()>& other_size_waits) {
  const auto owner = view();
  if (role_ != Role::own && owner->paused) stop_claims(StopCause::pause);
  const bool photo = owner->printer->driver().model().photo;
  if (!photo && !takes(medium)) stop_claims(StopCause::pause);
  if (!status_.blocked || !photo) return;
  if (status_.loaded_media) {
    if (!status_.loaded_media->empty() && !takes(medium)) stop_claims(StopCause::pause);
  } else if (status_.reasons == std::vector{Reason::media_needed} &&
             clock_.now() - reasons_since_ >= longest_media_try && other_size_waits()) {
    refused_media_.insert(medium);
    reasons_since_ = clock_.now();
    stop_claims(StopCause::pause);
  }
}

bool PrinterSlot::defer_job(int job_id, Deferral why) {
  const Deferral* const known = deferral(job_id);
  const bool is_news = known == nullptr || known->message != why.message;
  std::erase_if(retry_at_, [&](const auto& retry) { return retry.second < clock_.now(); });
  retry_at_[why.message] = clock_.now() + why.retry_interval;
  deferrals_[job_id] = std::move(why);
  return is_news;
}

void PrinterSlot::lift_deferral(int job_id) {
  const auto lifted = deferrals_.extract(job_id);
  if (!lifted) return;
  std::erase_if(deferrals_,
                [&](const auto& other) { return other.second.message == lifted.mapped().message; });
}

void PrinterSlot::forget_job(int job_id) {
  deferrals_.erase(job_id);
  refusals_.erase(job_id);
  std::erase_if(unconfirmed_, [&](SheetId sheet) { return sheet.job == job_id; });
}

void PrinterSlot::try_now() {
  view()->printer->request_retry();
  retry_at_.clear();
  refused_media_.clear();
  refusals_.clear();
  last_fault_.reset();
}

}  // namespace ribbon::queue
