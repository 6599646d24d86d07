#include "simulators/mitsubishi/header.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace ribbon::simulators::d80 {
namespace {

const std::vector<Layout>& layouts() {
  static const std::vector<Layout> table{
      {"4x6", 1864, 1228, 0, ribbon_6x8, 1, true, {{0, 1228}}},
      {"two 2x6", 1864, 1228, 5, ribbon_6x8, 1, true, {{614, 614}, {0, 614}}},
      {"two 4x6", 1864, 2730, 1, ribbon_6x8, 2, true, {{1266, 1228}, {0, 1228}}},
      {"6x6", 1864, 1820, 0, ribbon_6x8, 2, false, {{0, 1820}}},
      {"6x8", 1864, 2422, 0, ribbon_6x8, 2, false, {{0, 2422}}},
      {"5x5", 1568, 1524, 0, ribbon_5x7, 1, true, {{0, 1524}}},
      {"5x7", 1568, 2128, 0, ribbon_5x7, 1, false, {{0, 2128}}},
  };
  return table;
}

namespace field {
constexpr std::size_t model = 0x03;
constexpr std::size_t id = 0x04;
constexpr std::size_t rewind = 0x06;
constexpr std::size_t columns = 0x10;
constexpr std::size_t rows = 0x12;
constexpr std::size_t matte_columns = 0x14;
constexpr std::size_t matte_rows = 0x16;
constexpr std::size_t speed = 0x18;
constexpr std::size_t mechanism = 0x20;
constexpr std::size_t finish = 0x29;
constexpr std::size_t cut = 0x30;
}  // namespace field

bool is_reserved(std::size_t offset) {
  return offset >= field::rewind && (offset < field::columns || offset > field::speed) &&
         offset != field::mechanism && offset != field::finish && offset != field::cut;
}

std::string find_defect(const Header& header, ByteView bytes) {
  if (bytes[field::model] != 1) return "it is for another model";
  if (header.id == 0) return "the job ID is 0";
  if (header.layout == nullptr) {
    return fmt::format("{} x {} with cut {} is not a print size", header.columns, header.rows,
                       bytes[field::cut]);
  }
  if (header.speed != 0 && header.speed != 3 && header.speed != 4) return "the speed is unknown";
  if (bytes[field::mechanism] != 1) return "the mechanism is not 1";
  if (bytes[field::finish] != 0 && !header.matte) return "the finish is unknown";
  if (header.matte && header.speed == 0) return "matte cannot be printed at Fine";
  if (header.matte_columns != (header.matte ? header.columns : 0) ||
      header.matte_rows != (header.matte ? header.rows + 12 : 0)) {
    return "the matte plane has the wrong size";
  }
  for (std::size_t offset = 0; offset < header_length; ++offset) {
    if (is_reserved(offset) && bytes[offset] != 0) {
      return fmt::format("reserved byte {} is not 0", offset);
    }
  }
  return {};
}

}  // namespace

bool size_is_listed(int columns, int rows) {
  return std::any_of(layouts().begin(), layouts().end(), [=](const Layout& layout) {
    return layout.columns == columns && layout.rows == rows;
  });
}

Header::Header(ByteView bytes)
    : id(number_at(bytes, field::id)),
      columns(number_at(bytes, field::columns)),
      rows(number_at(bytes, field::rows)),
      matte_columns(number_at(bytes, field::matte_columns)),
      matte_rows(number_at(bytes, field::matte_rows)),
      speed(bytes[field::speed]),
      matte(bytes[field::finish] == 2) {
  for (const Layout& known : layouts()) {
    if (known.columns == columns && known.rows == rows && known.cut == bytes[field::cut]) {
      layout = &known;
    }
  }
  defect = find_defect(*this, bytes);
}

}  // namespace ribbon::simulators::d80
