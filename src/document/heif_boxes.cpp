#include "document/heif_boxes.h"

#include <algorithm>

#include "document/decoding.h"

namespace ribbon::document {
namespace {

constexpr std::size_t box_header = 8;
/// With a version and flags.
constexpr std::size_t full_box_header = 12;

/// The boxes that make up `content`, each from its length field on.
std::vector<std::span<std::uint8_t>> boxes_in(std::span<std::uint8_t> content) {
  std::vector<std::span<std::uint8_t>> boxes;
  while (content.size() >= 8) {
    const std::size_t length = big_endian_32(content, 0);
    if (length < 8 || length > content.size()) break;
    boxes.push_back(content.first(length));
    content = content.subspan(length);
  }
  return boxes;
}

std::string_view box_type(ByteView box) { return as_text(box).substr(4, 4); }

/// What follows the first `skipped` bytes of the first such box. Empty if there is none.
std::span<std::uint8_t> inside(std::span<std::uint8_t> content, std::string_view type,
                               std::size_t skipped = box_header) {
  for (const auto box : boxes_in(content)) {
    if (box_type(box) == type && box.size() >= skipped) return box.subspan(skipped);
  }
  return {};
}

/// Takes a big-endian number off the front. Past the end, it is 0.
std::uint32_t take_number(ByteView& bytes, std::size_t length) {
  std::uint32_t value = 0;
  for (; length > 0 && !bytes.empty(); --length, bytes = bytes.subspan(1))
    value = value << 8 | bytes.front();
  return value;
}

/// The places of an item's properties in their list, counted from 1.
std::vector<std::uint32_t> properties_of(std::uint32_t item, ByteView associations) {
  const std::size_t id_bytes = take_number(associations, 1) == 0 ? 2 : 4;
  const bool wide = (take_number(associations, 3) & 1) != 0;
  take_number(associations, 4);
  while (!associations.empty()) {
    const std::uint32_t id = take_number(associations, id_bytes);
    std::vector<std::uint32_t> places(take_number(associations, 1));
    for (std::uint32_t& place : places)
      place = wide ? take_number(associations, 2) & 0x7FFF : take_number(associations, 1) & 0x7F;
    if (id == item) return places;
  }
  return {};
}

std::optional<std::uint32_t> exif_item(std::span<std::uint8_t> item_infos) {
  const std::size_t before_entries = !item_infos.empty() && item_infos[0] == 0 ? 6 : 8;
  if (item_infos.size() < before_entries) return std::nullopt;
  for (const auto entry : boxes_in(item_infos.subspan(before_entries))) {
    ByteView fields = entry.subspan(box_header);
    const std::size_t id_bytes = take_number(fields, 4) >> 24 < 3 ? 2 : 4;
    const std::uint32_t id = take_number(fields, id_bytes);
    take_number(fields, 2);
    if (as_text(fields).starts_with("Exif")) return id;
  }
  return std::nullopt;
}

/// An item's first extent, if that is given by its place in the file.
ByteView item_data(std::uint32_t item, ByteView locations, ByteView file) {
  const std::uint32_t version = take_number(locations, 4) >> 24;
  const std::uint32_t sizes = take_number(locations, 2);
  const std::size_t offset_bytes = sizes >> 12;
  const std::size_t length_bytes = sizes >> 8 & 15;
  const std::size_t index_bytes = version > 0 ? sizes & 15 : 0;
  const std::size_t id_bytes = version < 2 ? 2 : 4;
  take_number(locations, id_bytes);
  while (!locations.empty()) {
    const std::uint32_t id = take_number(locations, id_bytes);
    const bool in_file = (take_number(locations, version > 0 ? 2 : 0) & 15) == 0;
    take_number(locations, 2);
    std::uint64_t offset = take_number(locations, sizes >> 4 & 15);
    const std::size_t extents = take_number(locations, 2);
    if (id != item) {
      take_number(locations, extents * (index_bytes + offset_bytes + length_bytes));
      continue;
    }
    take_number(locations, index_bytes);
    offset += take_number(locations, offset_bytes);
    const std::uint32_t length = take_number(locations, length_bytes);
    if (!in_file || offset + length > file.size()) break;
    return file.subspan(static_cast<std::size_t>(offset), length);
  }
  return {};
}

}  // namespace

ByteView exif_block(std::span<std::uint8_t> file) {
  const auto meta = inside(file, "meta", full_box_header);
  const std::optional<std::uint32_t> item = exif_item(inside(meta, "iinf"));
  ByteView block = item ? item_data(*item, inside(meta, "iloc"), file) : ByteView();
  const std::uint32_t to_header = take_number(block, 4);
  return to_header < block.size() ? block.subspan(to_header) : ByteView();
}

std::optional<Attitude> primary_attitude(std::span<std::uint8_t> file) {
  const auto meta = inside(file, "meta", full_box_header);
  ByteView primary = inside(meta, "pitm");
  const std::size_t id_bytes = take_number(primary, 4) >> 24 == 0 ? 2 : 4;
  const auto all = boxes_in(inside(inside(meta, "iprp"), "ipco"));
  const auto places =
      properties_of(take_number(primary, id_bytes), inside(inside(meta, "iprp"), "ipma"));
  if (places.empty()) return std::nullopt;
  Attitude attitude;
  for (const std::uint32_t place : places) {
    if (place == 0 || place > all.size()) continue;
    const std::string_view type = box_type(all[place - 1]);
    const std::uint8_t value = all[place - 1].back();
    if (type == "clap") return std::nullopt;
    if (type == "imir")
      attitude = attitude.then({.flip_x = value % 2 == 1, .flip_y = value % 2 == 0});
    for (int turn = 0; type == "irot" && turn < value % 4; ++turn)
      attitude = attitude.then({.flip_x = true, .transpose = true});
  }
  return attitude;
}

bool is_cut_short(ByteView file) {
  while (file.size() >= 16) {
    std::uint64_t length = big_endian_32(file, 0);
    if (length == 1) length = std::uint64_t{big_endian_32(file, 8)} << 32 | big_endian_32(file, 12);
    if (length < 8) return false;
    // Anything else is a maker's trailer.
    if (length > file.size()) return box_type(file) == "mdat" || box_type(file) == "meta";
    file = file.subspan(static_cast<std::size_t>(length));
  }
  return false;
}

void hide_shared_references(std::span<std::uint8_t> file) {
  for (const auto meta : boxes_in(file)) {
    if (box_type(meta) != "meta" || meta.size() < full_box_header) continue;
    for (const auto list : boxes_in(meta.subspan(full_box_header))) {
      if (box_type(list) != "iref" || list.size() < full_box_header) continue;
      const std::size_t id_bytes = list[8] == 0 ? 2 : 4;
      const std::size_t with_one_target = 8 + id_bytes + 2 + id_bytes;
      for (const auto reference : boxes_in(list.subspan(full_box_header))) {
        const std::string_view type = box_type(reference);
        if ((type == "cdsc" || type == "auxl") && reference.size() > with_one_target) {
          std::copy_n("skip", 4, &reference[4]);
        }
      }
    }
  }
}

}  // namespace ribbon::document
