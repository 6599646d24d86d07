#include "drivers/dnp/panel.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/error.h"
#include "drivers/dnp/messages.h"
#include "imaging/planes.h"

namespace ribbon::dnp {
namespace {

constexpr int rewind_offset = 400;
constexpr int two_inch_cut = 120;
constexpr std::size_t bitmap_header_size = 1088;
/// So many rows of any head are a whole number of USB packets.
constexpr int band_rows = 256;

std::string setting(Command command, std::string_view payload) {
  return header(command, payload.size()).append(payload);
}

std::string setting(Command command, int value) {
  return setting(command, fmt::format("{:08}", value));
}

Bytes bitmap_header(int columns, int rows, int row_scale) {
  Bytes bytes(bitmap_header_size);
  const auto put = [&](std::size_t offset, std::size_t value) {
    for (; value != 0; value >>= 8) bytes[offset++] = static_cast<std::uint8_t>(value);
  };
  bytes[0] = 'B';
  bytes[1] = 'M';
  put(2, bitmap_header_size + static_cast<std::size_t>(columns) * rows);
  put(10, bitmap_header_size);
  put(14, 40);  // The length of the fields from here to the palette.
  put(18, columns);
  put(22, rows);
  put(26, 1);      // Planes.
  put(28, 8);      // Bits to a pixel.
  put(38, 11808);  // Dots to a metre, across and then along the paper.
  put(42, row_scale == 2 ? 23615 : 11808);
  put(46, 256);  // Colours in the palette, which the printer ignores.
  return bytes;
}

/// A run of a plane's rows: `count` of a picture's from `first` on, or white ones.
struct RowRun {
  const Image* picture;
  int first;
  int count;
};

/// Lays a picture's rows as the head meets them. Seen from its first row, the plane is a mirror
/// image of the page.
void lay_rows(const Format& format, RowRun run, int channel, imaging::TargetRows to) {
  const int width = run.picture->width();
  const imaging::SourceRows plane{run.picture->plane(channel).data(), width};
  if (format.turned) {
    imaging::transpose_plane({plane.at(run.first), width}, to, {run.count, run.picture->height()});
  } else {
    imaging::mirror_plane({plane.at(0, run.first), width}, to, {width, run.count});
  }
}

/// The same for a picture that has half as many rows as the plane.
void lay_rows_twice(const Format& format, RowRun run, int channel, imaging::TargetRows to) {
  const int pairs = run.count / 2;
  lay_rows(format, {run.picture, run.first / 2, pairs}, channel, {to.first, 2 * to.stride});
  imaging::copy_plane({to.first, 2 * to.stride}, {to.at(0, 1), 2 * to.stride},
                      {format.columns.count, pairs});
}

bool is_among(int code, std::initializer_list<int> codes) {
  return std::find(codes.begin(), codes.end(), code) != codes.end();
}

}  // namespace

Panel::Panel(const PrintMode& mode, Target target, Pages pages)
    : mode_(mode),
      target_(target),
      pairing_(mode.pairing_on(target.ribbon, target.firmware)),
      pages_(std::move(pages)) {
  const auto has_size = [&](const Image& image, int row_scale) {
    return image.size() == mode.format->canvas(row_scale).size;
  };
  for (const auto& page : pages_) {
    const Image* const image = std::get_if<Image>(page.get());
    if (image == nullptr || image->channels() != 3 ||
        !(has_size(*image, mode.row_scale) || has_size(*image, 1))) {
      throw DocumentError("The page was not drawn for this size: send the job again.");
    }
  }
}

bool Panel::is_rewound() const {
  return target_.rewinds && pairing_ != nullptr && pages_.size() == 1;
}

int Panel::size_code() const {
  if (pages_.size() == 2) return pairing_->code;
  return mode_.format->code + (is_rewound() ? rewind_offset : 0);
}

bool Panel::is_large() const { return !is_among(size_code() % rewind_offset, {1, 2, 47, 48}); }

bool Panel::needs_both_buffers() const {
  if (mode_.row_scale == 1) return false;
  const bool matte = mode_.finish != Finish::gloss;
  switch (mode_.model->engine) {
    case Engine::ds40:
    case Engine::rx1:
      return is_among(size_code(), {4, 5, 12}) || (matte && is_among(size_code(), {3, 22}));
    case Engine::ds80:
      return matte && is_among(size_code(), {7, 15, 21});
    case Engine::ds620:
      return is_among(size_code(), {5, 31});
    default:
      return false;
  }
}

int Panel::rows() const {
  const Format& format = *mode_.format;
  if (pages_.size() == 2) return (2 * format.rows + pairing_->gap) * mode_.row_scale;
  return (format.offcut ? format.offcut->panel_rows : format.rows) * mode_.row_scale;
}

/// The lengths for FULL_CUTTER_SET, in tenths of an inch. Empty if that command is not used.
std::string Panel::free_cut() const {
  if (const auto& offcut = mode_.format->offcut) {
    return fmt::format("{:03}", offcut->tenths_of_an_inch);
  }
  // A print that is cut in this way can be neither paired nor rewound.
  const bool saves_ribbon = pages_.size() == 2 || is_rewound();
  if (!mode_.strips || saves_ribbon || target_.firmware < mode_.model->since.free_cut) return {};
  return mode_.format->turned ? "020020" : "020020020";
}

std::string Panel::settings() const {
  const ModelRow& model = *mode_.model;
  const std::string lengths = free_cut();
  // The printer could make copies itself, but they could then be neither counted nor cancelled.
  std::string text = setting(Command::copies, "0000001\r");
  if (target_.firmware >= model.since.matte) {
    text += setting(Command::resume_after_error, 1);
    text += setting(Command::overcoat, static_cast<int>(mode_.finish));
  }
  if (mode_.strips && lengths.empty()) text += setting(Command::cutter, two_inch_cut);
  if (model.has_speeds()) text += setting(Command::speed, mode_.speed);
  text += setting(Command::size_code, size_code());
  if (!lengths.empty()) text += setting(Command::free_cut, fmt::format("{:0<15}\r", lengths));
  if (model.engine == Engine::qw410) {
    text += setting(Command::decurl, mode_.decurl ? "010000000001" : "000000000000");
  }
  return text;
}

void Panel::write_plane(int channel, const ByteSink& sink) const {
  const Format& format = *mode_.format;
  const int own_rows = format.rows * mode_.row_scale;
  const Image* const first = &std::get<Image>(*pages_.front());
  std::vector<RowRun> runs{{nullptr, 0, rows() - own_rows}, {first, 0, own_rows}};
  if (pages_.size() == 2) {
    const int gap = pairing_->gap * mode_.row_scale;
    const int dropped = std::max(-gap / 2, 0);
    runs = {{first, 0, own_rows - dropped},
            {nullptr, 0, std::max(gap, 0)},
            {&std::get<Image>(*pages_.back()), dropped, own_rows - dropped}};
  }

  const int columns = mode_.model->head_dots;
  Bytes band(static_cast<std::size_t>(band_rows) * columns, 255);
  for (const RowRun& run : runs) {
    if (run.picture == nullptr) std::fill(band.begin(), band.end(), 255);
    for (int done = 0; done < run.count; done += band_rows) {
      const int count = std::min(band_rows, run.count - done);
      if (run.picture != nullptr) {
        const int has_rows = format.turned ? run.picture->width() : run.picture->height();
        const auto lay = has_rows == own_rows ? lay_rows : lay_rows_twice;
        lay(format, {run.picture, run.first + done, count}, channel,
            {&band[format.columns.first], columns});
      }
      sink(ByteView(band).first(static_cast<std::size_t>(count) * columns));
    }
  }
}

void Panel::write(const ByteSink& sink) const {
  sink(bytes_of(settings()));
  const int columns = mode_.model->head_dots;
  const Bytes bitmap = bitmap_header(columns, rows(), mode_.row_scale);
  const std::size_t length = bitmap.size() + static_cast<std::size_t>(columns) * rows();
  // The values are not inverted: yellow takes the page's blue, and cyan its red.
  int channel = 2;
  for (const Command plane : {Command::yellow_plane, Command::magenta_plane, Command::cyan_plane}) {
    sink(bytes_of(header(plane, length)));
    sink(bitmap);
    write_plane(channel--, sink);
  }
  sink(bytes_of(header(Command::start)));
}

}  // namespace ribbon::dnp
