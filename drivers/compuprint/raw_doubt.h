#pragma once

#include <string_view>

#include "drivers/compuprint/models.h"

namespace ribbon::compuprint {

/// After a command that the printer may read otherwise than we do, it may take any byte of a raw
/// job for a command. This keeps the worst that can have come of that, until a form feed that the
/// printer cannot have missed.
class RawDoubt {
 public:
  RawDoubt(std::string_view job, CommandSet set) : job_(job), set_(set) {}

  void begin() { active_ = true; }
  /// Call it for each command or character in turn.
  void follow(std::size_t begin, std::size_t size, bool moves_paper);

  [[nodiscard]] bool is_active() const { return active_; }
  /// The paper may be anywhere on a form.
  [[nodiscard]] bool has_lost_place() const { return lost_place_; }
  [[nodiscard]] bool may_be_deselected() const { return deselected_; }
  /// How many bytes after `position` may still belong to a command.
  [[nodiscard]] std::size_t owed_after(std::size_t position) const {
    return command_end_ > position ? command_end_ - position : 0;
  }

 private:
  std::string_view job_;
  CommandSet set_;
  bool active_ = false;
  bool lost_place_ = false;
  bool deselected_ = false;
  std::size_t command_end_ = 0;
};

}  // namespace ribbon::compuprint
