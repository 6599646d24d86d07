#pragma once

#include <ctime>
#include <nlohmann/json_fwd.hpp>

#include "core/status.h"

namespace ribbon::queue {

/// What is thought to be left of a ribbon that the printer does not count.
struct RibbonEstimate {
  int prints_left = 0;
  int prints_when_full = 0;
  bool low = false;
  friend bool operator==(const RibbonEstimate&, const RibbonEstimate&) = default;
};

/// The sheets that have come out of one printer, or of one pool.
struct Counts {
  std::int64_t sheets_printed = 0;
  std::int64_t trip_sheets = 0;
  std::time_t trip_started = 0;  ///< 0 if the trip counter has never been reset.
  std::int64_t sheets_on_ribbon = 0;
  /// The next two are stored since a ribbon is often changed with everything switched off.
  bool ribbon_is_out = false;
  std::vector<std::string> ribbon_sizes;

  void add(int sheets);
  /// Starts the ribbon's count afresh if the status shows that it has been changed.
  void watch_ribbon(const Status& status);
  [[nodiscard]] RibbonEstimate estimate(int ribbon_sheets) const;

  friend bool operator==(const Counts&, const Counts&) = default;
};

inline constexpr int counts_format_version = 1;
nlohmann::json counts_to_json(const Counts& counts);
/// Throws if a field is missing or impossible.
Counts counts_from_json(const nlohmann::json& json);

/// Whether the status gives this reason.
bool has_reason(const Status& status, Reason reason);

}  // namespace ribbon::queue
