#include "drivers/compuprint/raw_reader.h"

#include <algorithm>
#include <array>
#include <utility>

#include "core/printer_codes.h"
#include "drivers/compuprint/raw_syntax.h"

namespace ribbon::compuprint {
namespace {

/// Far past any line, and it keeps sums from overflowing.
constexpr int farthest = 1000 * half_steps_per_inch;

std::vector<int> stops_in(std::string_view list, int unit) {
  std::vector<int> stops;
  list.remove_suffix(1);
  for (const unsigned char stop : list) stops.push_back(stop * unit);
  return stops;
}

/// OKI's counts have the high byte first.
int oki_count(std::string_view command) { return 256 * byte_at(command, 3) + byte_at(command, 4); }

}  // namespace

RawDefaults raw_defaults(const Printer& printer, const Ticket& ticket) {
  const Form form = form_for(printer, ticket);
  return {printer.set, 2 * printer.carriage.line, form.length, form.continuous,
          ticket.integer("cpi")};
}

bool is_harmful_as_control(int code) {
  return (code >= 0x88 && code <= 0x8F) || code == 0x93 || code == 0x98 || code == 0x9B;
}

int RawImage::trim() {
  const std::size_t first = columns.find_first_not_of('\0');
  if (first == std::string_view::npos) {
    columns = {};
    return 0;
  }
  const std::size_t begin = first / bytes_per_column;
  const std::size_t end = columns.find_last_not_of('\0') / bytes_per_column + 1;
  columns = columns.substr(begin * bytes_per_column, (end - begin) * bytes_per_column);
  return static_cast<int>(begin) * column_width;
}

std::optional<RawImage> image_of(std::string_view command, CommandSet set) {
  constexpr std::array<std::pair<int, int>, 11> dpi_of_modes{{{0, 60},
                                                              {1, 120},
                                                              {2, 120},
                                                              {3, 240},
                                                              {4, 80},
                                                              {6, 90},
                                                              {32, 60},
                                                              {33, 120},
                                                              {38, 90},
                                                              {39, 180},
                                                              {40, 360}}};
  const bool oki = set == CommandSet::oki;
  if (!oki && !has_name(command, "*KLYZ")) return std::nullopt;
  const bool short_form = !oki && command[1] != '*';
  const int mode = oki          ? (command[2] == '1' ? 39 : 38)
                   : short_form ? static_cast<int>(std::string_view("KLYZ").find(command[1]))
                                : byte_at(command, 2);
  for (const auto& [known, dpi] : dpi_of_modes) {
    if (known != mode) continue;
    return RawImage{mode, half_steps_per_inch / dpi, mode >= 32 ? 3U : 1U,
                    command.substr(short_form ? 4 : 5)};
  }
  return std::nullopt;
}

int RawReader::Modes::cell() const {
  if (proportional) return half_steps_per_inch / 10;
  if (!condensed || cpi == 15) return half_steps_per_inch / cpi;
  return cpi == 10 ? half_steps_per_inch * 7 / 120 : half_steps_per_inch / 20;
}

int RawReader::Modes::advance() const {
  return (cell() + gap * half_steps_per_inch / (letter_quality ? 180 : 120)) *
         (wide || wide_for_line ? 2 : 1);
}

RawReader::RawReader(std::string_view job, const RawDefaults& defaults, std::optional<int> y)
    : job_(job),
      defaults_(defaults),
      modes_(first_modes()),
      settings_(defaults.set == CommandSet::oki),
      doubt_(job, defaults.set),
      last_select_(job.rfind(ascii_dc1)),
      y_(y.value_or(0)),
      form_inked_(y.has_value()) {}

RawReader::Modes RawReader::first_modes() const {
  const bool condensed = defaults_.cpi > 15;
  return {.cpi = condensed ? (defaults_.cpi == 17 ? 10 : 12) : defaults_.cpi,
          .condensed = condensed,
          .right_margin = defaults_.line > 0 ? defaults_.line : farthest,
          .spacing = defaults_.spacing,
          .length = defaults_.length};
}

bool RawReader::line_is_full() const {
  return !modes_.proportional && x_ > modes_.left_margin &&
         x_ + modes_.advance() > modes_.right_margin;
}

bool RawReader::is_before(std::size_t end) const {
  const int code = byte_at(job_, at_);
  return at_ < end || (at_ == end && code >= ' ' && code < 0x7F && line_is_full());
}

RawItem RawReader::next() {
  RawItem item{.bytes = job_.substr(at_, 1), .x = x_, .y = y_};
  if (starts_sequence(byte_at(job_, at_))) {
    read_sequence(item);
  } else {
    read_code(item);
  }
  if (item.kind != Kind::left_out) doubt_.follow(at_, item.bytes.size(), item.uses_paper);
  at_ += item.bytes.size();
  x_ = std::min(x_, farthest);
  return item;
}

void RawReader::read_sequence(RawItem& item) {
  const bool oki = defaults_.set == CommandSet::oki;
  const std::string_view rest = job_.substr(at_);
  const Sequence sequence = first_sequence(rest, oki ? Dialect::oki : Dialect::escp);
  item.bytes = rest.substr(0, sequence.size);
  if (sequence.size > rest.size()) {
    // The printer would take the next job for the rest of it.
    if (!doubt_.is_active()) item.kind = Kind::left_out;
    return;
  }
  const bool known = sequence.kind == Sequence::Kind::command;
  if (!known || !has_sure_size(item.bytes, defaults_.set) ||
      (modes_.script && has_name(item.bytes, "&")) ||
      (modes_.other_image_modes && has_name(item.bytes, "KLYZ"))) {
    doubt_.begin();
  }
  if (!known) return;
  if (item.bytes[0] != ascii_esc) return settings_.add(item.bytes);
  oki ? obey_oki(item) : obey_escp(item);
}

void RawReader::read_code(RawItem& item) {
  int code = byte_at(item.bytes, 0);
  const bool oki = defaults_.set == CommandSet::oki;
  if (!oki && code >= 0x80 && code < 0xA0) {
    // Where the job has not said what these are, the encoder makes them letters if the set can.
    const bool maybe_control = modes_.upper_controls.value_or(defaults_.set == CommandSet::ar);
    if (maybe_control && is_harmful_as_control(code)) doubt_.begin();
    if (modes_.upper_controls == true) code &= 0x7F;
  }
  // clang-format off
  switch (code) {
    case '\r':
      item.kind = Kind::carriage_return;
      item.uses_paper = std::exchange(pending_ink_, false);
      x_ = modes_.left_margin;
      return;
    case '\n': return new_line(item, modes_.spacing);
    case '\v': return vertical_tab(item);
    case '\f': return form_feed(item);
    case '\t': return oki ? void() : tab(item);
    case '\b': return move_to(item, x_ - modes_.advance());
    case ascii_can:
      item.kind = Kind::cancel;
      x_ = modes_.left_margin;
      return;
    case ascii_dc3: return read_deselect(item);
    case ascii_so: case ascii_dc4: modes_.wide_for_line = !oki && code == ascii_so; return;
    case ascii_si: case ascii_dc2:
      modes_.condensed = !oki && code == ascii_si;
      return settings_.add(item.bytes);
    default: break;
  }
  // clang-format on
  if (code >= ' ' && code != 0x7F) read_character(item, code);
}

void RawReader::read_character(RawItem& item, int code) {
  if (line_is_full()) {
    item.bytes = {};
    return new_line(item, modes_.spacing);
  }
  const bool white = code == ' ' && !modes_.underline && !modes_.downloaded && !modes_.proportional;
  item.kind = white ? Kind::move : Kind::character;
  if (!white) pending_ink_ = form_inked_ = true;
  x_ += modes_.advance();
}

/// The printer ignores all up to the next DC1, and without one it would ignore the job's rest.
void RawReader::read_deselect(RawItem& item) {
  if (defaults_.set == CommandSet::ar || doubt_.is_active()) return;
  if (last_select_ == std::string_view::npos || last_select_ < at_) {
    item.kind = Kind::left_out;
  } else {
    item.bytes = job_.substr(at_, job_.find(ascii_dc1, at_) + 1 - at_);
  }
}

void RawReader::obey_escp(RawItem& item) {
  const std::string_view command = item.bytes;
  if (has_name(command, "*KLYZ^.") || command.starts_with("\033(B")) return draw(item);
  if (move_by_escp(item) || has_name(command, "<\x19")) return;
  if (has_name(command, "\x0E")) {
    modes_.wide_for_line = true;
    return;
  }
  settings_.add(command);
  set_up_page(item);
  choose_lettering(command);
}

/// Returns false if the command is no move.
bool RawReader::move_by_escp(RawItem& item) {
  const std::string_view command = item.bytes;
  if (has_name(command, "Jj")) {
    const int distance = byte_at(command, 2) * units_per_inch / 180;
    feed(item, command[1] == 'J' ? distance : -distance);
  } else if (command.starts_with("\033(v") || command.starts_with("\033(V")) {
    const int distance = modes_.unit * static_cast<std::int16_t>(word_at(command, 5));
    feed(item, command[2] == 'v' ? distance : distance - y_);
  } else if (has_name(command, "$")) {
    move_to(item, modes_.left_margin + word_at(command, 2) * half_steps_per_inch / 60);
  } else if (has_name(command, "\\")) {
    const int step = half_steps_per_inch / (modes_.letter_quality ? 180 : 120);
    move_to(item, x_ + static_cast<std::int16_t>(word_at(command, 2)) * step);
  } else {
    return false;
  }
  return true;
}

void RawReader::set_up_page(RawItem& item) {
  const std::string_view command = item.bytes;
  const int n = byte_at(command, 2);
  // clang-format off
  switch (command[1]) {
    case '@':
      item.kind = Kind::reset;
      modes_ = first_modes();
      x_ = 0;
      break;
    case '2': modes_.spacing = units_per_inch / 6; break;
    case '0': modes_.spacing = units_per_inch / 8; break;
    case '3': modes_.spacing = n * units_per_inch / 180; break;
    case 'A': if (n <= 85) modes_.spacing = n * units_per_inch / 60; break;
    case '+': modes_.spacing = n; break;
    case 'C':
      if (n > 127) break;
      return set_length(item, n == 0 ? byte_at(command, 3) * units_per_inch : n * modes_.spacing);
    case 'N':
      item.kind = Kind::layout;
      if (n > 0 && n <= 127 && n * modes_.spacing < modes_.length) modes_.skip = n * modes_.spacing;
      break;
    case 'O': modes_.skip = 0; break;
    case 'l': return set_margins(item, n * modes_.cell(), modes_.right_margin);
    case 'Q': return set_margins(item, modes_.left_margin, n * modes_.cell());
    case 'X':
      if (defaults_.set != CommandSet::ar) break;
      return set_margins(item, n * modes_.cell(), byte_at(command, 3) * modes_.cell());
    case 'D': modes_.tab_stops = stops_in(command.substr(2), modes_.cell()); break;
    case 'B': modes_.vertical_stops = stops_in(command.substr(2), modes_.spacing); break;
    case '(':
      if (n == 'U') modes_.unit = std::clamp(byte_at(command, 5) / 10, 1, 6);
      if (n == 'C') set_length(item, modes_.unit * word_at(command, 5));
      if (n == '-') modes_.underline = modes_.underline || byte_at(command, 7) != 0;
      break;
    default: break;
  }
  // clang-format on
}

void RawReader::choose_lettering(std::string_view command) {
  const int n = byte_at(command, 2);
  const bool on = (n & 1) != 0;  // Both 1 and "1" are usual.
  const bool ar = defaults_.set == CommandSet::ar;
  // clang-format off
  switch (command[1]) {
    case 'P': modes_.cpi = 10; break;
    case 'M': modes_.cpi = 12; break;
    case 'g': modes_.cpi = 15; break;
    case ascii_si: modes_.condensed = !ar; break;
    case 'x': modes_.letter_quality = on; break;
    case 'p': modes_.proportional = on; break;
    case ' ': modes_.gap = n; break;
    case 'W': modes_.wide = on; modes_.wide_for_line = false; break;
    case '-': modes_.underline = on; break;
    case '%': modes_.downloaded = on; break;
    case 'S': case 'T': modes_.script = command[1] == 'S'; break;
    case '?': modes_.other_image_modes = true; break;
    case '6': if (!ar) modes_.upper_controls = false; break;
    case '7': case '=': modes_.upper_controls = true; break;
    case 't': if (n == 0 || n == '0') modes_.upper_controls = true; break;
    case '!':
      modes_.cpi = on ? 12 : 10;
      modes_.proportional = (n & 2) != 0;
      modes_.condensed = (n & 4) != 0;
      modes_.wide = (n & 32) != 0;
      modes_.underline = (n & 128) != 0;
      break;
    default: break;
  }
  // clang-format on
}

void RawReader::obey_oki(RawItem& item) {
  const std::string_view command = item.bytes;
  constexpr int column = half_steps_per_inch / 180;
  // clang-format off
  switch (has_name(command, "%") ? command[2] : 0) {
    case '1': case '2': return draw(item);
    case '3': return move_to(item, x_ + oki_count(command) * column);
    case '4': return move_to(item, x_ - oki_count(command) * column);
    case '6': return move_to(item, oki_count(command) * column);
    case '5': return feed(item, byte_at(command, 3) * units_per_inch / 120);
    case '9': modes_.spacing = oki_count(command) * units_per_inch / 120; break;
    default: break;
  }
  switch (command[1]) {
    case '6': case '8': modes_.spacing = units_per_inch / (command[1] - '0'); break;
    case 'N': case 'H': modes_.cpi = 10; break;
    case 'B': case 'E': modes_.cpi = 12; break;
    case 'U': case 'R': modes_.wide = command[1] == 'U'; break;
    case 'X': case 'Y': modes_.underline = command[1] == 'X'; break;
    case 'F': modes_.own_length = true; break;  // How long is not known.
    default: break;
  }
  // clang-format on
  settings_.add(command);
}

void RawReader::set_length(RawItem& item, int length) {
  if (length <= 0 || length > longest_form) return;
  item.kind = y_ == 0 ? Kind::layout : Kind::top_of_form;
  modes_.length = length;
  modes_.own_length = true;
  if (y_ != 0) form_inked_ = pending_ink_;
  y_ = modes_.skip = 0;
}

void RawReader::set_margins(RawItem& item, int left, int right) {
  item.kind = Kind::layout;
  if (left >= right || right > first_modes().right_margin) return;
  x_ = x_ == modes_.left_margin ? left : std::max(x_, left);
  modes_.left_margin = left;
  modes_.right_margin = right;
}

void RawReader::draw(RawItem& item) {
  item.kind = Kind::image;
  pending_ink_ = form_inked_ = true;
  if (const auto image = image_of(item.bytes, defaults_.set)) {
    x_ += image->count() * image->column_width;
  }
}

void RawReader::move_to(RawItem& item, int x) {
  item.kind = Kind::move;
  if (x >= modes_.left_margin && x <= modes_.right_margin) x_ = x;
}

void RawReader::tab(RawItem& item) {
  const int from = x_ - modes_.left_margin;
  int stop = from;
  if (!modes_.tab_stops) {
    const int width = 8 * first_modes().cell();
    stop = (from / width + 1) * width;
  } else if (const auto next = std::ranges::upper_bound(*modes_.tab_stops, from);
             next != modes_.tab_stops->end()) {
    stop = *next;
  }
  move_to(item, modes_.left_margin + stop);
}

void RawReader::vertical_tab(RawItem& item) {
  if (!modes_.vertical_stops) return new_line(item, modes_.spacing);
  const std::vector<int>& stops = *modes_.vertical_stops;
  if (stops.empty()) return new_line(item, 0);
  const auto next = std::ranges::upper_bound(stops, y_);
  if (next == stops.end() || *next >= modes_.length) return form_feed(item);
  new_line(item, *next - y_);
}

void RawReader::new_line(RawItem& item, int distance) {
  feed(item, distance);
  x_ = modes_.left_margin;
  modes_.wide_for_line = false;
}

void RawReader::feed(RawItem& item, int distance) {
  item.kind = Kind::feed;
  distance = std::max(distance, -y_);
  item.uses_paper = std::exchange(pending_ink_, false) || distance != 0;
  y_ += distance;
  if (distance <= 0 || y_ < modes_.length - modes_.skip) return;
  y_ = modes_.skip > 0 || !defaults_.continuous ? 0 : y_ % modes_.length;
  form_inked_ = false;
  item.ends_form = true;
}

void RawReader::form_feed(RawItem& item) {
  new_line(item, 0);
  item.kind = Kind::form_feed;
  item.uses_paper = item.ends_form = true;
  y_ = 0;
  form_inked_ = false;
}

}  // namespace ribbon::compuprint
