#include "drivers/compuprint/raw_settings.h"

#include <algorithm>
#include <set>

#include "drivers/compuprint/raw_syntax.h"

namespace ribbon::compuprint {

void RawSettings::add(std::string_view command) {
  commands_.push_back(command);
  if (commands_.size() < 2 * after_last_pruning_ + 256) return;
  commands_ = commands();
  after_last_pruning_ = commands_.size();
}

std::string_view RawSettings::name_of(std::string_view command) const {
  if (oki_) return command.substr(0, has_name(command, "%") ? 3 : 2);
  return command.substr(0, has_name(command, "&") ? 5 : has_name(command, "(b?") ? 3 : 2);
}

std::vector<std::string_view> RawSettings::commands() const {
  // A margin, a stop or a length counts in the pitch or the spacing of its time, so what came
  // before it stays even if it was changed afterwards.
  const auto depends_on_earlier = [&](std::string_view command) {
    return !oki_ && (has_name(command, "lQXDBbCN&:") || command.starts_with("\033(C"));
  };
  const auto is_reset = [&](std::string_view command) { return !oki_ && has_name(command, "@"); };
  const auto loads_glyphs = [](std::string_view command) { return has_name(command, "&:"); };

  std::vector<std::string_view> kept;
  std::set<std::string_view> dependent;
  std::set<std::string_view> overruled;
  bool before_reset = false;
  bool before_glyphs = false;
  const std::vector<std::string_view> newest_first(commands_.rbegin(), commands_.rend());
  for (const std::string_view command : newest_first) {
    // Only downloaded glyphs outlast a reset, and they depend on the quality and the pitch.
    before_glyphs = before_glyphs || (before_reset && loads_glyphs(command));
    if (before_reset && !(before_glyphs && has_name(command, "&:@xpPMgST"))) continue;
    if (depends_on_earlier(command)) {
      if (!dependent.insert(name_of(command)).second) continue;
      overruled.clear();
    } else if (!overruled.insert(name_of(command)).second) {
      continue;
    }
    before_reset = before_reset || is_reset(command);
    kept.push_back(command);
  }
  std::ranges::reverse(kept);
  return kept;
}

}  // namespace ribbon::compuprint
