#include "queue/scheduling/line.h"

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

int printer_count(const Line& line) { return static_cast<int>(line.printers.size()); }

void put_in_order(Line& line) {
  std::stable_partition(line.jobs.begin(), line.jobs.end(),
                        [](const Line::Entry& job) { return job.begun; });
}

bool suits(const Line::Printer& printer, const Line::Entry& job) {
  return printer.takes(job.medium) && !printer.hindered.contains(job.id);
}

bool may_try(const Line::Printer& printer, const Line::Entry& job) {
  return suits(printer, job) || (printer.takes(job.medium) && printer.due.contains(job.id));
}

bool can_start(const Line& line, const Line::Printer& printer) {
  return !printer.resting && (printer.ready || !line.pooled);
}

/// The job's first sheet that is not out and that no printer has.
std::optional<SheetId> untaken_sheet(const Line& line, const Line::Entry& job) {
  for (int sheet = job.tally.next_from(0); sheet < job.sheets;
       sheet = job.tally.next_from(sheet + 1)) {
    const SheetId id{job.id, sheet};
    const auto has_it = [&](const Line::Printer& printer) {
      return lists(printer.in_hand, id) || lists(printer.unsettled, id);
    };
    if (std::none_of(line.printers.begin(), line.printers.end(), has_it)) return id;
  }
  return std::nullopt;
}

/// A document's pages come out of one printer, unless that one fails.
bool belongs_elsewhere(const Line& line, const Line::Entry& job, int printer) {
  if (job.shared) return false;
  for (int other = 0; other < printer_count(line); ++other) {
    const Line::Printer& rival = line.printers[other];
    if (other == printer) continue;
    if (first_of_job(rival.in_hand, job.id)) return true;
    if (other == job.last_printer && can_start(line, rival) && suits(rival, job)) return true;
  }
  return false;
}

Step step_within_job(const Line& line, const Line::Entry& job, int printer) {
  if (!line.pooled) {
    if (first_of_job(line.printers[printer].in_hand, job.id)) return {};
    return {Step::Kind::print, {job.id, job.tally.done}};
  }
  if (!belongs_elsewhere(line, job, printer)) {
    if (const auto sheet = untaken_sheet(line, job)) return {Step::Kind::print, *sheet};
  }
  for (int holder = 0; holder < printer_count(line); ++holder) {
    const auto sheet = first_of_job(line.printers[holder].in_hand, job.id);
    if (sheet && holder != printer && line.printers[holder].gives_back)
      return {Step::Kind::ask_back, *sheet, holder};
  }
  return {};
}

/// A sheet that only this printer may have.
Step own_unsettled_sheet(const Line& line, const Line::Printer& printer) {
  for (const SheetId sheet : printer.unsettled) {
    for (const Line::Entry& job : line.jobs) {
      if (job.id == sheet.job && !job.frozen && !job.tally.has(sheet.sheet) &&
          !lists(printer.in_hand, sheet) && may_try(printer, job)) {
        return {Step::Kind::print, sheet};
      }
    }
  }
  return {};
}

Step choose(const Line& line, int printer) {
  const Line::Printer& chooser = line.printers[printer];
  if (!can_start(line, chooser)) return {};
  if (const Step own = own_unsettled_sheet(line, chooser); own.kind != Step::Kind::wait) return own;
  for (const Line::Entry& job : line.jobs) {
    if (job.frozen) continue;
    if (may_try(chooser, job)) {
      const Step step = step_within_job(line, job, printer);
      if (step.kind != Step::Kind::wait) return step;
    } else if (line.keeps_order) {
      break;
    }
  }
  return {};
}

/// Acts out a printer's choice, so that the next to choose sees it.
Step choose_and_take(Line& line, int printer) {
  const Step step = choose(line, printer);
  if (step.kind == Step::Kind::ask_back) std::erase(line.printers[step.holder].in_hand, step.sheet);
  if (step.kind != Step::Kind::wait) line.printers[printer].in_hand.push_back(step.sheet);
  return step;
}

