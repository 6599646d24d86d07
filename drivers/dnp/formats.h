#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/medium.h"
#include "core/page.h"

namespace ribbon::dnp {

inline constexpr int dpi = 300;

/// The printer's media code, which names a ribbon and its roll of paper.
using MediaCode = int;

struct Ribbon {
  MediaCode code;
  std::string_view size;  ///< Of one panel: "6x8".
  int full_count;         ///< For the models that cannot be asked.
};

/// Null for a code that is not known.
const Ribbon* find_ribbon(MediaCode code);

/// The dots of the head that lie over one width of paper.
struct Columns {
  int first;
  int count;
};

/// How two prints share a panel.
struct Pairing {
  int code;
  int gap;  ///< White rows between them, at 300 dpi. If negative, rows that are left out.
  std::vector<MediaCode> ribbons;
};

/// A print that is cut from the end of a longer one.
struct Offcut {
  int panel_rows;
  int tenths_of_an_inch;
};

/// A print size.
struct Format {
  std::string_view pwg_name;
  double width_inches;
  double length_inches;
  int code;  ///< For IMAGE MULTICUT.
  int rows;  ///< At 300 dpi.
  Columns columns;
  bool turned;  ///< The page's length lies along the head.
  std::vector<MediaCode> ribbons;
  std::optional<Pairing> pairing;
  std::optional<Offcut> offcut;

  [[nodiscard]] bool fits(MediaCode ribbon) const;
  /// "4x6"
  [[nodiscard]] std::string name() const;
  [[nodiscard]] Medium medium() const;
  /// `row_scale` is 2 at 300x600 dpi, and otherwise 1.
  [[nodiscard]] Canvas canvas(int row_scale) const;
};

/// Every size for a print head of so many dots. The usual one comes first.
std::span<const Format> formats_for_head(int dots);

/// Two 4x6 that are each cut into strips make a 6x8 that is cut every two inches.
const Pairing& strip_pairing();

}  // namespace ribbon::dnp
