#include "simulators/mitsubishi/header.h"

#include <fmt/format.h>

namespace ribbon::simulators::d70_family {
namespace {

namespace field {
constexpr std::size_t model = 0x03;
constexpr std::size_t id = 0x04;
constexpr std::size_t rewind = 0x06;
constexpr std::size_t columns = 0x10;
constexpr std::size_t rows = 0x12;
constexpr std::size_t matte_columns = 0x14;
constexpr std::size_t matte_rows = 0x16;
constexpr std::size_t speed = 0x18;
constexpr std::size_t deck = 0x20;
constexpr std::size_t finish = 0x29;
constexpr std::size_t cut = 0x30;
}  // namespace field

bool is_reserved(std::size_t offset, const Machine& machine) {
  if (offset == field::rewind) return !machine.knows_rewind_inhibit;
  return offset > field::rewind && (offset < field::columns || offset > field::speed) &&
         offset != field::deck && offset != field::finish && offset != field::cut;
}

std::string find_defect(const Header& header, ByteView bytes, const Setup& setup) {
  const Machine& machine = setup.machine;
  if (bytes[field::model] != (setup.s_variant ? 0 : machine.header_code)) {
    return "it is for another model";
  }
  if (header.id == 0) return "the job ID is 0";
  if (header.layout == nullptr) {
    return fmt::format("{} x {} with cut {} is not a print size", header.columns, header.rows,
                       bytes[field::cut]);
  }
  const SpeedKind* speed = machine.speed(header.speed);
  if (speed == nullptr) return "the speed is unknown";
  if (header.deck < 0 || header.deck >= machine.decks) return "it has no such mechanism";
  if (bytes[field::rewind] > 1) return "the rewind inhibit is neither 0 nor 1";
  if (bytes[field::finish] != 0 && !header.matte) return "the finish is unknown";
  if (header.matte && !speed->prints_matte) {
    return fmt::format("matte cannot be printed at {}", header.speed == 0 ? "Fine" : "Ultra Fine");
  }
  if (header.matte_columns != (header.matte ? header.columns : 0) ||
      header.matte_rows != (header.matte ? header.rows + machine.extra_matte_rows : 0)) {
    return "the matte plane has the wrong size";
  }
  for (std::size_t offset = 0; offset < header_length; ++offset) {
    if (is_reserved(offset, machine) && bytes[offset] != 0) {
      return fmt::format("reserved byte {} is not 0", offset);
    }
  }
  return {};
}

}  // namespace

Header::Header(ByteView bytes, const Setup& setup)
    : id(number_at(bytes, field::id)),
      columns(number_at(bytes, field::columns)),
      rows(number_at(bytes, field::rows)),
      matte_columns(number_at(bytes, field::matte_columns)),
      matte_rows(number_at(bytes, field::matte_rows)),
      speed(bytes[field::speed]),
      matte(bytes[field::finish] == 2),
      rewind_inhibited(bytes[field::rewind] == 1),
      deck(bytes[field::deck] - 1) {
  if (const SpeedKind* kind = setup.machine.speed(speed)) {
    tones = setup.hg_media ? kind->hg_tones : kind->tones;
  }
  for (const Layout& known : setup.machine.layouts) {
    if (known.columns == columns && known.rows == rows && known.cut == bytes[field::cut]) {
      layout = &known;
    }
  }
  defect = find_defect(*this, bytes, setup);
}

}  // namespace ribbon::simulators::d70_family
