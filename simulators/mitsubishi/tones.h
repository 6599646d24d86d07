#pragma once

#include <array>

namespace ribbon::simulators::d70_family {

/// How one head and one kind of media turn energy into tone, at one speed.
struct Tones {
  /// The energy at which a flat area settles under the vendor's processing: for yellow, magenta and
  /// cyan, at the levels 0, 16 … 240 and 255.
  std::array<std::array<int, 17>, 3> settled;
  float kept;         ///< The share of the stored heat that is left after a row.
  float leak;         ///< The share of the stored heat that reaches the dye.
  float agility;      ///< The share of a change in energy that an element follows within a row.
  float spare_power;  ///< What a dot gains of its energy above the row's mean, as the supply rises.
};

namespace tones {
extern const Tones d80_fine, d80_super, d80_ultra;
extern const Tones k60_fine, k60_ultra, k60_hg_fine, k60_hg_ultra;
extern const Tones kodak_fine, kodak_ultra;
extern const Tones ask_fine, ask_super;
}  // namespace tones

}  // namespace ribbon::simulators::d70_family
