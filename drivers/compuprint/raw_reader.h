#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "drivers/compuprint/form.h"
#include "drivers/compuprint/raw_doubt.h"
#include "drivers/compuprint/raw_settings.h"

namespace ribbon::compuprint {

/// Raw jobs can have images of 80 and 240 dpi, so their distances across are in half steps.
constexpr int half_steps_per_inch = 2 * units_per_inch;

/// What a printer that has been reset goes by.
struct RawDefaults {
  CommandSet set = CommandSet::escpk;
  int line = 0;  ///< Where lines wrap, or 0 if they never do.
  int length = 0;
  bool continuous = true;
  int cpi = 10;
  int spacing = units_per_inch / 6;
};

RawDefaults raw_defaults(const Printer& printer, const Ticket& ticket);

/// One command or character of a raw job, and what it does.
struct RawItem {
  enum class Kind {
    other,
    left_out,     ///< It would harm the jobs that follow.
    reset,        ///< ESC @.
    layout,       ///< Sets a margin, the perforation skip or the form length.
    top_of_form,  ///< Sets the form length away from the top, which moves the top here.
    move,         ///< Moves the head and prints nothing.
    character,
    image,
    cancel,  ///< Drops the pending line.
    carriage_return,
    feed,  ///< It has no bytes where a line wraps.
    form_feed,
  };

  std::string_view bytes;
  Kind kind = Kind::other;
  int x = 0;  ///< Where the head and the paper were before it.
  int y = 0;
  bool uses_paper = false;
  bool ends_form = false;
};

/// The columns of an image command.
struct RawImage {
  int mode;  ///< As ESC * has it.
  int column_width;
  std::size_t bytes_per_column;
  std::string_view columns;

  [[nodiscard]] int count() const { return static_cast<int>(columns.size() / bytes_per_column); }
  /// Drops the white columns at both ends, and returns the width of those at the start.
  int trim();
};

/// Nothing for a picture whose width only the printer knows, such as a bar code.
std::optional<RawImage> image_of(std::string_view command, CommandSet set);

/// Follows a job in the printer's own language, to know where its print lands and its forms end.
class RawReader {
 public:
  /// What a reset undoes.
  struct Modes {
    int cpi = 10;
    bool condensed = false;
    bool proportional = false;
    bool letter_quality = false;
    bool wide = false;
    bool wide_for_line = false;
    bool underline = false;
    bool downloaded = false;  ///< Even a space may have dots.
    bool script = false;
    bool other_image_modes = false;
    std::optional<bool> upper_controls;  ///< Whether 80 to 9F are controls, if the job has said.
    int gap = 0;
    int left_margin = 0;
    int right_margin = 0;
    std::optional<std::vector<int>> tab_stops;
    std::optional<std::vector<int>> vertical_stops;
    int spacing = 0;
    int unit = 1;
    int length = 0;
    bool own_length = false;  ///< The job has set it.
    int skip = 0;

    [[nodiscard]] int cell() const;
    [[nodiscard]] int advance() const;
    friend bool operator==(const Modes&, const Modes&) = default;
  };

  /// The bytes must outlive this object. With `y`, the job starts that far down a used form.
  RawReader(std::string_view job, const RawDefaults& defaults, std::optional<int> y = {});

  [[nodiscard]] bool done() const { return at_ == job_.size(); }
  [[nodiscard]] std::size_t position() const { return at_; }
  /// Whether the part of the job up to `end` has more, which can be the wrap of its last line.
  [[nodiscard]] bool is_before(std::size_t end) const;
  RawItem next();
  /// Passes over bytes that the printer will not get.
  void ignore(std::size_t size) { at_ += size; }

  [[nodiscard]] int x() const { return x_; }
  [[nodiscard]] int y() const { return y_; }
  /// The paper has left the top of a form, or there is print on it.
  [[nodiscard]] bool form_is_open() const { return y_ != 0 || form_inked_; }
  [[nodiscard]] const Modes& modes() const { return modes_; }
  [[nodiscard]] const RawSettings& settings() const { return settings_; }
  [[nodiscard]] const RawDoubt& doubt() const { return doubt_; }

 private:
  using Kind = RawItem::Kind;

  [[nodiscard]] Modes first_modes() const;
  [[nodiscard]] bool line_is_full() const;
  void read_sequence(RawItem& item);
  void read_code(RawItem& item);
  void read_character(RawItem& item, int code);
  void read_deselect(RawItem& item);
  void obey_escp(RawItem& item);
  void obey_oki(RawItem& item);
  bool move_by_escp(RawItem& item);
  void set_up_page(RawItem& item);
  void choose_lettering(std::string_view command);
  void set_length(RawItem& item, int length);
  void set_margins(RawItem& item, int left, int right);
  void draw(RawItem& item);
  void move_to(RawItem& item, int x);
  void tab(RawItem& item);
  void vertical_tab(RawItem& item);
  void new_line(RawItem& item, int distance);
  void feed(RawItem& item, int distance);
  void form_feed(RawItem& item);

  std::string_view job_;
  RawDefaults defaults_;
  Modes modes_;
  RawSettings settings_;
  RawDoubt doubt_;
  std::size_t at_ = 0;
  std::size_t last_select_;  ///< The job's last DC1.
  int x_ = 0;
  int y_;
  bool form_inked_;
  bool pending_ink_ = false;
};

/// Whether a code from 80 to 9F, taken for a control code, would move or drop print.
bool is_harmful_as_control(int code);

}  // namespace ribbon::compuprint
