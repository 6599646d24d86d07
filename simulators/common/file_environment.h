#pragma once

#include <deque>
#include <filesystem>

#include "simulators/common/simulator.h"

namespace ribbon::simulators {

/// The sheet-NNNN.png files in a simulator's directory, in print order.
std::vector<std::filesystem::path> list_sheets(const std::filesystem::path& directory);

/// The fault in force in a simulator's directory. Empty for none.
std::string read_fault(const std::filesystem::path& directory);

/// An environment made of files: the sheets, `violations.log`, `figures` and `fault`.
class FileEnvironment final : public Environment {
 public:
  explicit FileEnvironment(std::filesystem::path directory, Clock& clock = real_clock())
      : directory_(std::move(directory)), clock_(clock) {}

  Clock& clock() override { return clock_; }
  std::string fault() override { return read_fault(directory_); }
  void deliver(const Image& sheet) override;
  void violation(std::string_view what) override;
  /// `figures` has a line "NAME TOTAL" for each, which goes on rising after a restart.
  void count(std::string_view figure, double amount) override;

  /// Writes the sheets that a full disk held back. False while some remain.
  bool store_sheets();
  [[nodiscard]] const std::filesystem::path& directory() const { return directory_; }

 private:
  std::filesystem::path directory_;
  Clock& clock_;
  std::deque<Bytes> unstored_;
};

}  // namespace ribbon::simulators
