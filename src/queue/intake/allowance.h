#pragma once

#include <vector>

#include "queue/sheet_limit_reached.h"

namespace ribbon::queue {

/// How long a job counts against `guest-sheets` after it has ended.
inline constexpr std::chrono::hours allowance_period{1};

/// The sheets that one of a guest's jobs has taken or will take.
struct Spending {
  /// Since the job ended. A job that waits does not age, or a guest could save sheets up by holding
  /// jobs.
  std::chrono::milliseconds age{};
  int sheets = 0;
};

/// How many sheets a guest who has `spent` so much may still have.
int sheets_left(int limit, const std::vector<Spending>& spent);
/// Throws SheetLimitReached unless a guest who has `spent` so much may have `sheets` more.
void check_guest_sheets(int limit, std::vector<Spending> spent, int sheets);

}  // namespace ribbon::queue
