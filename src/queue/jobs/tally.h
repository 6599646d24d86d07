#pragma once

#include <set>

namespace ribbon::queue {

/// Which of a job's sheets, counted from 0, have come out: the first `done + skipped.size()`, but
/// for those in `skipped`.
struct Tally {
  int done = 0;
  std::set<int> skipped;

  /// No sheet from this one on is out.
  [[nodiscard]] int frontier() const { return done + static_cast<int>(skipped.size()); }
  [[nodiscard]] bool has(int sheet) const { return sheet < frontier() && !skipped.contains(sheet); }

  /// The first sheet from `sheet` on that is not out.
  [[nodiscard]] int next_from(int sheet) const {
    if (sheet >= frontier()) return sheet;
    const auto gap = skipped.lower_bound(sheet);
    return gap != skipped.end() ? *gap : frontier();
  }

  void add(int sheet) {
    if (has(sheet)) return;
    for (int passed = frontier(); passed < sheet; ++passed) skipped.insert(passed);
    skipped.erase(sheet);
    ++done;
  }
};

}  // namespace ribbon::queue
