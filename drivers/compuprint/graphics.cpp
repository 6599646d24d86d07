#include "drivers/compuprint/graphics.h"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <iterator>
#include <limits>
#include <optional>
#include <utility>

#include "drivers/compuprint/offset.h"

namespace ribbon::compuprint {
namespace {

constexpr int pin_pitch = units_per_inch / 180;

Resolution resolution_for(const Printer& printer, const Ticket& ticket) {
  if (ticket.resolution) return *ticket.resolution;
  if (printer.set == CommandSet::oki || ticket.quality == Quality::normal) return {180, 180};
  return {ticket.quality == Quality::draft ? 120 : 360, 180};
}

/// A row of dots as it lands on the form.
struct DotRow {
  int y;
  ByteView pixels;
  int left, right;          ///< Its first and last column with a dot.
  std::bitset<136> tenths;  ///< Which tenths of an inch have one.
  bool joins_next = false;  ///< A stroke runs on into the next row for the same pins.
};

/// Rows that print together, with the top pin at `y`.
struct Band {
  int y;
  std::span<const DotRow> rows;
};

/// Splits rows into bands: as few as possible, and among such splits the one with the least head
/// travel and data. That keeps a line of text in one band where a greedy split would halve it.
std::vector<Band> plan_bands(std::span<const DotRow> rows, int grid, int columns_per_tenth) {
  struct Plan {
    std::pair<int, int> bands_and_columns;
    std::size_t next = 0;
  };
  const auto top_of = [&](const DotRow& row) { return row.y - row.y % grid; };

  std::vector<Plan> best(rows.size() + 1);
  for (std::size_t first = rows.size(); first-- > 0;) {
    best[first].bands_and_columns = {std::numeric_limits<int>::max(), 0};
    DotRow all = rows[first];
    const int reach = top_of(all) + head_pins * pin_pitch;
    for (std::size_t last = first; last < rows.size() && rows[last].y < reach; ++last) {
      all.left = std::min(all.left, rows[last].left);
      all.right = std::max(all.right, rows[last].right);
      all.tenths |= rows[last].tenths;
      const int columns =
          all.right - all.left + static_cast<int>(all.tenths.count()) * columns_per_tenth;
      // Cutting a stroke makes this band and the next go one way, and the head return for each.
      const int returns = rows[last].joins_next ? 4 * (all.right - all.left) : 0;
      const auto& rest = best[last + 1].bands_and_columns;
      const std::pair cost{rest.first + 1, rest.second + columns + returns};
      if (cost <= best[first].bands_and_columns) best[first] = {cost, last + 1};
    }
  }

  std::vector<Band> bands;
  for (std::size_t first = 0; first < rows.size(); first = best[first].next) {
    bands.push_back({top_of(rows[first]), rows.subspan(first, best[first].next - first)});
  }
  return bands;
}

/// At 360 dpi a pin cannot fire in two columns running. Moves every dot that it would miss out of
/// `columns`, and returns them for a second pass.
Bytes take_neighbours(Bytes& columns) {
  Bytes missed(columns.size());
  for (std::size_t at = bytes_per_column; at < columns.size(); ++at) {
    missed[at] = columns[at] & columns[at - bytes_per_column];
    columns[at] ^= missed[at];
  }
  return missed;
}

/// A page of dots in its place on the form.
class PlacedDots {
 public:
  PlacedDots(const Image& dots, const Form& form, Offset offset, Resolution resolution)
      : dpi_(resolution.x),
        width_(form.reach * resolution.x / units_per_inch),
        shift_(static_cast<int>(std::lround(1.0 * offset.x * resolution.x / units_per_inch))) {
    const int end = std::min(width_, dots.width() + shift_);
    for (int index = 0; index < dots.height(); ++index) {
      const int y = offset.y + index * units_per_inch / resolution.y;
      if (y < 0 || y >= form.printable_length) continue;
      add_row(fields_[y % pin_pitch], y, dots.row(0, index), std::max(0, shift_), end - 1);
    }
  }

  /// The pins are 1/180 in apart, so at 360 dpi the odd rows make bands of their own.
  [[nodiscard]] const std::array<std::vector<DotRow>, pin_pitch>& fields() const { return fields_; }

