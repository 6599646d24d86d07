#pragma once

#include <string>

#include "core/bytes.h"
#include "simulators/mitsubishi/setup.h"

namespace ribbon::simulators::d70_family {

inline constexpr std::size_t header_length = 512;

inline int number_at(ByteView bytes, std::size_t offset) {
  return bytes[offset] * 256 + bytes[offset + 1];
}

/// A print header, right or wrong.
struct Header {
  Header(ByteView bytes, const Setup& setup);

  int id;
  int columns;
  int rows;
  int matte_columns;
  int matte_rows;
  std::uint8_t speed;
  bool matte;
  bool rewind_inhibited;
  int deck;  ///< 0 is the lower.
  const Tones* tones = nullptr;
  const Layout* layout = nullptr;
  std::string defect;  ///< Why the printer rejects it. Empty if it does not.
};

}  // namespace ribbon::simulators::d70_family
