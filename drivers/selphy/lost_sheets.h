#pragma once

namespace ribbon::selphy {

/// Counts the sheets lost since one last came out, so that retrying cannot empty the tray into a
/// fault which shows only once a sheet is moving.
class LostSheets {
 public:
  /// A loss is `explained` if there is reason to hope that the next sheet will fare better.
  void add(bool explained) {
    ++count_;
    if (!explained) ++unexplained_;
  }
  /// The fault shows without a sheet being spent, so when it goes, someone will have cured it.
  void explain() { unexplained_ = 0; }

  [[nodiscard]] int count() const { return count_; }
  [[nodiscard]] bool too_many() const { return unexplained_ >= 2 || count_ >= 5; }

 private:
  int count_ = 0;
  int unexplained_ = 0;
};

}  // namespace ribbon::selphy
