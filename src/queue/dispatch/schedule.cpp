#include "queue/dispatch/schedule.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ribbon::queue {
namespace {

bool lists(const std::vector<SheetId>& sheets, SheetId sheet) {
  return std::find(sheets.begin(), sheets.end(), sheet) != sheets.end();
}

std::optional<SheetId> first_of_job(const std::vector<SheetId>& sheets, int job) {
  const auto found =
      std::find_if(sheets.begin(), sheets.end(), [&](SheetId sheet) { return sheet.job == job; });
  return found == sheets.end() ? std::nullopt : std::optional(*found);
}

int printer_count(const Schedule& schedule) { return static_cast<int>(schedule.printers.size()); }

void put_in_order(Schedule& schedule) {
  std::stable_partition(schedule.jobs.begin(), schedule.jobs.end(),
                        [](const Schedule::Entry& job) { return job.begun; });
}

bool suits(const Schedule::Printer& printer, const Schedule::Entry& job) {
  return printer.takes(job.medium) && !printer.deferred.contains(job.id);
}

bool may_try(const Schedule::Printer& printer, const Schedule::Entry& job) {
  return suits(printer, job) || (printer.takes(job.medium) && printer.due.contains(job.id));
}

bool can_start(const Schedule& schedule, const Schedule::Printer& printer) {
  return !printer.resting && (printer.ready || !schedule.pooled);
}

/// The job's first sheet that is not out and that no printer has.
std::optional<SheetId> untaken_sheet(const Schedule& schedule, const Schedule::Entry& job) {
  for (int sheet = job.tally.next_from(0); sheet < job.sheets;
       sheet = job.tally.next_from(sheet + 1)) {
    const SheetId id{job.id, sheet};
    const auto has_it = [&](const Schedule::Printer& printer) {
      return lists(printer.claimed, id) || lists(printer.unconfirmed, id);
    };
    if (std::none_of(schedule.printers.begin(), schedule.printers.end(), has_it)) return id;
  }
  return std::nullopt;
}

/// A document's pages come out of one printer, unless that one fails.
bool belongs_elsewhere(const Schedule& schedule, const Schedule::Entry& job, int printer) {
  if (job.shared) return false;
  for (int other = 0; other < printer_count(schedule); ++other) {
    const Schedule::Printer& rival = schedule.printers[other];
    if (other == printer) continue;
    if (first_of_job(rival.claimed, job.id)) return true;
    if (other == job.last_printer && can_start(schedule, rival) && suits(rival, job)) return true;
  }
  return false;
}

Step step_within_job(const Schedule& schedule, const Schedule::Entry& job, int printer) {
  if (!schedule.pooled) {
    if (first_of_job(schedule.printers[printer].claimed, job.id)) return {};
    return {Step::Kind::print, {job.id, job.tally.done}};
  }
  if (!belongs_elsewhere(schedule, job, printer)) {
    if (const auto sheet = untaken_sheet(schedule, job)) return {Step::Kind::print, *sheet};
  }
  for (int holder = 0; holder < printer_count(schedule); ++holder) {
    const auto sheet = first_of_job(schedule.printers[holder].claimed, job.id);
    if (sheet && holder != printer && schedule.printers[holder].gives_back)
      return {Step::Kind::ask_back, *sheet, holder};
  }
  return {};
}

/// A sheet that only this printer may have.
Step own_unconfirmed_sheet(const Schedule& schedule, const Schedule::Printer& printer) {
  for (const SheetId sheet : printer.unconfirmed) {
    for (const Schedule::Entry& job : schedule.jobs) {
      if (job.id == sheet.job && !job.frozen && !job.tally.has(sheet.sheet) &&
          !lists(printer.claimed, sheet) && may_try(printer, job)) {
        return {Step::Kind::print, sheet};
      }
    }
  }
  return {};
}

Step choose(const Schedule& schedule, int printer) {
  const Schedule::Printer& chooser = schedule.printers[printer];
  if (!can_start(schedule, chooser)) return {};
  if (const Step own = own_unconfirmed_sheet(schedule, chooser); own.kind != Step::Kind::wait)
    return own;
  if (chooser.leaving) return {};
  for (const Schedule::Entry& job : schedule.jobs) {
    if (job.frozen) continue;
    if (may_try(chooser, job)) {
      const Step step = step_within_job(schedule, job, printer);
      if (step.kind != Step::Kind::wait) return step;
    } else if (schedule.keeps_order) {
      break;
    }
  }
  return {};
}

/// Acts out a printer's choice, so that the next to choose sees it.
Step choose_and_take(Schedule& schedule, int printer) {
  const Step step = choose(schedule, printer);
  if (step.kind == Step::Kind::ask_back)
    std::erase(schedule.printers[step.holder].claimed, step.sheet);
  if (step.kind != Step::Kind::wait) schedule.printers[printer].claimed.push_back(step.sheet);
  return step;
}

void serve_free_printers(Schedule& schedule, int before) {
  for (int printer = 0; printer < before; ++printer) {
    if (schedule.printers[printer].free) choose_and_take(schedule, printer);
  }
}

double seconds_until_free(const Schedule::Printer& printer) {
  return printer.claimed.empty() ? 0 : printer.seconds_per_sheet - printer.seconds_into_sheet;
}

/// The time that some printers take over so many sheets, those that they have claimed included.
double seconds_for(const Schedule& schedule, const std::vector<int>& printers, double sheets) {
  double sheets_per_second = 0;
  double sheets_begun = 0;
  for (const int index : printers) {
    const Schedule::Printer& printer = schedule.printers[index];
    sheets_per_second += 1 / printer.seconds_per_sheet;
    if (!printer.claimed.empty())
      sheets_begun += std::min(printer.seconds_into_sheet / printer.seconds_per_sheet, 0.9);
  }
  // A sheet takes its time, however many printers stand by.
  const auto count = static_cast<double>(printers.size());
  return (std::ceil(sheets / count) * count - sheets_begun) / sheets_per_second;
}

}  // namespace

