#include "drivers/mitsubishi/panel.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.h"
#include "drivers/mitsubishi/color_table.h"
#include "drivers/mitsubishi/head_model.h"

namespace ribbon::mitsubishi {
namespace {

constexpr std::size_t block_size = 512;
constexpr std::size_t piece_size = 262144;

namespace header_at {
constexpr int model = 3;
constexpr int job_id = 4;
constexpr int rewind_inhibit = 6;
constexpr int columns = 16;
constexpr int rows = 18;
constexpr int matte_columns = 20;
constexpr int matte_rows = 22;
constexpr int speed = 24;
constexpr int deck = 32;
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

Panel::Panel(PrintMode mode, Tables tables, Pages pages)
    : mode_(std::move(mode)), tables_(std::move(tables)), pages_(std::move(pages)) {
  const Canvas canvas = mode_.format->canvas();
  for (const std::shared_ptr<const Page>& page : pages_) {
    const auto* picture = std::get_if<Image>(page.get());
    if (picture == nullptr || picture->size() != canvas.size ||
        picture->channels() != canvas.channels) {
      throw Error(fmt::format("A {} page must be a colour picture of {} x {} pixels.",
                              mode_.format->name(), canvas.size.width, canvas.size.height));
    }
  }
}

int Panel::rows() const {
  return sheets() == 2 ? mode_.format->pairing.value().rows : mode_.format->rows;
}

int Panel::rows_for_memory_check() const {
  return sheets() == 2 ? mode_.format->pairing.value().rows_for_memory_check : rows();
}

Cut Panel::cut() const {
  if (mode_.strips) return Cut::strips;
  return sheets() == 2 ? Cut::halves : mode_.format->cut;
}

std::size_t Panel::planes_length() const {
  const std::size_t row_bytes = 2 * mode_.format->columns;
  return 3 * padded(row_bytes * rows()) + (mode_.matte ? padded(row_bytes * matte_rows()) : 0);
}

Bytes Panel::header(JobId id, int deck, bool s_variant) const {
  Bytes bytes{0x1B, 0x5A, 0x54};
  bytes.resize(block_size);
  const auto put = [&bytes](int offset, int number) {
    const auto value = static_cast<std::uint16_t>(number);
    put_big_endian({&value, 1}, &bytes[offset]);
  };
  const ModelRow& model = *mode_.model;
  bytes[header_at::model] =
      s_variant ? model.s_variant_header_code.value_or(model.header_code) : model.header_code;
  put(header_at::job_id, id);
  bytes[header_at::rewind_inhibit] = mode_.inhibits_rewind() ? 0x01 : 0x00;
  put(header_at::columns, mode_.format->columns);
  put(header_at::rows, rows());
  if (mode_.matte) {
    put(header_at::matte_columns, mode_.format->columns);
    put(header_at::matte_rows, matte_rows());
    bytes[header_at::finish] = 0x02;
  }
  bytes[header_at::speed] = static_cast<std::uint8_t>(mode_.speed);
  bytes[header_at::deck] = static_cast<std::uint8_t>(1 + deck);
  bytes[header_at::cut] = static_cast<std::uint8_t>(cut());
  return bytes;
}

Panel::Pages Panel::corrected_pages() const {
  if (!tables_.color) return pages_;
  Pages pages;
  for (const std::shared_ptr<const Page>& page : pages_) {
    const bool copy = !pages.empty() && page == pages_.front();
    pages.push_back(copy ? pages.front()
                         : std::make_shared<const Page>(
                               through_color_table(std::get<Image>(*page), *tables_.color)));
  }
  return pages;
}

void Panel::write_planes(const ByteSink& sink) const {
  const Format& format = *mode_.format;
  const Pages pages = corrected_pages();
  // As in Gutenprint, the earlier sheet of a pair is the one sent last.
  std::vector<Raster::Placement> placements{{&std::get<Image>(*pages.back()), 0}};
  if (sheets() == 2) {
    placements.push_back({&std::get<Image>(*pages.front()), format.pairing.value().far_row});
  }
  const HeatTable table = tables_.heat ? *tables_.heat : tables_.built_in->table();

  PlaneWriter writer(sink);
  const EnergySink add_row = [&writer](auto energies) { writer.add_row(energies); };
  for (const Dye dye : {Dye::yellow, Dye::magenta, Dye::cyan}) {
    Raster raster(format, rows(), placements, dye);
    head_energies(raster, table, dye, mode_.sharpening, add_row);
    writer.end_plane();
  }
  if (mode_.matte) {
    matte_energies(tables_.matte.get(), mode_.model->matte_levels, format.columns, matte_rows(),
                   add_row);
    writer.end_plane();
  }
}

Panel::Pages next_pages(SheetFeed& feed, const PrintMode& mode) {
  Panel::Pages pages(mode.can_pair() && feed.remaining() > 1 ? 2 : 1);
  int ahead = 0;
  for (std::shared_ptr<const Page>& page : pages) page = feed.peek(ahead++);
  return pages;
}

}  // namespace ribbon::mitsubishi
