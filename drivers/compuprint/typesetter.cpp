#include "drivers/compuprint/typesetter.h"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <map>

#include "core/error.h"

namespace ribbon::compuprint {
namespace {

constexpr char32_t dos_end_of_file = 0x1A;

std::string as_utf8(std::u32string_view text) {
  std::string result;
  for (const char32_t character : text) {
    std::array<utf8proc_uint8_t, 4> bytes{};
    const auto size = utf8proc_encode_char(static_cast<utf8proc_int32_t>(character), bytes.data());
    result.append(bytes.begin(), bytes.begin() + size);
  }
  return result;
}

/// Joins letters and their combining marks, as macOS and some editors store them apart.
std::u32string composed(std::u32string_view text) {
  std::vector<utf8proc_int32_t> points;
  points.reserve(text.size());
  for (const char32_t character : text) {
    const auto point = static_cast<utf8proc_int32_t>(character);
    points.push_back(utf8proc_codepoint_valid(point) ? point : 0xFFFD);
  }
  const auto size =
      utf8proc_normalize_utf32(points.data(), static_cast<utf8proc_ssize_t>(points.size()),
                               static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | UTF8PROC_STABLE));
  return {points.begin(), points.begin() + size};
}

/// Keeps only the ESC of a terminal's colour codes, whose digits would otherwise print.
std::u32string without_colours(std::u32string_view text) {
  std::u32string result;
  while (!text.empty()) {
    result += text.front();
    const std::size_t end =
        text.starts_with(U"\033[") ? text.find_first_not_of(U"0123456789;", 2) : 0;
    text.remove_prefix(end < text.size() && text[end] == U'm' ? end + 1 : 1);
  }
  return result;
}

/// Respells lines in the printer's characters, and keeps account of what it changed.
class Speller {
 public:
  explicit Speller(const TextLayout& layout) : layout_(layout) {}

  std::u32string spell(std::u32string_view line) {
    std::u32string result;
    for (const char32_t character : composed(without_colours(line))) {
      if (layout_.repertoire.has(character)) {
        result += character;
      } else if (character == U'\t') {
        result.append(layout_.tab_width - result.size() % layout_.tab_width, U' ');
      } else {
        result += substitute(character);
      }
    }
    return result;
  }

  void explain(std::vector<std::string>& notes) const {
    constexpr std::size_t most_named = 6;
    if (!replaced_.empty()) {
      std::string note = "Replaced what the printer lacks";
      std::size_t named = 0;
      for (const auto& [character, spelling] : replaced_) {
        if (named == most_named) break;
        note += fmt::format("{} {} as {}", named++ == 0 ? ":" : ",", as_utf8({&character, 1}),
                            as_utf8(spelling));
      }
      if (replaced_.size() > named) note += fmt::format(" and {} more", replaced_.size() - named);
      notes.push_back(note + ".");
    }
    if (dropped_marks_) notes.emplace_back("Left out accents that the printer lacks.");
    if (dropped_controls_) {
      notes.emplace_back("Left out control codes; to send printer commands, print the file raw.");
    }
  }

 private:
  std::u32string substitute(char32_t character) {
    switch (utf8proc_category(static_cast<utf8proc_int32_t>(character))) {
      case UTF8PROC_CATEGORY_ZS:
        return U" ";
      case UTF8PROC_CATEGORY_CF:  // Joiners, direction marks and soft hyphens are invisible anyway.
        return {};
      case UTF8PROC_CATEGORY_CC:
        dropped_controls_ = dropped_controls_ || character != dos_end_of_file;
        return {};
      case UTF8PROC_CATEGORY_MN:
      case UTF8PROC_CATEGORY_ME:
        dropped_marks_ = true;
        return {};
      default:
        const auto [entry, is_new] = replaced_.try_emplace(character);
        if (is_new) entry->second = layout_.repertoire.transliterate(character);
        return entry->second;
    }
  }

  const TextLayout& layout_;
  std::map<char32_t, std::u32string> replaced_;
  bool dropped_marks_ = false;
  bool dropped_controls_ = false;
};

std::u32string_view without_trailing_spaces(std::u32string_view line) {
  return line.substr(0, line.find_last_not_of(U' ') + 1);
}

/// Fills forms with lines.
class Paginator {
 public:
  explicit Paginator(const TextLayout& layout) : layout_(layout) {}

  void add(std::u32string_view line) {
    const auto columns = static_cast<std::size_t>(layout_.columns);
    line = without_trailing_spaces(line);
    if (layout_.wrap == Wrap::none && line.size() > columns) {
      ++cut_lines_;
      line = line.substr(0, columns);
    }
    while (line.size() > columns) {
      const std::size_t space = line.rfind(U' ', columns);
      const bool between_words = layout_.wrap == Wrap::word && space != std::u32string_view::npos &&
                                 line.substr(0, space).find_first_not_of(U' ') < space;
      place(line.substr(0, between_words ? space : columns));
      line.remove_prefix(between_words ? line.find_first_not_of(U' ', space) : columns);
    }
    place(line);
  }

  void end_form() {
    while (!page_.lines.empty() && page_.lines.back().empty()) page_.lines.pop_back();
    if (!page_.lines.empty()) pages_.push_back(std::move(page_));
    page_ = {};
  }

  void explain(std::vector<std::string>& notes) const {
    if (cut_lines_ > 0) {
      notes.push_back(fmt::format("Cut {} long {} at column {}.", cut_lines_,
                                  cut_lines_ == 1 ? "line" : "lines", layout_.columns));
    }
    if (std::any_of(pages_.begin(), pages_.end(), [&](const TextPage& page) {
          const TextOrigin origin = origin_of(page, layout_);
          return origin.left != layout_.left || origin.top != layout_.top;
        })) {
      notes.emplace_back("Moved the text less than the offset asks, to keep it on the form.");
    }
  }

  std::vector<TextPage> take_pages() { return std::move(pages_); }

 private:
  void place(std::u32string_view line) {
    // Reports are padded with empty lines to the form's full count. Those need no printable room,
    // and must not spill onto the next form.
    line = without_trailing_spaces(line);
    const int room = line.empty() ? layout_.lines : layout_.printable_lines;
    if (static_cast<int>(page_.lines.size()) >= room) end_form();
    page_.lines.emplace_back(line);
  }

  const TextLayout& layout_;
  std::vector<TextPage> pages_;
  TextPage page_;
  int cut_lines_ = 0;
};

}  // namespace

TypesetText typeset_text(std::u32string_view text, const TextLayout& layout) {
  Speller speller(layout);
  Paginator paginator(layout);
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(U"\n\f\v\x85\u2028\u2029"), text.size());
    paginator.add(speller.spell(text.substr(0, end)));
    if (text.substr(end).starts_with(U'\f')) paginator.end_form();
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  paginator.end_form();

  std::vector<std::string> notes;
  speller.explain(notes);
  paginator.explain(notes);
  TypesetText result{paginator.take_pages(), {}};
  if (result.pages.empty()) throw DocumentError("The text is blank, so there is nothing to print.");
  for (const std::string& note : notes) result.note += (result.note.empty() ? "" : " ") + note;
  return result;
}

}  // namespace ribbon::compuprint
