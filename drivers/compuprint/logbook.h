#pragma once

#include <filesystem>

namespace ribbon::compuprint {

/// What the printer would be left in the middle of if the server ended now.
enum class Unfinished { nothing, command, form };

/// Keeps that in a file, which exists only while something is unfinished. A file that cannot be
/// written does not stop the printing.
class Logbook {
 public:
  /// Returns what an earlier run left unfinished. Until this call nothing is recorded.
  Unfinished open(std::filesystem::path file);
  void record(Unfinished state);

 private:
  std::filesystem::path file_;
  Unfinished recorded_ = Unfinished::nothing;
};

}  // namespace ribbon::compuprint
