#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace ribbon::simulators::dnp {

enum class Kind { ds40, ds80, rx1, ds620, ds820, qw410 };

/// What one size code prints.
struct Layout {
  int code;
  std::string_view name;
  int rows;
  int first_column;
  int columns;
  bool turned;
  std::vector<int> media;
  /// For several prints on a panel: the rows of each. What is left over lies between them.
  std::vector<int> prints;

  [[nodiscard]] bool prints_on(int media_code) const;
};

struct Roll {
  int code;
  std::string_view name;
  int panels;
};

/// One model with one version of its firmware.
struct Machine {
  std::string_view driver_name;
  Kind kind;
  bool citizen;
  std::string_view firmware_name;
  int firmware;  ///< 1.52 is 152.
  int head;
  double usual_seconds;  ///< For a print of `usual_rows`.
  int usual_rows;
  std::vector<Roll> rolls;  ///< The first is loaded unless another is asked for.
  bool a_variant = false;

  /// Null if the model or its firmware lacks the code.
  [[nodiscard]] const Layout* layout(int code) const;
  [[nodiscard]] std::span<const Layout> layouts() const;
  [[nodiscard]] bool has_matte() const;
  [[nodiscard]] bool has_overcoat(int overcoat) const;
  [[nodiscard]] bool has_two_inch_cut() const;
  [[nodiscard]] bool has_free_cut(int code) const;
  [[nodiscard]] bool has_speeds() const { return kind == Kind::ds820 || kind == Kind::qw410; }
  [[nodiscard]] bool sleeps() const { return kind == Kind::ds620 || kind == Kind::ds820; }
  [[nodiscard]] bool rewinds() const { return sleeps() && !a_variant; }
  [[nodiscard]] bool tells_reserve() const;
  /// Panels that its raw counts include and that a person is not shown.
  [[nodiscard]] int reserve() const { return kind == Kind::ds620 ? 0 : 50; }
  /// Whether a page fills both buffers.
  [[nodiscard]] bool is_oversize(int code, bool fine, bool matte) const;
};

std::optional<Machine> machine_for(std::string_view driver_name);

/// Whether a print of that code takes half a panel of that media.
bool is_half_panel(int code, int media_code);

}  // namespace ribbon::simulators::dnp
