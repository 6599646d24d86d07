#include "drivers/selphy/encoder.h"

#include <algorithm>
#include <stdexcept>

namespace ribbon::selphy {
namespace {

constexpr int red = 0;
constexpr int green = 1;
constexpr int blue = 2;

/// Cards go through the printer long edge first, except in the CP-10.
bool is_turned(const Format& format) {
  return format.paper == Paper::card && format.family != Family::cp10;
}

Bytes followed_by(Bytes bytes, std::size_t number) {
  for (int shift = 0; shift < 32; shift += 8) {
    bytes.push_back(static_cast<std::uint8_t>(number >> shift));
  }
  return bytes;
}

std::uint8_t page_code(const Format& format, int postcard_code) {
  return static_cast<std::uint8_t>(postcard_code + static_cast<int>(format.paper));
}

Bytes init_block(const Format& format, PixelSize size) {
  const std::size_t length = static_cast<std::size_t>(size.width) * size.height;
  const std::uint8_t mono = format.black_and_white ? 1 : 0;
  switch (format.family) {
    case Family::cp10:
      return {0x40, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0};
    case Family::cp:
    case Family::cp900:
      return {0x40, 0, 0, page_code(format, 1), 0, 0, 0, 0, 0, 0, 0, 0};
    case Family::es1: {
      const std::uint8_t kind = format.black_and_white ? 0x20 : 0x10;
      return {0x40, 0, kind, page_code(format, 0x11), 0, 0, 0, 0, 0, 0, 0, 0};
    }
    case Family::es2: {
      const std::uint8_t card = format.paper == Paper::card ? 1 : 0;
      return followed_by({0x40, 0, page_code(format, 1), 0, 2, 0, 0, mono, 0, 0, 0, card}, length);
    }
    case Family::es3:
      return followed_by({0x40, 0, page_code(format, 1), mono, 0, 0, 0, 0, 0, 0, 0, 0}, length);
    case Family::es40:
    case Family::cp790:
      return followed_by({0x40, 0, page_code(format, 0), mono, 0, 0, 0, 0, 0, 0, 0, 0}, length);
    case Family::cp820:
      break;
  }
  constexpr std::uint8_t cmy_planes = 1;
  const std::uint8_t letter = std::string_view("PLC").at(static_cast<std::size_t>(format.paper));
  if (is_turned(format)) std::swap(size.width, size.height);
  const Bytes fixed{0x0F, 0, 0, 0x40, 0, 0, 0,      0, 0, 0, 0, 0,
                    0,    0, 1, 0,    1, 0, letter, 0, 0, 0, 0, cmy_planes};
  return followed_by(followed_by(fixed, size.width), size.height);
}

/// `plane` counts from 0, for yellow.
Bytes plane_header(const Format& format, std::uint8_t plane, std::size_t length) {
  switch (format.family) {
    case Family::cp10:
    case Family::cp:
    case Family::cp900:
      return followed_by(followed_by({0x40, 1, plane, 0}, length), 0);
    case Family::es1: {
      constexpr std::array<std::uint8_t, 3> codes{1, 3, 7};
      const std::uint8_t kind = format.black_and_white ? 2 : 1;
      return followed_by(followed_by({0x40, 1, kind, codes.at(plane)}, length), 0);
    }
    default:
      return {0x40, 1, static_cast<std::uint8_t>(plane + 1), 0, 0, 0, 0, 0, 0, 0, 0, 0};
  }
}

/// Passes on the dye that takes away one channel's light, in pieces that stay in the cache.
void write_dye(const Format& format, const Image& page, int channel, const ByteSink& sink) {
  constexpr int piece_lines = 64;
  const ByteView light = page.plane(channel);
  const auto dye = [](std::uint8_t value) { return static_cast<std::uint8_t>(255 - value); };
  const int width = page.width();
  const int height = page.height();
  const bool turned = is_turned(format);
  const int lines = turned ? width : height;
  Bytes piece;
  for (int first = 0; first < lines; first += piece_lines) {
    const int count = std::min(piece_lines, lines - first);
    piece.resize(static_cast<std::size_t>(count) * (turned ? height : width));
    std::uint8_t* next = piece.data();
    if (turned) {
      for (int x = first; x < first + count; ++x) {
        for (int y = height - 1; y >= 0; --y) *next++ = dye(light[y * width + x]);
      }
    } else {
      const ByteView rows = light.subspan(static_cast<std::size_t>(first) * width, piece.size());
      std::transform(rows.begin(), rows.end(), next, dye);
    }
    sink(piece);
  }
}

/// Rec. 709 luma, in 256ths that add up to one so that grays keep their value.
Image luma_of(const Image& page) {
  Image gray(page.size(), 1);
  const ByteView r = page.plane(red);
  const ByteView g = page.plane(green);
  const ByteView b = page.plane(blue);
  const std::span<std::uint8_t> out = gray.plane(0);
  for (std::size_t i = 0; i < out.size(); ++i) {
    out[i] = static_cast<std::uint8_t>((54 * r[i] + 183 * g[i] + 19 * b[i] + 128) >> 8);
  }
  return gray;
}

/// `begin_part` is told the length of the opening, and then of each plane, before its bytes.
void write_parts(const Format& format, const Image& page,
                 const std::function<void(std::size_t)>& begin_part, const ByteSink& sink) {
  if (page.channels() != 3 || page.size() != canvas_for(format.family, format.paper).size) {
    throw std::invalid_argument("The page was not rendered for this printer's raster.");
  }
  const std::size_t length = page.plane(0).size();
  const auto write_part = [&](const Bytes& header, const Image& image,
                              std::initializer_list<int> channels) {
    begin_part(header.size() + channels.size() * length);
    sink(header);
    for (const int channel : channels) write_dye(format, image, channel, sink);
  };
  const Bytes init = init_block(format, page.size());
  if (format.family == Family::cp820) return write_part(init, page, {red, green, blue});
  write_part(init, page, {});
  if (format.black_and_white)
    return write_part(plane_header(format, 0, length), luma_of(page), {0});
  std::uint8_t plane = 0;
  for (const int channel : {blue, green, red})
    write_part(plane_header(format, plane++, length), page, {channel});
}

}  // namespace

Sheet encode_sheet(const Format& format, const Image& page) {
  Sheet sheet;
  Bytes* part = nullptr;
  write_parts(
      format, page,
      [&](std::size_t length) {
        part = part == nullptr ? &sheet.opening : &sheet.planes.emplace_back();
        part->reserve(length);
      },
      [&](ByteView piece) { part->insert(part->end(), piece.begin(), piece.end()); });
  return sheet;
}

void write_sheet(const Format& format, const Image& page, const ByteSink& sink) {
  write_parts(format, page, [](std::size_t) {}, sink);
}

Bytes footer(Family family) {
  switch (family) {
    case Family::es3:
    case Family::es40:
    case Family::cp790:
      return {0x40, 0x20, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0};
    case Family::cp900:
      return {0, 0, 0, 0};
    default:
      return {};
  }
}

}  // namespace ribbon::selphy
