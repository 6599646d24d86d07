#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace ribbon::selphy {

/// A sheet that the printer has all of, and that has not been counted.
struct SentSheet {
  std::uint64_t job = 0;
  std::size_t planes = 0;  ///< As in Sheet::planes.
  friend bool operator==(const SentSheet&, const SentSheet&) = default;
};

/// Keeps that in a file, so that a server which starts again does not print the sheet twice. A note
/// that is lost, to a power cut or a full disk, costs no more than that, so failures are ignored.
class SheetNote {
 public:
  /// Returns what an earlier run left.
  std::optional<SentSheet> open(std::filesystem::path file);
  void record(const std::optional<SentSheet>& sheet);

 private:
  std::filesystem::path file_;
  std::optional<SentSheet> recorded_;
};

}  // namespace ribbon::selphy
