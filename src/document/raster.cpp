// PWG raster (PWG 5102.4) and Apple raster, which share their compression. libcups reads both, but
// cannot go back to a page, and takes a file cut inside a page header for a whole one.

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "document/decoding.h"
#include "document/format.h"
#include "document/readers.h"

namespace ribbon::document {
namespace {

enum class RasterSpace { gray, black, rgb, adobe_rgb, cmyk };

struct RasterPage {
  PixelSize size;
  Resolution resolution;
  RasterSpace space = RasterSpace::gray;
  int bits = 8;              ///< Of one sample.
  std::uint64_t offset = 0;  ///< Of the first row.

  [[nodiscard]] int channels() const {
    if (space == RasterSpace::cmyk) return 4;
    return space == RasterSpace::gray || space == RasterSpace::black ? 1 : 3;
  }
  [[nodiscard]] std::size_t row_bytes() const {
    return (static_cast<std::size_t>(size.width) * channels() * bits + 7) / 8;
  }
};

/// Where one of the two formats keeps the fields of its page header.
struct RasterDialect {
  std::size_t file_header_bytes, page_header_bytes;
  std::size_t page_count;  ///< From the start of the file.
  std::size_t width, height, x_resolution, y_resolution;
  std::size_t bits_per_pixel, color_space;  ///< The low byte of each.
  std::optional<std::size_t> color_order;
  std::array<std::pair<int, RasterSpace>, 7> spaces;
};

constexpr RasterDialect pwg_dialect{.file_header_bytes = 4,
                                    .page_header_bytes = 1796,
                                    .page_count = 456,
                                    .width = 372,
                                    .height = 376,
                                    .x_resolution = 276,
                                    .y_resolution = 280,
                                    .bits_per_pixel = 391,
                                    .color_space = 403,
                                    .color_order = 396,
                                    .spaces = {{{0, RasterSpace::gray},
                                                {1, RasterSpace::rgb},
                                                {3, RasterSpace::black},
                                                {6, RasterSpace::cmyk},
                                                {18, RasterSpace::gray},
                                                {19, RasterSpace::rgb},
                                                {20, RasterSpace::adobe_rgb}}}};

constexpr RasterDialect apple_dialect{.file_header_bytes = 12,
                                      .page_header_bytes = 32,
                                      .page_count = 8,
                                      .width = 12,
                                      .height = 16,
                                      .x_resolution = 20,
                                      .y_resolution = 20,
                                      .bits_per_pixel = 0,
                                      .color_space = 1,
                                      .spaces = {{{0, RasterSpace::gray},
                                                  {1, RasterSpace::rgb},
                                                  {3, RasterSpace::adobe_rgb},
                                                  {4, RasterSpace::gray},
                                                  {5, RasterSpace::rgb},
                                                  {6, RasterSpace::cmyk}}}};

RasterPage parse_raster_header(ByteView header, const RasterDialect& dialect) {
  const auto dpi = [&](std::size_t field) {
    const std::uint32_t value = big_endian_32(header, field);
    if (value < 1 || value > 9600) throw damaged("raster", fmt::format("{} dpi", value));
    return static_cast<int>(value);
  };
  RasterPage page{
      checked_size(big_endian_32(header, dialect.width), big_endian_32(header, dialect.height)),
      {dpi(dialect.x_resolution), dpi(dialect.y_resolution)}};

  const int space = header[dialect.color_space];
  const int bits = header[dialect.bits_per_pixel];
  const auto* known = std::find_if(dialect.spaces.begin(), dialect.spaces.end(),
                                   [&](const auto& entry) { return entry.first == space; });
  const bool planar = dialect.color_order && big_endian_32(header, *dialect.color_order) != 0;
  if (known != dialect.spaces.end()) {
    page.space = known->second;
    page.bits = bits / page.channels();
    const bool whole_bytes = bits == 8 * page.channels() || bits == 16 * page.channels();
    if (page.channels() == 1 ? whole_bytes || bits == 1 : whole_bytes && !planar) return page;
  }
  throw DocumentError(fmt::format(
      "The raster type is not supported (colour space {}, {} bits a pixel). Send sRGB or gray.",
      space, bits));
}

/// Expands a page's rows, one group of equal rows at a time.
class RasterUnpacker {
 public:
  RasterUnpacker(FileCursor& cursor, const RasterPage& page)
      : cursor_(cursor),
        pixel_bytes_((page.channels() * page.bits + 7) / 8),
        white_(page.space == RasterSpace::black || page.space == RasterSpace::cmyk ? 0 : 255),
        row_(page.row_bytes()) {}

