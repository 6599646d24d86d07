#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ribbon {

/// What a change must survive: a crash of the server, or a power cut too. The second waits for the
/// disk.
enum class Survive { crash, power_cut };

/// Where a driver keeps its one note about one printer. No call throws: a lost note costs a
/// repeated sheet at worst, so a failing disk must not stop the printing.
class NoteStore {
 public:
  virtual ~NoteStore() = default;

  /// Nothing if there is no note. Empty if the last one could not be written.
  [[nodiscard]] virtual std::optional<std::string> read() const = 0;
  virtual void write(std::string_view text, Survive survive) = 0;
  /// Returns false if the disk refuses.
  virtual bool erase(Survive survive) = 0;
};

}  // namespace ribbon