  [[nodiscard]] Bytes columns_of(const Band& band) const {
    Bytes columns(static_cast<std::size_t>(width_) * bytes_per_column);
    for (const DotRow& row : band.rows) {
      const int pin = (row.y - band.y) / pin_pitch;
      for (int x = row.left; x <= row.right; ++x) {
        if (row.pixels[x - shift_] != 0) continue;
        columns[x * bytes_per_column + pin / 8] |= low_byte(0x80 >> pin % 8);
      }
    }
    return columns;
  }

  /// Whether a dot of one row touches a dot of another.
  [[nodiscard]] bool touch(const DotRow& one, const DotRow& other) const {
    if (std::abs(one.y - other.y) > pin_pitch) return false;
    for (int x = std::max(one.left, other.left - 1); x <= std::min(one.right, other.right + 1);
         ++x) {
      if (one.pixels[x - shift_] != 0) continue;
      for (int near = std::max(x - 1, other.left); near <= std::min(x + 1, other.right); ++near) {
        if (other.pixels[near - shift_] == 0) return true;
      }
    }
    return false;
  }

  /// The parts of some rows that lie in columns `first` to `last`.
  [[nodiscard]] std::vector<DotRow> part_of(std::span<const DotRow> rows, int first,
                                            int last) const {
    std::vector<DotRow> part;
    for (const DotRow& row : rows) {
      add_row(part, row.y, row.pixels, std::max(first, row.left), std::min(last, row.right));
    }
    return part;
  }

 private:
  void add_row(std::vector<DotRow>& rows, int y, ByteView pixels, int first, int last) const {
    DotRow row{y, pixels, last, -1, {}};
    for (int x = first; x <= last; ++x) {
      if (pixels[x - shift_] != 0) continue;
      row.left = std::min(row.left, x);
      row.right = x;
      row.tenths.set(x * 10 / dpi_);
    }
    if (row.right < 0) return;
    if (!rows.empty()) rows.back().joins_next = touch(rows.back(), row);
    rows.push_back(row);
  }

