#pragma once

#include <cstdint>

namespace ribbon::album {

/// How much of its share of the disk an album has taken.
struct Usage {
  int prints = 0;
  std::uint64_t bytes = 0;
  /// What it may still take: the rest of its share, or less if the disk has less to spare.
  std::uint64_t room = 0;
  bool nearly_full = false;
  bool full = false;     ///< The last print did not fit, and the next would not either.
  bool failing = false;  ///< The last print could not be written.
  friend bool operator==(const Usage&, const Usage&) = default;
};

}  // namespace ribbon::album
