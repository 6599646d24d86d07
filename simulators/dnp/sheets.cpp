#include "simulators/dnp/sheets.h"

#include <algorithm>
#include <numeric>

namespace ribbon::simulators::dnp {
namespace {

/// Rows of a panel, at 300 dpi.
struct Piece {
  int first;
  int rows;
  bool turned;
};

std::vector<Piece> pieces_of(const Job& job) {
  const Layout& layout = *job.layout;
  std::vector<Piece> pieces;
  if (!job.cuts.empty()) {
    // The rows that are beyond the paper's length belong to the pieces at the ends.
    const int surplus = layout.rows % 150;
    const int cut_rows = 30 * std::accumulate(job.cuts.begin(), job.cuts.end(), 0);
    int end = layout.rows;
    for (std::size_t index = 0; index < job.cuts.size(); ++index) {
      int rows = 30 * job.cuts[index] + (index == 0 ? surplus / 2 : 0);
      if (index + 1 == job.cuts.size() && (index == 0 || cut_rows + surplus == layout.rows)) {
        rows += surplus / 2;
      }
      rows = std::min(rows, end);
      end -= rows;
      if (rows > 0) pieces.insert(pieces.begin(), {end, rows, rows < layout.columns});
    }
  } else if (layout.prints.empty()) {
    pieces.push_back({0, layout.rows, layout.turned});
  } else {
    const int gap = (layout.rows - std::accumulate(layout.prints.begin(), layout.prints.end(), 0)) /
                    static_cast<int>(layout.prints.size() - 1);
    int first = 0;
    for (const int rows : layout.prints) {
      pieces.push_back({first, rows, layout.turned});
      first += rows + gap;
    }
  }
  return pieces;
}

void draw_dye(const Job& job, int head, Piece piece, ByteView plane, std::span<std::uint8_t> to) {
  const std::ptrdiff_t columns = job.layout->columns;
  const std::ptrdiff_t second_row = job.fine ? head : 0;
  const std::ptrdiff_t row_step = head + second_row;
  const std::uint8_t* const origin =
      &plane[pixels_offset] + piece.first * row_step + job.layout->first_column;
  const auto dot = [&](std::ptrdiff_t row, std::ptrdiff_t column) {
    const std::uint8_t* const at = origin + row * row_step + column;
    return static_cast<std::uint8_t>((at[0] + at[second_row]) / 2);
  };
  std::uint8_t* pixel = to.data();
  if (piece.turned) {
    for (std::ptrdiff_t column = 0; column < columns; ++column) {
      for (std::ptrdiff_t row = 0; row < piece.rows; ++row) *pixel++ = dot(row, column);
    }
  } else {
    for (std::ptrdiff_t row = 0; row < piece.rows; ++row) {
      for (std::ptrdiff_t column = columns; column-- > 0;) *pixel++ = dot(row, column);
    }
  }
}

}  // namespace

void deliver_sheets(const Job& job, int head, bool draw, Environment& environment) {
  for (const Piece piece : pieces_of(job)) {
    const int columns = job.layout->columns;
    const PixelSize size =
        piece.turned ? PixelSize{piece.rows, columns} : PixelSize{columns, piece.rows};
    Image sheet = Image::for_overwrite(draw ? size : PixelSize{1, 1}, 3);
    const std::size_t middle_row = (piece.first + piece.rows / 2) * (job.fine ? 2 : 1);
    const std::size_t middle =
        pixels_offset + middle_row * head + job.layout->first_column + columns / 2;
    for (int dye = 0; dye < 3; ++dye) {
      if (draw) {
        draw_dye(job, head, piece, job.planes.at(dye), sheet.plane(2 - dye));
      } else {
        sheet.plane(2 - dye)[0] = job.planes.at(dye)[middle];
      }
    }
    environment.deliver(sheet);
  }
}

}  // namespace ribbon::simulators::dnp