  int dpi_;
  int width_;
  int shift_;
  std::array<std::vector<DotRow>, pin_pitch> fields_;
};

/// The middle of the widest white strip that has print on both sides, in tenths of an inch.
std::optional<int> gutter_of(std::span<const DotRow> rows) {
  std::bitset<136> inked;
  for (const DotRow& row : rows) inked |= row.tenths;
  std::optional<int> middle;
  for (int tenth = 0, last = -1, widest = 2; tenth < static_cast<int>(inked.size()); ++tenth) {
    if (!inked[tenth]) continue;
    if (last >= 0 && tenth - last > widest) {
      widest = tenth - last;
      middle = last + widest / 2;
    }
    last = tenth;
  }
  return middle;
}

/// Where two columns of text are out of step, every band across both would cut letters and go one
/// way. Printed each by itself they go both ways, so this takes them out into groups of their own.
std::vector<std::vector<DotRow>> with_columns_apart(std::span<const DotRow> rows,
                                                    const PlacedDots& placed, int grid,
                                                    int columns_per_tenth) {
  const auto cuts = [](const Band& band) { return band.rows.back().joins_next; };
  std::vector<std::vector<DotRow>> groups(1);
  while (!rows.empty()) {
    const auto last = std::ranges::find(rows, false, &DotRow::joins_next);
    const auto block = rows.first(last - rows.begin() + 1);
    rows = rows.subspan(block.size());
    const auto gutter = block.size() > head_pins ? gutter_of(block) : std::nullopt;
    if (gutter) {
      const int x = *gutter * columns_per_tenth;
      std::array sides{placed.part_of(block, 0, x),
                       placed.part_of(block, x + 1, std::numeric_limits<int>::max())};
      const auto left = plan_bands(sides[0], grid, columns_per_tenth);
      const auto right = plan_bands(sides[1], grid, columns_per_tenth);
      if (std::ranges::none_of(left, cuts) && std::ranges::none_of(right, cuts) &&
          left.size() + right.size() < 2 * plan_bands(block, grid, columns_per_tenth).size()) {
        std::ranges::move(sides, std::back_inserter(groups));
        continue;
      }
    }
    groups[0].insert(groups[0].end(), block.begin(), block.end());
  }
  return groups;
}

/// Marks the bands, which are sorted, that share a stroke with another. The head lands a little
/// differently in each direction, and that would put a kink in the stroke.
std::vector<bool> sharing_strokes(std::span<const Band> bands, const PlacedDots& placed) {
  const auto share = [&](const Band& one, const Band& other) {
    return std::any_of(one.rows.begin(), one.rows.end(), [&](const DotRow& row) {
      return std::any_of(other.rows.begin(), other.rows.end(),
                         [&](const DotRow& near) { return placed.touch(row, near); });
    });
  };
  std::vector<bool> marked(bands.size());
  for (std::size_t upper = 0; upper < bands.size(); ++upper) {
    const int reach = bands[upper].rows.back().y + pin_pitch;
    for (std::size_t lower = upper + 1; lower < bands.size() && bands[lower].y <= reach; ++lower) {
      if (share(bands[upper], bands[lower])) marked[upper] = marked[lower] = true;
    }
  }
  return marked;
}

}  // namespace

Canvas canvas_for(const Printer& printer, const Ticket& ticket) {
  const Form form = form_for(printer, ticket);
  const Resolution dpi = resolution_for(printer, ticket);
  const Medium& medium = ticket.medium;

  Canvas canvas;
  canvas.size = {form.printable_width * dpi.x / units_per_inch,
                 form.printable_length * dpi.y / units_per_inch};
  canvas.resolution = dpi;
  canvas.paper = {-medium.margins.left.dots(dpi.x), 0, medium.width.dots(dpi.x),
                  medium.length.dots(dpi.y)};
  const int top = medium.margins.top.dots(dpi.y);
  const int bottom =
      std::min(canvas.size.height, canvas.paper.height - medium.margins.bottom.dots(dpi.y));
  canvas.safe = {0, top, canvas.size.width, bottom - top};
  canvas.channels = 1;
  canvas.photo = false;
  return canvas;
}

Offset offset_for(const Image& dots, const Form& form, Resolution resolution) {
  if (form.offset == Offset{}) return {};
  const int column = units_per_inch / resolution.x;
  const int row_height = units_per_inch / resolution.y;
  InkBounds ink;
  for (int y = 0; y < dots.height(); ++y) {
    const ByteView row = dots.row(0, y);
    const auto first = static_cast<int>(std::ranges::find(row, 0) - row.begin());
    const auto end = static_cast<int>(row.rend() - std::find(row.rbegin(), row.rend(), 0));
    if (first < end) ink.add(first * column, y * row_height, end * column, (y + 1) * row_height);
  }
  return possible_offset(form, ink, 1);
}

void print_dots(Stream& out, const Language& language, const Form& form, const Image& dots,
                const Striking& striking) {
  const Resolution resolution = striking.resolution;
  // A band must start where the paper can stop and the pins still meet the rows.
  const int grid = language.feed_step() == 1 ? 1 : language.feed_step() * pin_pitch;
  const PlacedDots placed(dots, form, offset_for(dots, form, resolution), resolution);
  std::vector<std::vector<DotRow>> groups(placed.fields().begin(), placed.fields().end());
  // Bands of several passes go one way whatever they hold.
  if (striking.line_up && !striking.twice && resolution.x < 360) {
    groups.clear();
    for (const auto& field : placed.fields()) {
      std::ranges::move(with_columns_apart(field, placed, grid, resolution.x / 10),
                        std::back_inserter(groups));
    }
  }
  std::vector<Band> bands;
  for (const auto& group : groups) {
    const auto planned = plan_bands(group, grid, resolution.x / 10);
    bands.insert(bands.end(), planned.begin(), planned.end());
  }
  std::stable_sort(bands.begin(), bands.end(),
                   [](const Band& one, const Band& other) { return one.y < other.y; });

  const auto print_pass = [&](const Bytes& columns) {
    if (inked_columns(columns) == 0) return;
    language.image_line(out, columns, resolution.x);
    out.put(ascii_cr);
    out.mark_paper_use();
  };
  const std::vector<bool> shared = sharing_strokes(bands, placed);
  bool one_way = false;
  for (std::size_t index = 0; index < bands.size(); ++index) {
    Bytes columns = placed.columns_of(bands[index]);
    const Bytes second_pass = resolution.x == 360 ? take_neighbours(columns) : Bytes();
    const bool must_line_up = shared[index] || striking.twice || inked_columns(second_pass) > 0;
    // A feed may be what starts the printer on a line, so the direction changes after it.
    language.feed(out, bands[index].y - out.y());
    if (striking.line_up && std::exchange(one_way, must_line_up) != must_line_up) {
      language.set_direction(out, one_way);
    }
    for (int strike = 0; strike < (striking.twice ? 2 : 1); ++strike) {
      print_pass(columns);
      print_pass(second_pass);
    }
  }
}

}  // namespace ribbon::compuprint