  /// Reads a row, and returns how many times it occurs.
  int advance() {
    const int count = next_byte() + 1;
    for (std::span<std::uint8_t> rest = row_; !rest.empty();) {
      const int code = next_byte();
      const std::size_t pixels = code < 128 ? code + 1 : 257 - code;
      // Like libcups, forgive a run that passes the end of the row.
      const auto run =
          code == 128 ? rest : rest.first(std::min(pixels * pixel_bytes_, rest.size()));
      if (code == 128) {
        std::fill(run.begin(), run.end(), white_);
      } else if (code > 128) {
        fill(run);
      } else {
        fill(run.first(pixel_bytes_));
        for (std::size_t done = pixel_bytes_; done < run.size(); done *= 2) {
          std::copy_n(run.begin(), std::min(done, run.size() - done), &run[done]);
        }
      }
      rest = rest.subspan(run.size());
    }
    return count;
  }

  [[nodiscard]] ByteView row() const { return row_; }

 private:
  int next_byte() {
    const ByteView byte = cursor_.take(1);
    if (byte.empty()) throw truncated("raster");
    return byte[0];
  }
  void fill(std::span<std::uint8_t> into) {
    if (!cursor_.fill(into)) throw truncated("raster");
  }

  FileCursor& cursor_;
  std::size_t pixel_bytes_;
  std::uint8_t white_;
  Bytes row_;
};

class RasterRows : public Rows {
 public:
  RasterRows(const InputFile& file, const RasterPage& page)
      : page_(page), cursor_(file, page.offset), unpacker_(cursor_, page) {}

  [[nodiscard]] RowLayout layout() const override {
    return full_size_layout(page_.size, page_.channels());
  }

  void read(std::span<std::uint8_t> rows) override {
    const std::size_t row_bytes = layout().row_bytes();
    for (; !rows.empty(); rows = rows.subspan(row_bytes), --repeats_) {
      if (repeats_ == 0) repeats_ = unpacker_.advance();
      to_8_bits(unpacker_.row(), rows.first(row_bytes));
    }
  }

 private:
  void to_8_bits(ByteView from, std::span<std::uint8_t> to) const {
    if (page_.bits == 8) {
      std::copy(from.begin(), from.end(), to.begin());
    } else if (page_.bits == 16) {
      for (std::size_t i = 0; i < to.size(); ++i) to[i] = from[2 * i];
    } else {
      for (std::size_t i = 0; i < to.size(); ++i) to[i] = (from[i / 8] & 0x80 >> i % 8) ? 255 : 0;
    }
    if (page_.space == RasterSpace::black) {
      for (std::uint8_t& sample : to) sample = static_cast<std::uint8_t>(~sample);
    }
  }

  RasterPage page_;
  FileCursor cursor_;
  RasterUnpacker unpacker_;
  int repeats_ = 0;
};

class RasterDocument : public Document {
 public:
  RasterDocument(SharedFile file, const std::stop_token& stop) : file_(std::move(file)) {
    const Bytes head = file_->read(0, sniff_bytes);
    const RasterDialect& dialect = sniff(head) == Format::pwg_raster ? pwg_dialect : apple_dialect;
    FileCursor cursor(*file_, dialect.file_header_bytes);
    Bytes header(dialect.page_header_bytes);
    do {
      if (pages_.size() == max_pages) throw too_many_pages();
      if (!cursor.fill(header)) throw truncated("raster");
      RasterPage& page = pages_.emplace_back(parse_raster_header(header, dialect));
      page.offset = cursor.offset();
      RasterUnpacker unpacker(cursor, page);
      for (int y = 0; y < page.size.height; y += unpacker.advance()) {
        if (stop.stop_requested()) throw Interrupted();
      }
    } while (cursor.offset() < file_->size());

    // A writer that does not know the count yet puts 0 or all ones.
    const std::uint32_t promised = big_endian_32(head, dialect.page_count);
    if (promised > pages_.size() && promised <= max_pages) throw truncated("raster");
  }

  [[nodiscard]] int page_count() const override { return static_cast<int>(pages_.size()); }

  std::unique_ptr<Picture> page(int index) override {
    const RasterPage& page = pages_.at(index);
    PictureInfo info{PictureInfo::Kind::raster_page, page.size,
                     Extent{1.0 * page.size.width / page.resolution.x,
                            1.0 * page.size.height / page.resolution.y}};
    if (page.space == RasterSpace::adobe_rgb) {
      info.color_space = Primaries{d65, {0.64, 0.33}, {0.21, 0.71}, {0.15, 0.06}, 563.0 / 256};
    }
    return make_picture(info, [this, &page](const RowRequest&, const std::stop_token&) {
      return std::make_unique<RasterRows>(*file_, page);
    });
  }

 private:
  SharedFile file_;
  std::vector<RasterPage> pages_;
};

}  // namespace

std::unique_ptr<Document> open_raster(const SharedFile& file, const std::stop_token& stop) {
  return std::make_unique<RasterDocument>(file, stop);
}

}  // namespace ribbon::document
