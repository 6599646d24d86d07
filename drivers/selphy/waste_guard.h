#pragma once

namespace ribbon::selphy {

/// Counts the sheets lost since one last came out, so that retrying cannot empty the tray into a
/// fault which shows only once a sheet is moving.
class WasteGuard {
 public:
  /// A sheet was lost. It is `explained` if there is reason to hope that the next will fare better.
  void lose_sheet(bool explained) {
    ++lost_;
    if (!explained) ++unexplained_;
  }
  /// The fault outlasted a reset, so when it goes it will be because someone has cured it.
  void explain() { unexplained_ = 0; }

  [[nodiscard]] int lost() const { return lost_; }
  [[nodiscard]] bool exhausted() const { return unexplained_ >= 2 || lost_ >= 5; }

 private:
  int lost_ = 0;
  int unexplained_ = 0;
};

}  // namespace ribbon::selphy
