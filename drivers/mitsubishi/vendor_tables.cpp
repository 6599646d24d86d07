#include "drivers/mitsubishi/vendor_tables.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

#include "core/error.h"
#include "drivers/mitsubishi/energy.h"

namespace ribbon::mitsubishi {
namespace {

/// A column of a .cpc file that the model uses. The ranges are wide around the vendor's values.
struct ColumnRule {
  std::size_t position;
  std::string_view name;
  std::size_t entries;
  float minimum;
  float maximum;
  HeatTable::Column& values;
};

std::vector<ColumnRule> column_rules(HeatTable& table) {
  return {
      {1, "LINEy", most_rows, -10000, 10000, table.row_offset[0]},
      {2, "LINEm", most_rows, -10000, 10000, table.row_offset[1]},
      {3, "LINEc", most_rows, -10000, 10000, table.row_offset[2]},
      {4, "GNMby", 256, 0, sustained_energy, table.curve[0]},
      {5, "GNMgm", 256, 0, sustained_energy, table.curve[1]},
      {6, "GNMrc", 256, 0, sustained_energy, table.curve[2]},
      {7, "FM", 256, 0, 2, table.load_gain},
      {8, "KSP", 128, 0, 1, table.kept_cooling},
      {9, "KSM", 128, 0, 1, table.kept_heating},
      {10, "OSP", 128, 0, 2, table.gain_cooling},
      {11, "OSM", 128, 0, 2, table.gain_heating},
      {12, "KP", 11, -4, 4, table.edge_positive},
      {13, "KM", 11, -4, 4, table.edge_negative},
      {14, "HK", 4, 0, 1, table.blur},
      {16, "FH", 5, -1e6, 1e6, table.load_change},
      {17, "SHK", 72, -4, 4, table.sharpening},
      {18, "UH", 101, 0, 2, table.taper},
  };
}

/// The column names and the counts come before entry 0.
constexpr std::size_t first_entry_line = 3;

/// Comma-separated text, a line at a time.
class CommaText {
 public:
  CommaText(std::string_view content, std::string_view file) : rest_(content), file_(file) {}

  void next_line() {
    ++line_number_;
    if (rest_.empty()) refuse("the file ends too early");
    fields_.clear();
    for (std::string_view line = take(rest_, '\n'); !line.empty();) {
      fields_.push_back(take(line, ','));
    }
  }

  [[nodiscard]] float number(const ColumnRule& column) const {
    if (column.position >= fields_.size() || fields_[column.position].empty()) {
      refuse(fmt::format("{} has no value", column.name));
    }
    const std::string_view field = fields_[column.position];
    const char* const last = field.data() + field.size();
    double value = 0;
    const auto result = std::from_chars(field.data(), last, value);
    // Written so that "nan" fails too.
    if (result.ec != std::errc() || result.ptr != last || !(std::abs(value) < 1e30)) {
      refuse(fmt::format("{} is not a number", column.name));
    }
    return static_cast<float>(value);
  }

  [[noreturn]] void refuse(std::string_view problem) const { refuse_line(line_number_, problem); }
  [[noreturn]] void refuse_line(std::size_t line, std::string_view problem) const {
    refuse_vendor_file(fmt::format("{}, line {}", file_, line), problem);
  }

 private:
  /// Removes the text up to `separator`, and returns it without the blanks around it.
  static std::string_view take(std::string_view& text, char separator) {
    std::string_view part = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(part.size() + 1, text.size()));
    constexpr std::string_view blanks = " \t\r";
    part.remove_prefix(std::min(part.find_first_not_of(blanks), part.size()));
    return part.substr(0, part.find_last_not_of(blanks) + 1);
  }