void serve_free_printers(Line& line, int before) {
  for (int printer = 0; printer < before; ++printer) {
    if (line.printers[printer].free) choose_and_take(line, printer);
  }
}

double seconds_until_free(const Line::Printer& printer) {
  return printer.in_hand.empty() ? 0 : printer.seconds_per_sheet - printer.seconds_into_sheet;
}

/// The time that some printers take over so many sheets, those in their hands included.
double seconds_for(const Line& line, const std::vector<int>& printers, double sheets) {
  double sheets_per_second = 0;
  double sheets_begun = 0;
  for (const int index : printers) {
    const Line::Printer& printer = line.printers[index];
    sheets_per_second += 1 / printer.seconds_per_sheet;
    if (!printer.in_hand.empty())
      sheets_begun += std::min(printer.seconds_into_sheet / printer.seconds_per_sheet, 0.9);
  }
  // A sheet takes its time, however many printers stand by.
  const auto count = static_cast<double>(printers.size());
  return (std::ceil(sheets / count) * count - sheets_begun) / sheets_per_second;
}

}  // namespace

bool Line::Printer::takes(const std::string& medium) const {
  return !refused.contains(medium) &&
         (loaded.empty() || std::find(loaded.begin(), loaded.end(), medium) != loaded.end());
}

Step next_step_for(Line line, int printer) {
  put_in_order(line);
  serve_free_printers(line, printer);
  return choose(line, printer);
}

std::optional<SheetId> partner_for(Line line, int printer) {
  put_in_order(line);
  line.printers[printer].free = false;
  serve_free_printers(line, printer_count(line));
  const Step step = choose(line, printer);
  if (step.kind != Step::Kind::print || line.printers[printer].hindered.contains(step.sheet.job) ||
      lists(line.printers[printer].unsettled, step.sheet)) {
    return std::nullopt;
  }
  return step.sheet;
}

std::vector<SheetId> likely_next(Line line, int printer, int most) {
  put_in_order(line);
  for (Line::Printer& each : line.printers) each.due.clear();
  std::vector<int> order(line.printers.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int one, int other) {
    return seconds_until_free(line.printers[one]) < seconds_until_free(line.printers[other]);
  });
  std::vector<SheetId> sheets;
  for (const int chooser : order) {
    for (int taken = 0; taken < most; ++taken) {
      const Step step = choose_and_take(line, chooser);
      if (chooser == printer && step.kind != Step::Kind::wait) sheets.push_back(step.sheet);
    }
    if (chooser == printer) break;
  }
  return sheets;
}

std::map<int, Forecast> forecast(Line line) {
  put_in_order(line);
  std::stable_partition(line.jobs.begin(), line.jobs.end(), [&](const Line::Entry& job) {
    return std::any_of(line.printers.begin(), line.printers.end(), [&](const auto& printer) {
      return first_of_job(printer.in_hand, job.id).has_value();
    });
  });
  std::map<int, Forecast> forecasts;
  std::map<std::vector<int>, double> sheets_ahead;  // By the printers that will share them.
  bool held_up = false;
  for (const Line::Entry& job : line.jobs) {
    bool has_printer = false;
    std::vector<int> working;
    for (int printer = 0; printer < printer_count(line); ++printer) {
      if (!suits(line.printers[printer], job)) continue;
      has_printer = true;
      if (line.printers[printer].ready) working.push_back(printer);
    }
    held_up = held_up || (!has_printer && line.keeps_order);
    if (!has_printer && !line.keeps_order) continue;
    Forecast& entry = forecasts[job.id];
    entry.place = static_cast<int>(forecasts.size());
    if (held_up || job.frozen || working.empty()) continue;
    const int left = std::max(job.sheets - job.tally.done, 1);
    entry.seconds = seconds_for(line, working, sheets_ahead[working] += left);
    if (!job.shared) {
      const double alone = (left - 1) * line.printers[working.front()].seconds_per_sheet;
      entry.seconds = std::max(*entry.seconds, alone);
    }
  }
  return forecasts;
}

}  // namespace ribbon::queue
