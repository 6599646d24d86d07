#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ribbon {

/// The values of IPP's printer-state-reasons that these printers can give.
enum class Reason {
  cover_open,
  input_tray_missing,
  marker_supply_empty,
  marker_supply_low,
  media_empty,
  media_jam,
  media_needed,
  offline,
  other,
  output_tray_missing,
};

std::string_view keyword(Reason reason);

/// The ribbon, where the printer counts it.
struct Supply {
  int prints_left = 0;
  int prints_when_full = 0;
  friend bool operator==(const Supply&, const Supply&) = default;
};

/// Something that the printer says of itself: {"serial-number", "Serial number", "A12345"}.
struct Fact {
  std::string key;
  std::string label;
  std::string value;
  friend bool operator==(const Fact&, const Fact&) = default;
};

/// One value of one job option: {"media-type", "photographic-matte"}.
struct OptionValue {
  std::string option;
  std::string value;
  friend bool operator==(const OptionValue&, const OptionValue&) = default;
};

/// The printer as it is now. Each Status replaces the one before, so nothing sticks.
struct Status {
  std::vector<Reason> reasons;
  /// Nothing prints until a person acts. False for a warning such as a low ribbon.
  bool blocked = false;
  /// For a person, with the remedy: "Out of paper: refill the tray." Empty when all is well.
  std::string message;
  /// PWG names of the sizes that can be printed now, or nothing where the printer does not say.
  std::optional<std::vector<std::string>> loaded_media;
  std::optional<Supply> supply;
  std::vector<Fact> facts;
  /// Names the message's translation, "fault.KEY". Empty if the reasons' own words must do.
  std::string message_key;
  /// What the model has, but this printer's firmware lacks.
  std::vector<OptionValue> unsupported;

  friend bool operator==(const Status&, const Status&) = default;
};

}  // namespace ribbon