bool Schedule::Printer::takes(const std::string& medium) const {
  return !refused.contains(medium) &&
         (loaded.empty() || std::find(loaded.begin(), loaded.end(), medium) != loaded.end());
}

Step next_step_for(Schedule schedule, int printer) {
  put_in_order(schedule);
  serve_free_printers(schedule, printer);
  return choose(schedule, printer);
}

std::optional<SheetId> partner_for(Schedule schedule, int printer) {
  put_in_order(schedule);
  schedule.printers[printer].free = false;
  serve_free_printers(schedule, printer_count(schedule));
  const Step step = choose(schedule, printer);
  if (step.kind != Step::Kind::print ||
      schedule.printers[printer].deferred.contains(step.sheet.job)) {
    return std::nullopt;
  }
  return step.sheet;
}

std::vector<SheetId> likely_next(Schedule schedule, int printer, int most) {
  put_in_order(schedule);
  for (Schedule::Printer& each : schedule.printers) each.due.clear();
  std::vector<int> order(schedule.printers.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int one, int other) {
    return seconds_until_free(schedule.printers[one]) <
           seconds_until_free(schedule.printers[other]);
  });
  std::vector<SheetId> sheets;
  for (const int chooser : order) {
    for (int taken = 0; taken < most; ++taken) {
      const Step step = choose_and_take(schedule, chooser);
      if (chooser == printer && step.kind != Step::Kind::wait) sheets.push_back(step.sheet);
    }
    if (chooser == printer) break;
  }
  return sheets;
}

std::map<int, Forecast> forecast(Schedule schedule) {
  put_in_order(schedule);
  std::stable_partition(
      schedule.jobs.begin(), schedule.jobs.end(), [&](const Schedule::Entry& job) {
        return std::any_of(
            schedule.printers.begin(), schedule.printers.end(),
            [&](const auto& printer) { return first_of_job(printer.claimed, job.id).has_value(); });
      });
  std::map<int, Forecast> forecasts;
  std::map<std::vector<int>, double> sheets_ahead;  // By the printers that will share them.
  bool held_up = false;
  for (const Schedule::Entry& job : schedule.jobs) {
    bool has_printer = false;
    std::vector<int> working;
    for (int printer = 0; printer < printer_count(schedule); ++printer) {
      if (!suits(schedule.printers[printer], job)) continue;
      has_printer = true;
      if (schedule.printers[printer].ready) working.push_back(printer);
    }
    held_up = held_up || (!has_printer && schedule.keeps_order);
    if (!has_printer && !schedule.keeps_order) continue;
    Forecast& entry = forecasts[job.id];
    entry.place = static_cast<int>(forecasts.size());
    if (held_up || job.frozen || working.empty()) continue;
    const int left = std::max(job.sheets - job.tally.done, 1);
    entry.seconds = seconds_for(schedule, working, sheets_ahead[working] += left);
    if (!job.shared) {
      const double alone = (left - 1) * schedule.printers[working.front()].seconds_per_sheet;
      entry.seconds = std::max(*entry.seconds, alone);
    }
  }
  return forecasts;
}

}  // namespace ribbon::queue
