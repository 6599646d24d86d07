#include "queue/intake/allowance.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/refusal.h"
#include "queue/sheet_limit_reached.h"

namespace ribbon::queue {
namespace {

std::string counted(std::int64_t number, std::string_view noun) {
  return fmt::format("{} {}{}", number, noun, number == 1 ? "" : "s");
}

std::string limit_message(const SheetLimitReached::Facts& facts) {
  const std::string rule =
      fmt::format("The owner allows each guest {} an hour", counted(facts.limit, "sheet"));
  if (!facts.wait) {
    return fmt::format("{}, and this job has {}: choose fewer pages or copies.", rule,
                       facts.sheets);
  }
  const std::string wait =
      counted(std::chrono::ceil<std::chrono::minutes>(*facts.wait).count(), "minute");
  if (facts.left == 0) return fmt::format("{}: you can print again in {}.", rule, wait);
  return fmt::format("{}: you can print {} now, or this job's {} in {}.", rule, facts.left,
                     facts.sheets, wait);
}

}  // namespace

int sheets_left(int limit, const std::vector<Spending>& spent) {
  std::int64_t left = limit;
  for (const Spending each : spent) left -= each.age < allowance_period ? each.sheets : 0;
  return static_cast<int>(std::max<std::int64_t>(left, 0));
}

void check_guest_sheets(int limit, std::vector<Spending> spent, int sheets) {
  SheetLimitReached::Facts facts{limit, sheets, sheets_left(limit, spent)};
  if (sheets <= facts.left) return;

  // The wait is until the youngest spending that leaves no room for the job has expired.
  std::sort(spent.begin(), spent.end(), [](Spending a, Spending b) { return a.age < b.age; });
  std::int64_t room = std::int64_t{limit} - sheets;
  for (auto each = spent.begin(); room >= 0 && each != spent.end(); ++each) {
    room -= each->sheets;
    facts.wait = std::chrono::ceil<std::chrono::seconds>(allowance_period - each->age);
  }
  throw SheetLimitReached(limit_message(facts), facts);
}

}  // namespace ribbon::queue
