#include "simulators/mitsubishi/incoming_job.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace ribbon::simulators::d70_family {
namespace {

constexpr int matte_plane = 3;

std::uint64_t plane_length(std::uint64_t columns, std::uint64_t rows) {
  return (columns * rows * 2 + 511) / 512 * 512;
}

Image upright(const Image& print, Layout::Piece piece, bool sideways) {
  const int columns = print.width();
  Image sheet(sideways ? PixelSize{piece.rows, columns} : PixelSize{columns, piece.rows}, 3);
  for (int channel = 0; channel < 3; ++channel) {
    const ByteView from =
        print.plane(channel).subspan(piece.first_row * columns, piece.rows * columns);
    const std::span<std::uint8_t> to = sheet.plane(channel);
    if (!sideways) {
      std::reverse_copy(from.begin(), from.end(), to.begin());
      continue;
    }
    constexpr int stripe = 32;  // Rows that stay in the cache together.
    for (int top = 0; top < piece.rows; top += stripe) {
      const int bottom = std::min(top + stripe, piece.rows);
      for (int column = 0; column < columns; ++column) {
        for (int row = top; row < bottom; ++row) {
          to[(column + 1) * piece.rows - 1 - row] = from[row * columns + column];
        }
      }
    }
  }
  return sheet;
}

}  // namespace

IncomingJob::IncomingJob(const Header& header, bool wanted, bool drawn, Environment& environment)
    : header_(header),
      wanted_(wanted),
      drawn_(drawn),
      environment_(environment),
      missing_(3 * plane_length(header.columns, header.rows) +
               (header.matte ? plane_length(header.matte_columns, header.matte_rows) : 0)) {
  if (!wanted) return;
  if (drawn) print_ = Image({header.columns, header.rows}, 3);
  energies_.resize(header.columns);
  start_plane(0);
}

void IncomingJob::start_plane(int plane) {
  plane_ = plane;
  const int rows = plane == matte_plane ? header_.matte_rows : header_.rows;
  row_ = 0;
  dot_bytes_ = 2 * energies_.size() * rows;
  padding_ = static_cast<std::size_t>(plane_length(header_.columns, rows)) - dot_bytes_;
  objected_ = false;
  if (!drawn_) return;
  if (plane < matte_plane) pass_.emplace(*header_.tones, plane, header_.columns);
  watch_.emplace(header_.columns);
}

std::size_t IncomingJob::take(ByteView bytes) {
  bytes = bytes.first(static_cast<std::size_t>(std::min<std::uint64_t>(bytes.size(), missing_)));
  missing_ -= bytes.size();
  for (ByteView rest = bytes; wanted_ && !rest.empty();) {
    if (dot_bytes_ == 0 && padding_ == 0) start_plane(plane_ + 1);
    rest = rest.subspan(dot_bytes_ > 0 ? take_dots(rest) : take_padding(rest));
  }
  return bytes.size();
}

std::size_t IncomingJob::take_dots(ByteView bytes) {
  const std::size_t row_length = 2 * energies_.size();
  const ByteView part =
      bytes.first(std::min(bytes.size(), drawn_ ? row_length - row_bytes_.size() : dot_bytes_));
  dot_bytes_ -= part.size();
  if (!drawn_) return part.size();
  row_bytes_.insert(row_bytes_.end(), part.begin(), part.end());
  if (row_bytes_.size() == row_length) {
    print_row();
    row_bytes_.clear();
    ++row_;
  }
  return part.size();
}

std::size_t IncomingJob::take_padding(ByteView bytes) {
  const ByteView part = bytes.first(std::min(bytes.size(), padding_));
  if (std::any_of(part.begin(), part.end(), [](std::uint8_t byte) { return byte != 0; })) {
    object("is padded with something other than zeros");
  }
  padding_ -= part.size();
  return part.size();
}

void IncomingJob::print_row() {
  for (std::size_t x = 0; x < energies_.size(); ++x) {
    energies_[x] = static_cast<std::uint16_t>(number_at(row_bytes_, 2 * x));
  }
  if (const std::optional<int> column = watch_->add_row(energies_); column && !objected_) {
    object(fmt::format("overdrives the head at column {}, by row {}", *column, row_));
  }
  if (plane_ < matte_plane) {
    pass_->print_row(energies_, print_.row(2 - plane_, row_));
  } else if (*std::max_element(energies_.begin(), energies_.end()) == 0) {
    object("leaves the print uncoated");
  }
}

void IncomingJob::object(std::string_view what) {
  if (objected_) return;
  objected_ = true;
  environment_.violation(fmt::format("The {} plane of job {} {}.",
                                     std::array{"yellow", "magenta", "cyan", "matte"}.at(plane_),
                                     header_.id, what));
}

std::vector<Image> IncomingJob::sheets() const {
  std::vector<Image> sheets;
  sheets.reserve(header_.layout->pieces.size());
  for (const Layout::Piece piece : header_.layout->pieces) {
    sheets.push_back(drawn_ ? upright(print_, piece, header_.layout->sideways) : Image({1, 1}, 3));
  }
  return sheets;
}

}  // namespace ribbon::simulators::d70_family
