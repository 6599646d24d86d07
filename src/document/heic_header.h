#pragma once

#include <cstdint>

namespace ribbon::document {

/// What ribbon-heic-decoder writes first. The ICC profile follows, then the rows as 8-bit RGB.
struct HeicHeader {
  /// Raised with any change, since an upgrade replaces the decoder under a running server.
  static constexpr std::uint32_t current_version = 1;

  std::uint32_t version = current_version;
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::uint32_t primaries = 0;  ///< The code of ITU-T H.273, or 0.
  std::uint32_t profile_bytes = 0;
};

}  // namespace ribbon::document
