#include "queue/dispatch/dispatcher.h"

#include <fmt/format.h>

#include <algorithm>
#include <system_error>
#include <tuple>

#include "core/error.h"
#include "core/plain_text.h"
#include "queue/dispatch/slow_page.h"
#include "queue/pool.h"
#include "renderer/unavailable.h"

namespace ribbon::queue {
namespace {

/// A driver that misses a file of the owner's says so within this of its first status.
constexpr std::chrono::milliseconds time_to_object{500};
/// If it was the document that made the kernel kill, each try starves the machine again.
constexpr std::chrono::seconds retry_after_kill{10};

bool is_shortage(const std::exception& failure) {
  const auto* system = dynamic_cast<const std::system_error*>(&failure);
  return dynamic_cast<const ShortageError*>(&failure) != nullptr ||
         (system != nullptr && system->code() == std::errc::resource_unavailable_try_again);
}

}  // namespace

Dispatcher::Dispatcher(const QueueState& state, JobTable& jobs, const Clock& clock, Log log)
    : state_(state),
      jobs_(jobs),
      clock_(clock),
      log_(std::move(log)),
      pooled_(state.config.is_pool()) {}

void Dispatcher::use_printers(const PublishedViews& printers, const PublishedViews& others) {
  using enum PrinterSlot::Role;
  slots_.clear();
  last_slot_.clear();
  for (const auto& view : printers) {
    PrinterSlot& slot = slots_.emplace_back(view, pooled_ ? member : own, clock_);
    if (pooled_) slot.set_unconfirmed(awaited_sheets(view->get()->printer->unconfirmed_jobs()));
  }
  for (const auto& view : others) {
    const auto printer = view->get()->printer;
    std::vector<SheetId> sheets = awaited_sheets(printer->unconfirmed_jobs());
    if (sheets.empty() || slot_of(*printer)) continue;
    slots_.emplace_back(view, former_member, clock_).set_unconfirmed(std::move(sheets));
  }
}

Schedule Dispatcher::schedule() const {
  Schedule now{.pooled = pooled_, .keeps_order = !state_.driver.model().photo};
  const bool halted = stopped_ || state_.closed || !state_.disk_trouble.empty();
  // What a sender has sent after a slow job, and is like it, stays behind it. That keeps a booth's
  // photos in order, and gives a guest with a hundred endless files no more than one renderer.
  std::set<std::tuple<std::string, std::string, std::string>> slow_kinds;
  for (const auto& [id, job] : jobs_.all()) {
    if (!job.is_in_line() || job.is_held()) continue;
    const auto kind = [&job = job] {
      return std::tuple(job.sender.device(), job.format, job.medium());
    };
    const bool follows_slow = !slow_kinds.empty() && slow_kinds.contains(kind());
    if (is_slow(id)) slow_kinds.insert(kind());
    const auto last = last_slot_.find(id);
    now.jobs.push_back(
        {.id = id,
         .medium = job.medium(),
         .sheets = job.least_sheets(),
         .tally = job.tally(),
         .begun = job.started != 0,
         .shared = job.copies() > 1,
         .frozen = halted || follows_slow || (state_.config.paused && !finishing_.contains(id)),
         .last_printer = last == last_slot_.end() ? -1 : last->second});
  }
  for (const PrinterSlot& slot : slots_) now.printers.push_back(slot.schedule_entry());
  return now;
}

bool Dispatcher::is_slow(int job_id) const {
  return std::any_of(slots_.begin(), slots_.end(), [&](const PrinterSlot& slot) {
    const Deferral* const deferral = slot.deferral(job_id);
    return deferral != nullptr && deferral->reason == Wait::slow;
  });
}

std::vector<Claim*> Dispatcher::claims_on(int job_id) const {
  std::vector<Claim*> claims;
  for (const PrinterSlot& slot : slots_) {
    for (const auto& each : slot.claims()) {
      if (each->job_id() == job_id) claims.push_back(each.get());
    }
  }
  return claims;
}

std::optional<SheetId> Dispatcher::sheet_due(int slot) {
  const Schedule now = schedule();
  if (now.jobs.empty()) return std::nullopt;
  const Step step = next_step_for(now, slot);
  if (step.kind == Step::Kind::print) return step.sheet;
  if (step.kind == Step::Kind::ask_back) {
    slots_[step.holder].ask_claims_back();
  } else {
    slots_[slot].forget_refused_media();  // All have been turned down, so it begins again.
  }
  return std::nullopt;
}

bool Dispatcher::has_work(int slot) {
  const bool due = is_sheet_due(slot);
  if (!due) slots_[slot].set_waiting_for_port(false);
  return due;
}

bool Dispatcher::begin_waiting_for_port(int slot) {
  const bool begins = !slots_[slot].is_waiting_for_port();
  slots_[slot].set_waiting_for_port(true);
  return begins;
}

std::shared_ptr<Claim> Dispatcher::claim(int slot) {
  slots_[slot].set_waiting_for_port(false);
  const std::optional<SheetId> sheet = sheet_due(slot);
  return sheet ? add_claim(slot, *sheet, false) : nullptr;
}

std::optional<Work> Dispatcher::next_partner(int slot) const {
  const std::optional<SheetId> sheet = partner_for(schedule(), slot);
  if (!sheet || !may_prepare_beside(slots_[slot], sheet->job)) return std::nullopt;
  return work_for(slots_[slot], *sheet);
}

std::shared_ptr<Claim> Dispatcher::claim_partner(int slot, const Work& expected) {
  const std::optional<Work> work = next_partner(slot);
  return work && work->first == expected.first ? add_claim(slot, expected.first, true) : nullptr;
}

std::vector<Work> Dispatcher::upcoming(int slot, int most) const {
  std::vector<Work> works;
  for (const SheetId sheet : likely_next(schedule(), slot, most)) {
    if (!may_prepare_beside(slots_[slot], sheet.job)) break;
    works.push_back(work_for(slots_[slot], sheet));
  }
  return works;
}

/// A job that was being prepared at a crash is next prepared alone, so that no other shares the
/// blame for a second.
bool Dispatcher::may_prepare_beside(const PrinterSlot& slot, int job_id) const {
  return jobs_.at(job_id).deaths == 0 &&
         (slot.claims().empty() || jobs_.at(slot.claims().front()->job_id()).deaths == 0);
}

Work Dispatcher::work_for(const PrinterSlot& slot, SheetId sheet) const {
  const Job& job = jobs_.at(sheet.job);
  const auto view = slot.view();
  Work work{sheet, &view->printer->driver(), job.options, jobs_.documents(job.id),
            job.sender.device()};
  if (pooled_)
    work.options = options_on_member(job.options, job.chosen, work.driver->model(), view->settings);
  return work;
}

std::shared_ptr<Claim> Dispatcher::add_claim(int slot, SheetId sheet, bool partner) {
  auto added = std::make_shared<Claim>();
  added->work = work_for(slots_[slot], sheet);
  added->slot = slot;
  added->printer = slots_[slot].view()->printer;
  added->key = jobs_.at(sheet.job).key + (pooled_ ? sheet.sheet : 0);
  added->is_partner = partner;
  slots_[slot].add_claim(added);
  // One attempt a second would otherwise fill the log, the disk and the clients' screens.
  if (slots_[slot].deferral(sheet.job) == nullptr) show_as_printing(*added);
  return added;
}

void Dispatcher::show_as_printing(Claim& claim) {
  claim.shown = true;
  if (slots_[claim.slot].deferral(claim.job_id()) != nullptr)
    log_(LogLevel::notice, fmt::format("Job {} goes on.", claim.job_id()));
  slots_[claim.slot].lift_deferral(claim.job_id());
  jobs_.start_printing(claim.job_id());
}

std::pair<int, int> Dispatcher::sheets_left(const Claim& claim) const {
  const Job& job = jobs_.at(claim.job_id());
  if (!pooled_) return {job.sheets_done, job.sheets - job.sheets_done};
  const int sheet = claim.work.first.sheet;
  return {sheet, sheet < job.sheets && !job.tally().has(sheet) ? 1 : 0};
}

bool Dispatcher::report(int slot, const Status& status) {
  PrinterSlot& printer = slots_[slot];
  bool shown = false;
  if (!printer.claims().empty() && !printer.claims().front()->shown) {
    Claim& trial = *printer.claims().front();
    if (!trial.first_report) trial.first_report = clock_.now();
    shown = clock_.now() - *trial.first_report >= time_to_object;
    if (shown) show_as_printing(trial);
  }
  if (!pooled_ && status.reasons != printer.status().reasons) {
    log_status(printer.status(), status);
  }
  if (!printer.set_status(status)) return shown;
  release_if_unprintable(printer);
  return true;
}

void Dispatcher::log_status(const Status& before, const Status& now) const {
  if (now.blocked) return log_(LogLevel::warning, now.message);
  if (!before.blocked)
    return log_(LogLevel::info, now.message.empty() ? "The printer is ready." : now.message);
  log_(LogLevel::notice,
       "The printer is ready again." + (now.message.empty() ? "" : " " + now.message));
}

bool Dispatcher::report_unconfirmed(int slot, const std::vector<std::uint64_t>& keys) {
  std::vector<SheetId> sheets = awaited_sheets(keys);
  if (sheets == slots_[slot].unconfirmed()) return false;
  slots_[slot].set_unconfirmed(std::move(sheets));
  return true;
}

std::vector<SheetId> Dispatcher::sheets_with_keys(const std::vector<std::uint64_t>& keys) const {
  std::vector<SheetId> sheets;
  for (const std::uint64_t key : keys) {
    for (const auto& [id, job] : jobs_.all()) {
      const std::uint64_t offset = key - job.key;
      if (job.started == 0 || offset >= (pooled_ ? static_cast<std::uint64_t>(job.sheets) : 1))
        continue;
      sheets.push_back({id, pooled_ ? static_cast<int>(offset) : job.sheets_done});
      break;
    }
  }
  return sheets;
}

/// Those of the sheets whose jobs have not ended.
std::vector<SheetId> Dispatcher::awaited_sheets(const std::vector<std::uint64_t>& keys) const {
  std::vector<SheetId> sheets = sheets_with_keys(keys);
  std::erase_if(sheets, [&](SheetId sheet) { return jobs_.at(sheet.job).is_finished(); });
  return sheets;
}

std::string Dispatcher::member_name(int slot) const {
  return pooled_ ? slots_[slot].view()->name : "";
}

void Dispatcher::printed(Claim& claim, int count, std::string_view note) {
  if (!claim.shown) show_as_printing(claim);
  slots_[claim.slot].count_printed(count);
  if (!jobs_.at(claim.job_id()).is_finished()) last_slot_[claim.job_id()] = claim.slot;
  jobs_.add_printed(claim.job_id(), sheets_left(claim).first, count, member_name(claim.slot), note);
}

std::optional<int> Dispatcher::slot_of(const print::Printer& printer) const {
  for (int slot = 0; slot < std::ssize(slots_); ++slot) {
    if (slots_[slot].view()->printer.get() == &printer) return slot;
  }
  return std::nullopt;
}

int Dispatcher::printed_late(int slot, std::uint64_t key, int count) {
  const std::vector<SheetId> sheets = sheets_with_keys({key});
  if (sheets.empty()) return 0;
  const SheetId sheet = sheets.front();
  if (pooled_) count = 1;
  log_(LogLevel::info, fmt::format("A sheet of job {} has come out meanwhile.", sheet.job));
  jobs_.add_printed(sheet.job, sheet.sheet, count, member_name(slot), {});
  update_unclaimed_jobs();
  return count;
}

void Dispatcher::release_claim(const Claim& claim, const std::exception* failure) {
  slots_[claim.slot].remove_claim(claim);
  const Job job = jobs_.at(claim.job_id());
  const bool goes_on = job.is_in_line() && job.sheets_done < job.least_sheets();
  if (failure == nullptr || !goes_on) {
    update_job_state(job.id, !claim.stop_requested());
  } else if (is_shortage(*failure)) {
    defer_job(claim.slot, job.id, {Wait::shortage, failure->what()});
  } else if (dynamic_cast<const SlowPage*>(failure) != nullptr) {
    // A message of its own gives it attempts of its own.
    defer_job(claim.slot, job.id, {Wait::slow, fmt::format("Job {} {}", job.id, failure->what())});
  } else if (dynamic_cast<const renderer::Killed*>(failure) != nullptr) {
    defer_job(claim.slot, job.id,
              {Wait::owner, fmt::format("Job {}: {}", job.id, failure->what()), retry_after_kill});
  } else if (dynamic_cast<const renderer::Unavailable*>(failure) != nullptr) {
    defer_job(claim.slot, job.id, {Wait::owner, failure->what()});
  } else if (dynamic_cast<const OptionError*>(failure) != nullptr) {
    if (!mend_job(job, failure->what()))
      defer_job(claim.slot, job.id, {Wait::owner, failure->what()});
  } else if (pooled_ && dynamic_cast<const DocumentError*>(failure) == nullptr) {
    refuse_job(claim.slot, job.id, *failure);
  } else {
    jobs_.fail(job.id, *failure);
  }
}

/// The failure may be this printer's alone, so the job fails only when every member has refused it.
void Dispatcher::refuse_job(int slot, int job_id, const std::exception& failure) {
  const std::string why = plain_text(failure.what(), longest_job_message);
  slots_[slot].refuse_job(job_id, why);
  const auto may_take_it = [&](const PrinterSlot& other) {
    return !other.is_former_member() && other.refusal(job_id) == nullptr;
  };
  if (std::none_of(slots_.begin(), slots_.end(), may_take_it)) return jobs_.fail(job_id, failure);
  log_(LogLevel::warning, fmt::format("{} has refused job {}, which is offered to the others. {}",
                                      member_name(slot), job_id, why));
  update_job_state(job_id, false);
}

bool Dispatcher::mend_job(const Job& job, std::string_view failure) {
  Options mended = state_.settings().mended(job.options, job.chosen);
  if (mended == job.options) return false;
  log_(LogLevel::info, fmt::format("Job {} takes today's settings. {}", job.id, failure));
  jobs_.set_options(job.id, std::move(mended));
  update_job_state(job.id, true);
  return true;
}

void Dispatcher::defer_job(int slot, int job_id, Deferral why) {
  why.message = plain_text(why.message, longest_job_message);
  if (slots_[slot].defer_job(job_id, why)) {
    log_(why.reason == Wait::slow ? LogLevel::info : LogLevel::warning,
         fmt::format("Job {} waits. {}", job_id, why.message));
  }
  update_job_state(job_id, false);
}

void Dispatcher::update_job_state(int job_id, bool carries_on) {
  if (claims_on(job_id).empty()) jobs_.update_job_state(job_id, carries_on);
}

void Dispatcher::stop_claims(int job_id, StopCause cause) {
  for (Claim* each : claims_on(job_id)) each->request_stop(cause);
}

void Dispatcher::stop_all_claims(StopCause cause) {
  for (PrinterSlot& slot : slots_) slot.stop_claims(cause);
}

void Dispatcher::pause(bool after_job) {
  finishing_.clear();
  if (!after_job) return stop_all_claims(StopCause::pause);
  for (const auto& [id, job] : jobs_.all()) {
    if (job.state == JobState::printing) finishing_.insert(id);
  }
}

void Dispatcher::stop(StopCause cause) {
  stopped_ = true;
  stop_all_claims(cause);
}

void Dispatcher::try_now() {
  for (PrinterSlot& slot : slots_) slot.try_now();
}

void Dispatcher::retry_deferred_jobs() {
  for (PrinterSlot& slot : slots_) slot.retry_deferred_jobs();
}

void Dispatcher::follow(const Job& job) {
  if (job.state != JobState::printing) finishing_.erase(job.id);
  if (job.state == JobState::stopping || job.state == JobState::canceled)
    stop_claims(job.id, StopCause::cancel);
  if (!job.is_finished()) return;
  stop_claims(job.id, StopCause::pause);
  last_slot_.erase(job.id);
  for (PrinterSlot& slot : slots_) slot.forget_job(job.id);
}

void Dispatcher::run_timers() {
  end_stalled_cancels();
  update_unclaimed_jobs();
  for (PrinterSlot& slot : slots_) release_if_unprintable(slot);
}

void Dispatcher::release_if_unprintable(PrinterSlot& slot) {
  if (slot.claims().empty()) return;
  const std::string medium = jobs_.at(slot.claims().front()->job_id()).medium();
  slot.release_if_unprintable(medium, [&] {
    return std::any_of(jobs_.all().begin(), jobs_.all().end(), [&](const auto& entry) {
      return entry.second.state == JobState::pending && entry.second.medium() != medium;
    });
  });
}

void Dispatcher::update_unclaimed_jobs() {
  const bool carries_on = std::any_of(slots_.begin(), slots_.end(), [](const PrinterSlot& slot) {
    return slot.is_between_sheets();
  });
  for (const auto& [id, job] : jobs_.all()) {
    const bool done = job.sheets > 0 && job.sheets_done == job.sheets;
    if (!job.is_finished() && (done || job.state >= JobState::printing))
      update_job_state(id, carries_on);
  }
}

/// A cancel does not wait for a printer that has stalled. The driver goes on trying to finish the
/// sheet, until its own deadline.
void Dispatcher::end_stalled_cancels() {
  const auto stalled = [&](const Claim* each) { return slots_[each->slot].is_stalled(*each); };
  for (const PrinterSlot& slot : slots_) {
    for (const auto& each : slot.claims()) {
      if (jobs_.at(each->job_id()).state != JobState::stopping) continue;
      const std::vector<Claim*> claims = claims_on(each->job_id());
      if (std::all_of(claims.begin(), claims.end(), stalled))
        jobs_.finish(each->job_id(), JobState::canceled, {});
    }
  }
}

}  // namespace ribbon::queue
