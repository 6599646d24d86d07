#include "drivers/compuprint/raw_job.h"

#include <algorithm>
#include <utility>

#include "core/printer_codes.h"

namespace ribbon::compuprint {
namespace {

int byte_at(std::string_view command, std::size_t index) {
  return index < command.size() ? static_cast<unsigned char>(command[index]) : 0;
}

bool has_name(std::string_view command, std::string_view names) {
  return command.size() > 1 && command[0] == ascii_esc &&
         names.find(command[1]) != std::string_view::npos;
}

/// The bytes of a command that must arrive as they are for the printer to know its length.
std::size_t name_size(std::string_view command, bool oki) {
  if (oki) return has_name(command, "%") ? 3 : 2;
  return has_name(command, "(") ? 5 : has_name(command, "*") ? 3 : 2;
}

void append_item(Stream& out, std::string_view bytes, bool oki) {
  if (bytes.size() == 1) return out.put(low_byte(bytes[0]));
  out.command({reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()},
              name_size(bytes, oki));
  if (!oki && has_name(bytes, "C")) out.set_filler(' ');
}

}  // namespace

RawJob::RawJob(ByteView bytes, CommandSet set, const Form& form, bool closing_form_feed)
    : data_(reinterpret_cast<const char*>(bytes.data()), bytes.size()),
      oki_(set == CommandSet::oki),
      continuous_(form.continuous),
      first_length_(form.length),
      closing_form_feed_(closing_form_feed),
      length_(form.length) {}

Stream RawJob::next_form() {
  Stream out = Stream::raw();
  bool inked = false;
  while (!done()) {
    const Item item = item_at(at_);
    append_item(out, item.bytes, oki_);
    inked = inked || item.effect == Effect::ink;
    if (!follow(item)) continue;
    out.mark_paper_use();
    if (!inked || y_ != 0 || form_inked_) continue;
    if (!rest_is_blank()) break;
    inked = false;
  }
  if (done() && closing_form_feed_ && (y_ != 0 || form_inked_)) {
    out.put(ascii_ff);
    out.mark_paper_use();
  }
  out.mark_done();
  return out;
}

void RawJob::skip_to(std::size_t position) {
  while (at_ < position && !done()) follow(item_at(at_));
}

void RawJob::restore_settings(Stream& out, bool mid_form) const {
  for (const std::string_view command : settings_) {
    const bool moves_top =
        oki_ ? has_name(command, "F") : has_name(command, "@C") || command.starts_with("\033(C");
    if (!mid_form || !moves_top) append_item(out, command, oki_);
  }
}

RawJob::Item RawJob::item_at(std::size_t offset) const {
  const std::string_view rest = data_.substr(offset);
  const std::string_view first = rest.substr(0, 1);
  const int code = byte_at(rest, 0);
  if (starts_sequence(code)) {
    const Sequence sequence = first_sequence(rest, oki_ ? Dialect::oki : Dialect::escp);
    const std::string_view command = rest.substr(0, sequence.size);
    if (sequence.kind != Sequence::Kind::command) return {command};
    if (code != ascii_esc) return {command, Effect::setting};
    return oki_ ? oki_item(command) : escp_item(command);
  }
  switch (code) {
    case '\r':
      return {first, Effect::line};
    case '\n':
    case '\v':
      return {first, Effect::feed, spacing_};
    case '\f':
      return {first, Effect::form_feed};
    case 0x0F:
    case 0x12:
      return {first, Effect::setting};
    default:
      return {first, code > ' ' && code != 0x7F ? Effect::ink : Effect::none};
  }
}

RawJob::Item RawJob::escp_item(std::string_view command) const {
  if (has_name(command, "*KLYZ^.") || command.starts_with("\033(B")) return {command, Effect::ink};
  if (has_name(command, "Jj")) {
    const int distance = byte_at(command, 2) * units_per_inch / 180;
    return {command, Effect::feed, command[1] == 'J' ? distance : -std::min(distance, y_)};
  }
  if (command.starts_with("\033(v") || command.starts_with("\033(V")) {
    const int distance =
        unit_ * static_cast<std::int16_t>(byte_at(command, 5) + 256 * byte_at(command, 6));
    return {command, Effect::feed, std::max(-y_, command[2] == 'v' ? distance : distance - y_)};
  }
  return {command, has_name(command, "$\\<\x0E\x19") ? Effect::none : Effect::setting};
}

RawJob::Item RawJob::oki_item(std::string_view command) {
  const int name = has_name(command, "%") ? byte_at(command, 2) : 0;
  if (name == '1' || name == '2') return {command, Effect::ink};
  if (name == '5') return {command, Effect::feed, byte_at(command, 3) * units_per_inch / 120};
  return {command, name == '3' || name == '4' || name == '6' ? Effect::none : Effect::setting};
}

bool RawJob::rest_is_blank() const {
  for (std::size_t offset = at_; offset < data_.size();) {
    const Item item = item_at(offset);
    if (item.effect == Effect::ink) return false;
    offset += item.bytes.size();
  }
  return true;
}

bool RawJob::follow(const Item& item) {
  at_ += item.bytes.size();
  switch (item.effect) {
    case Effect::none:
      return false;
    case Effect::setting:
      note_setting(item.bytes);
      set_up_paper(item.bytes);
      return false;
    case Effect::ink:
      pending_ink_ = form_inked_ = true;
      opening_ = false;
      return false;
    case Effect::line:
      return std::exchange(pending_ink_, false);
    case Effect::feed:
    case Effect::form_feed:
      break;
  }
  const bool printed = std::exchange(pending_ink_, false);
  y_ += item.distance;
  if (item.effect == Effect::form_feed || (continuous_ && y_ >= length_ - skip_)) {
    y_ = item.effect == Effect::form_feed || skip_ > 0 ? 0 : y_ % length_;
    form_inked_ = false;
  }
  y_ = std::min(y_, 1000 * units_per_inch);
  return printed || item.distance != 0 || item.effect == Effect::form_feed;
}

void RawJob::note_setting(std::string_view command) {
  constexpr std::size_t most_in_opening = 512;
  if (!oki_ && has_name(command, "@")) {
    settings_.clear();
    opening_ = true;
  }
  const std::string_view name = command.substr(0, has_name(command, oki_ ? "%" : "(") ? 3 : 2);
  if (opening_ && settings_.size() < most_in_opening) {
    opening_settings_ = settings_.size() + 1;
  } else if (name != "\033&") {  // Each of those defines other characters.
    const auto later = settings_.begin() + static_cast<std::ptrdiff_t>(opening_settings_);
    settings_.erase(std::remove_if(later, settings_.end(),
                                   [&](std::string_view old) { return old.starts_with(name); }),
                    settings_.end());
  }
  if (settings_.size() < 4 * most_in_opening) settings_.push_back(command);
}

void RawJob::set_up_paper(std::string_view command) {
  const int n = byte_at(command, 2);
  const auto set_length = [&](int length) {
    if (length <= 0) return;
    length_ = length;
    y_ = skip_ = 0;
  };
  if (command[0] != ascii_esc) return;
  if (oki_) {
    if (has_name(command, "68")) spacing_ = units_per_inch / (command[1] - '0');
    if (command.starts_with("\033%9")) {
      spacing_ = (256 * byte_at(command, 3) + byte_at(command, 4)) * units_per_inch / 120;
    }
    return;
  }
  // clang-format off
  switch (byte_at(command, 1)) {
    case '@': length_ = first_length_; skip_ = 0; unit_ = 1; [[fallthrough]];
    case '2': spacing_ = units_per_inch / 6; break;
    case '0': spacing_ = units_per_inch / 8; break;
    case '3': spacing_ = n * units_per_inch / 180; break;
    case 'A': spacing_ = n * units_per_inch / 60; break;
    case '+': spacing_ = n; break;
    case 'C': set_length(n == 0 ? byte_at(command, 3) * units_per_inch : n * spacing_); break;
    case 'N': skip_ = n * spacing_ < length_ ? n * spacing_ : skip_; break;
    case 'O': skip_ = 0; break;
    case '(':
      if (n == 'U') unit_ = std::max(1, byte_at(command, 5) / 10);
      if (n == 'C') set_length(unit_ * (byte_at(command, 5) + 256 * byte_at(command, 6)));
      break;
    default: break;
  }
  // clang-format on
}

}  // namespace ribbon::compuprint
