#pragma once

#include <vector>

#include "queue/sheet_limit_reached.h"
#include "queue/steady_date.h"

namespace ribbon::queue {

/// How long a job counts against `guest-sheets`, from when it came.
inline constexpr std::chrono::hours allowance_period{1};

/// The sheets that one of a guest's jobs has taken or will take.
struct Spending {
  SteadyDate when{};
  int sheets = 0;
};

/// Throws SheetLimitReached unless a guest who has `spent` so much may have `sheets` more.
void check_guest_sheets(int limit, std::vector<Spending> spent, int sheets, SteadyDate now);

}  // namespace ribbon::queue