  std::string_view rest_;
  std::string_view file_;
  std::size_t line_number_ = 0;
  std::vector<std::string_view> fields_;
};

/// What the range of a single entry cannot show.
void check_consistency(const HeatTable& table, const CommaText& text) {
  for (const HeatTable::Column& curve : table.curve) {
    if (curve.front() <= curve.back()) {
      text.refuse_line(first_entry_line, "a curve gives black no more energy than white");
    }
  }
  const float blur_sum = 2 * std::accumulate(table.blur.begin(), table.blur.end(), 0.0F);
  if (std::abs(blur_sum - 1) > 0.1F) {
    text.refuse_line(first_entry_line, "the four values of HK do not add up to about 0.5");
  }
  for (const std::size_t entry : {0, 1}) {
    if (std::abs(table.load_change[entry]) < 1e-3F) {
      text.refuse_line(first_entry_line + entry, "FH is a divisor here, and cannot be 0");
    }
  }
}

/// The first row of a square of the repeating pattern that overdrives the head, or -1.
int overdriven_row(const MattePattern& pattern) {
  constexpr int limit = overdrive_energy * overdrive_block * overdrive_block;
  std::vector<int> column_sums(head_dots);
  for (int row = 0; row < pattern.rows() + overdrive_block - 1; ++row) {
    const auto entering = pattern.row(row);
    for (int x = 0; x < head_dots; ++x) column_sums[x] += entering[x];
    const int top = row - (overdrive_block - 1);
    if (top < 0) continue;
    int sum = 0;
    for (int x = 0; x < head_dots; ++x) {
      sum += column_sums[x] - (x >= overdrive_block ? column_sums[x - overdrive_block] : 0);
      if (sum > limit) return top;
    }
    const auto leaving = pattern.row(top);
    for (int x = 0; x < head_dots; ++x) column_sums[x] -= leaving[x];
  }
  return -1;
}

}  // namespace

void refuse_vendor_file(std::string_view place, std::string_view problem) {
  throw OptionError(fmt::format(
      "{}: {}. Copy the file again from the vendor's driver, or remove it.", place, problem));
}

HeatTable parse_heat_table(std::string_view content, std::string_view file) {
  HeatTable table;
  const std::vector<ColumnRule> columns = column_rules(table);
  CommaText text(content, file);
  text.next_line();  // The names: columns go by position.
  text.next_line();
  for (const ColumnRule& column : columns) {
    const float count = text.number(column);
    // Two of the CP-D70DW's tables declare four values of FH, and hold five.
    if (count != static_cast<float>(column.entries) && !(column.name == "FH" && count == 4)) {
      text.refuse(fmt::format("{} has {} entries, not {}", column.name, count, column.entries));
    }
  }

  for (std::size_t entry = 0; entry < columns.front().entries; ++entry) {
    text.next_line();
    for (const ColumnRule& column : columns) {
      if (entry >= column.entries) continue;
      const float value = text.number(column);
      if (value < column.minimum || value > column.maximum) {
        text.refuse(fmt::format("{} is {}, outside {} to {}", column.name, value, column.minimum,
                                column.maximum));
      }
      column.values.push_back(value);
    }
  }
  for (HeatTable::Column& curve : table.curve) {
    for (float& energy : curve) energy = std::trunc(energy);
  }
  check_consistency(table, text);
  return table;
}

ColorTable parse_color_table(std::string_view content, std::string_view file) {
  constexpr std::size_t size = 3 * ColorTable::side * ColorTable::side * ColorTable::side;
  if (content.size() != size) {
    refuse_vendor_file(file, fmt::format("it has {} bytes, not {}", content.size(), size));
  }
  return {Bytes(content.begin(), content.end())};
}

MattePattern parse_matte_pattern(std::string_view content, std::string_view file) {
  constexpr std::size_t row_bytes = 2 * head_dots;
  if (content.empty() || content.size() % row_bytes != 0) {
    refuse_vendor_file(
        file, fmt::format("its {} bytes are not whole rows of {}", content.size(), row_bytes));
  }
  MattePattern pattern{std::vector<std::uint16_t>(content.size() / 2)};
  for (std::size_t i = 0; i < pattern.energies.size(); ++i) {
    pattern.energies[i] =
        static_cast<std::uint16_t>(static_cast<std::uint8_t>(content[2 * i]) << 8 |
                                   static_cast<std::uint8_t>(content[2 * i + 1]));
  }

  const auto refuse_row = [file](int row, std::string_view problem) {
    refuse_vendor_file(fmt::format("{}, row {}", file, row + 1), problem);
  };
  if (const int row = overdriven_row(pattern); row >= 0) {
    refuse_row(row, "the pattern would overdrive the head");
  }
  constexpr int least_coating_energy = 5000;  // Half of the lowest level that the vendor uses.
  for (int row = 0; row < pattern.rows(); ++row) {
    const auto energies = pattern.row(row);
    if (std::accumulate(energies.begin(), energies.end(), 0) < least_coating_energy * head_dots) {
      refuse_row(row, "the pattern would leave the print uncoated");
    }
  }
  return pattern;
}

}  // namespace ribbon::mitsubishi
