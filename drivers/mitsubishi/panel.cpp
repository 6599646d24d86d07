#include "drivers/mitsubishi/panel.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "drivers/mitsubishi/matte.h"
#include "drivers/mitsubishi/vendor_energy.h"

namespace ribbon::mitsubishi {
namespace {

constexpr std::size_t block_size = 512;
constexpr std::size_t piece_size = 262144;
constexpr int extra_matte_rows = 12;

// Two 4x6 are a picture, 38 white rows, a picture and 236 white rows.
constexpr int pair_rows = 2730;
constexpr int pair_far_picture_row = 1266;

namespace header_at {
constexpr int job_id = 4;
constexpr int columns = 16;
constexpr int rows = 18;
constexpr int matte_columns = 20;
constexpr int matte_rows = 22;
constexpr int speed = 24;
constexpr int mechanism = 32;
constexpr int finish = 41;
constexpr int cut = 48;
}  // namespace header_at

constexpr std::size_t padded(std::size_t size) {
  return (size + block_size - 1) / block_size * block_size;
}

void put_big_endian(std::span<const std::uint16_t> values, std::uint8_t* __restrict bytes) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    bytes[2 * i] = static_cast<std::uint8_t>(values[i] >> 8);
    bytes[2 * i + 1] = static_cast<std::uint8_t>(values[i]);
  }
}

/// Gathers rows of energies into the pieces in which planes are sent.
class PlaneWriter {
 public:
  explicit PlaneWriter(const ByteSink& sink) : sink_(sink), buffer_(piece_size + 2 * head_dots) {}

  void add_row(std::span<const std::uint16_t> energies) {
    put_big_endian(energies, &buffer_[used_]);
    used_ += energies.size_bytes();
    if (used_ < piece_size) return;
    sink_(ByteView(buffer_).first(piece_size));
    used_ -= piece_size;
    std::copy_n(&buffer_[piece_size], used_, buffer_.begin());
  }

  void end_plane() {
    std::fill(&buffer_[used_], &buffer_[padded(used_)], 0);
    if (used_ > 0) sink_(ByteView(buffer_).first(padded(used_)));
    used_ = 0;
  }

 private:
  const ByteSink& sink_;
  Bytes buffer_;
  std::size_t used_ = 0;
};

}  // namespace

Panel::Panel(Recipe recipe, Pages pages) : recipe_(std::move(recipe)), pages_(std::move(pages)) {
  const Canvas canvas = recipe_.format.canvas();
  for (std::shared_ptr<const Page>& page : pages_) {
    const auto* picture = std::get_if<Image>(page.get());
    if (picture == nullptr || picture->size() != canvas.size ||
        picture->channels() != canvas.channels) {
      throw Error(fmt::format("A {} page must be a colour picture of {} x {} pixels.",
                              recipe_.format.name(), canvas.size.width, canvas.size.height));
    }
    if (recipe_.color_table) {
      page = std::make_shared<const Page>(through_color_table(*picture, *recipe_.color_table));
    }
  }
}

int Panel::rows() const { return sheets() == 2 ? pair_rows : recipe_.format.rows; }

std::size_t Panel::length() const {
  const std::size_t row_bytes = 2 * columns();
  return block_size + 3 * padded(row_bytes * rows()) +
         (matte() ? padded(row_bytes * (rows() + extra_matte_rows)) : 0);
}

Bytes Panel::header(JobId id) const {
  Bytes bytes{0x1B, 0x5A, 0x54, 0x01};
  bytes.resize(block_size);
  const auto put = [&bytes](int offset, int number) {
    const auto value = static_cast<std::uint16_t>(number);
    put_big_endian({&value, 1}, &bytes[offset]);
  };
  put(header_at::job_id, id);
  put(header_at::columns, columns());
  put(header_at::rows, rows());
  if (matte()) {
    put(header_at::matte_columns, columns());
    put(header_at::matte_rows, rows() + extra_matte_rows);
    bytes[header_at::finish] = 0x02;
  }
  bytes[header_at::speed] = static_cast<std::uint8_t>(recipe_.speed);
  bytes[header_at::mechanism] = 0x01;
  const Cut single_cut = recipe_.strips ? Cut::two_2x6 : Cut::none;
  bytes[header_at::cut] = static_cast<std::uint8_t>(sheets() == 2 ? Cut::two_4x6 : single_cut);
  return bytes;
}

void Panel::write(JobId id, const ByteSink& sink) const {
  // As in Gutenprint, the earlier sheet of a pair is the one sent last.
  std::vector<Raster::Placement> placements{{&std::get<Image>(*pages_.back()), 0}};
  if (sheets() == 2) {
    placements.push_back({&std::get<Image>(*pages_.front()), pair_far_picture_row});
  }

  sink(header(id));
  PlaneWriter writer(sink);
  const EnergySink add_row = [&writer](auto energies) { writer.add_row(energies); };
  for (const Dye dye : {Dye::yellow, Dye::magenta, Dye::cyan}) {
    Raster raster(recipe_.format, rows(), placements, dye);
    if (recipe_.heat_table) {
      vendor_energies(raster, *recipe_.heat_table, dye, recipe_.sharpening, add_row);
    } else {
      built_in_energies(raster, recipe_.speed, dye, add_row);
    }
    writer.end_plane();
  }
  if (matte()) {
    matte_energies(recipe_.matte_pattern.get(), columns(), rows() + extra_matte_rows, add_row);
    writer.end_plane();
  }
}

Panel::Pages next_pages(SheetFeed& feed, const Recipe& recipe) {
  Panel::Pages pages{feed.peek(0)};
  if (recipe.sheets_on_panel(feed.remaining()) == 2) pages.push_back(feed.peek(1));
  return pages;
}

}  // namespace ribbon::mitsubishi
