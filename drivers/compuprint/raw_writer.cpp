#include "drivers/compuprint/raw_writer.h"

#include <algorithm>
#include <utility>

#include "core/error.h"
#include "drivers/compuprint/raw_syntax.h"

namespace ribbon::compuprint {

void RawWriter::copy(std::size_t end) {
  while (reader_.is_before(end)) {
    const bool at_top = !reader_.form_is_open();
    const bool place_known = !reader_.doubt().has_lost_place();
    const RawItem item = reader_.next();
    if (at_top && place_known && (item.uses_paper || reader_.form_is_open())) set_length();
    if (item.kind == Kind::form_feed && length_by_feeds() > 0 && place_known) {
      out_.put(ascii_cr);
      end_form(item.y);
      continue;
    }
    pass_on(item);
    if (item.uses_paper) out_.mark_paper_use();
  }
}

void RawWriter::pass_on(const RawItem& item) {
  if (item.kind == Kind::left_out) return;
  if (item.kind == Kind::reset) length_set_ = upper_letters_ = false;
  const int code = byte_at(item.bytes, 0);
  const bool at_risk = laying_out_ ? code >= 0x80 && code < 0xA0 : is_harmful_as_control(code);
  const bool between_commands = reader_.doubt().owed_after(reader_.position() - 1) == 0;
  if (item.kind == Kind::character && at_risk && between_commands &&
      !reader_.modes().upper_controls && !std::exchange(upper_letters_, true)) {
    language_.make_upper_codes_letters(out_);
  }
  append_raw(out_, item.bytes, set_);
}

/// Otherwise it is the panel's, or one that the job has told the printer.
bool RawWriter::length_is_ours() const {
  const bool own = reader_.modes().own_length;
  if (set_ == CommandSet::oki && own) return false;
  return form_.continuous && (laying_out_ || (form_.is_named && !own));
}

int RawWriter::length_by_feeds() const {
  return length_is_ours() && (!length_set_ || set_ == CommandSet::oki) ? reader_.modes().length : 0;
}

/// Only at a top of form, since the command makes one.
void RawWriter::set_length() {
  if (!length_is_ours() || std::exchange(length_set_, true)) return;
  const RawReader::Modes& modes = reader_.modes();
  language_.set_length_for_raw_job(out_, modes.length, laying_out_ ? 0 : modes.skip, modes.spacing);
}

void RawWriter::end_form(int y) {
  if (const int length = length_by_feeds(); length > y) {
    language_.feed_raw_job(out_, length - y, reader_.modes().spacing);
    if (set_ == CommandSet::oki) language_.reset(out_);
    return;
  }
  out_.put(ascii_ff);
  out_.mark_paper_use();
}

int RawWriter::lay_out(std::size_t end, Offset offset, int paper_y, bool ends_job) {
  laying_out_ = true;
  // Paper that stands in mid-form has been moved by the offset already.
  offset_ = {offset.x, paper_y > 0 ? 0 : offset.y};
  paper_y_ = paper_y;
  // A move of four bytes can become a line of white columns.
  const std::size_t largest_form = 2 * (end - reader_.position()) + 4 * mebibyte;
  while (reader_.is_before(end)) {
    if (out_.bytes().size() > largest_form) {
      throw DocumentError("A form of this raw job is too intricate to move: set the offsets to 0.");
    }
    const bool was_wide_for_line = reader_.modes().wide_for_line;
    const RawItem item = reader_.next();
    place(item);
    if (was_wide_for_line && !reader_.modes().wide_for_line && set_ != CommandSet::oki) {
      out_.put(ascii_dc4);
    }
  }
  return_head();
  if (reader_.form_is_open() && (ends_job || paper_y_ > 0)) {
    move_paper(std::clamp(reader_.y() + offset_.y, paper_y_,
                          std::max(paper_y_, reader_.modes().length - head_height)));
  }
  return paper_y_;
}

void RawWriter::place(const RawItem& item) {
  switch (item.kind) {
    case Kind::layout:
      if (item.bytes[1] == 'C' || item.bytes[1] == '(') length_set_ = false;
      return;
    case Kind::top_of_form:
      move_paper(std::max(item.y, paper_y_));
      paper_y_ = 0;
      length_set_ = false;
      return;
    case Kind::move:
      if (head_is_estimated_ && (item.bytes == "\t" || has_name(item.bytes, "$"))) return_head();
      return;
    case Kind::reset:
    case Kind::cancel:
      head_x_ = 0;
      return pass_on(item);
    case Kind::carriage_return:
    case Kind::feed:
    case Kind::form_feed:
      return_head();
      if (!item.ends_form) return;
      if (paper_y_ == 0) set_length();
      return end_form(std::exchange(paper_y_, 0));
    case Kind::image:
      if (const auto image = image_of(item.bytes, set_)) return place_image(item, *image);
      [[fallthrough]];
    case Kind::character:
      move_paper(item.y + offset_.y);
      move_head(item.x + 2 * offset_.x);
      head_x_ += reader_.x() - item.x;
      head_is_estimated_ = head_is_estimated_ || reader_.modes().proportional;
      line_begun_ = true;
      return pass_on(item);
    case Kind::other:
    case Kind::left_out:
      return pass_on(item);
  }
}

/// Its white columns are dropped, so that it can move left, and right as far as its dots allow.
void RawWriter::place_image(const RawItem& item, RawImage image) {
  const int left = item.x + image.trim();
  const int room = std::max(0, reader_.modes().right_margin - left);
  const int count = std::min(image.count(), (room + image.column_width - 1) / image.column_width);
  if (count == 0) return;
  move_paper(item.y + offset_.y);
  move_head(left + 2 * offset_.x);
  const ByteView columns(reinterpret_cast<const std::uint8_t*>(image.columns.data()),
                         count * image.bytes_per_column);
  if (set_ == CommandSet::oki) {
    out_.escape(item.bytes.substr(1, 2), {high_byte(count), low_byte(count)}, columns);
  } else {
    out_.escape(std::string{'*', static_cast<char>(image.mode)},
                {low_byte(count), high_byte(count)}, columns);
  }
  head_x_ += count * image.column_width;
  line_begun_ = true;
}

void RawWriter::move_head(int x) {
  constexpr int column = half_steps_per_inch / 180;
  const RawReader::Modes& modes = reader_.modes();
  if (x <= head_x_ - column) return_head();
  const bool spaces_are_white = !modes.underline && !modes.downloaded && !modes.proportional;
  for (; spaces_are_white && head_x_ + modes.advance() <= x; head_x_ += modes.advance()) {
    out_.put(' ');
  }
  const auto skip_columns = [&](int dpi) {
    const int count = (x - head_x_) / (half_steps_per_inch / dpi);
    if (count <= 0) return;
    language_.image(out_, Bytes(static_cast<std::size_t>(count) * bytes_per_column), dpi);
    head_x_ += count * half_steps_per_inch / dpi;
  };
  skip_columns(180);
  if (set_ != CommandSet::oki) skip_columns(360);
}

void RawWriter::move_paper(int y) {
  if (paper_y_ == 0) set_length();
  y = std::max(0, y - y % language_.feed_step());
  if (y == paper_y_) return;
  return_head();
  language_.feed_raw_job(out_, y - paper_y_, reader_.modes().spacing);
  paper_y_ = y;
}

void RawWriter::return_head() {
  head_is_estimated_ = false;
  if (std::exchange(head_x_, 0) == 0 && !line_begun_) return;
  line_begun_ = false;
  out_.put(ascii_cr);
  out_.mark_paper_use();
}

}  // namespace ribbon::compuprint
