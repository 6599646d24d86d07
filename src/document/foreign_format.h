#pragma once

#include <optional>
#include <string_view>

namespace ribbon::document {

/// A format that is known by sight but cannot be printed.
struct ForeignFormat {
  std::string_view name;  ///< To follow "The document is": "a BMP picture".
  /// Its source is readable, so someone who labels it as text may want a listing.
  bool written_in_text = false;
};

[[nodiscard]] std::optional<ForeignFormat> foreign_format(std::string_view head);

}  // namespace ribbon::document
