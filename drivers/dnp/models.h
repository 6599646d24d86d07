#pragma once

#include <map>
#include <span>
#include <string_view>
#include <vector>

#include "drivers/dnp/formats.h"

namespace ribbon::dnp {

inline constexpr std::string_view family_name = "dnp";

/// A firmware version as a number: 1.52 is 152.
using Version = int;
inline constexpr Version always = 0;
inline constexpr Version newest = 9999;
inline constexpr Version never = newest + 1;

/// The values are the printer's own codes.
enum class Finish { gloss = 0, matte = 1, fine_matte = 21, luster = 22 };

/// What a DNP model and its Citizen twin both are.
enum class Engine { ds40, ds80, rx1, ds620, ds820, qw410 };

/// The lowest firmware version that has each feature.
struct FirmwareGates {
  Version matte = always;  ///< And with it the commands OVERCOAT and BUFFCNTRL.
  Version luster = never;
  Version fine_matte = never;
  Version two_inch_cut = never;       ///< CUTTER 120.
  Version free_cut = never;           ///< FULL_CUTTER_SET, on sizes other than 6x8.
  Version full_count = always;        ///< The query MQTY_DEFAULT.
  Version reserve = never;            ///< The query MEDIA_OFFSET.
  Version paper_type = never;         ///< The query MEDIA_EXT_CODE.
  std::map<int, Version> size_codes;  ///< Those that not every version has.
};

struct ModelRow {
  std::string_view driver_name;
  std::string_view make;
  std::string_view name;
  std::string_view ieee1284_model;  ///< Empty if it is not known.
  Engine engine;
  int head_dots;
  int pages_per_minute;
  FirmwareGates since;

  [[nodiscard]] bool is_citizen() const { return make == "Citizen"; }
  [[nodiscard]] bool can_rewind() const {
    return engine == Engine::ds620 || engine == Engine::ds820;
  }
  [[nodiscard]] bool has_600_dpi() const { return engine != Engine::qw410; }
  [[nodiscard]] bool has_speeds() const {
    return engine == Engine::ds820 || engine == Engine::qw410;
  }

  /// The lowest firmware version that has it.
  [[nodiscard]] Version version_for(int size_code) const;
  [[nodiscard]] Version version_for(const Format& format) const;
  [[nodiscard]] Version version_for(Finish finish) const;
  [[nodiscard]] Version version_for_strips() const;
  /// The sizes that its newest firmware has. The default comes first.
  [[nodiscard]] std::vector<const Format*> formats() const;
  /// The size that is cut into strips, or null if the model makes none.
  [[nodiscard]] const Format* strip_format() const;
  /// The size of one such strip.
  [[nodiscard]] Medium strip() const;
};

std::span<const ModelRow> model_rows();

}  // namespace ribbon::dnp
