#include "legacy/untyped_data.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>

#include "core/charset.h"
#include "core/pjl.h"
#include "document/code_page.h"
#include "document/coded_text.h"
#include "document/decoding.h"
#include "document/encoding.h"
#include "document/format.h"
#include "document/input_file.h"
#include "print/formats.h"

namespace ribbon::legacy {
namespace {

std::string encoded_as_utf8(std::u32string_view text) {
  std::string encoded;
  for (const char32_t character : text) {
    std::array<utf8proc_uint8_t, 4> bytes{};
    const auto size = utf8proc_encode_char(static_cast<utf8proc_int32_t>(character), bytes.data());
    encoded.append(bytes.begin(), bytes.begin() + size);
  }
  return encoded;
}

std::u32string decoded_by_content(std::string_view text) {
  const ByteView bytes = bytes_of(text);
  if (document::is_valid_utf8(bytes) || document::is_mostly_utf8(bytes)) {
    return document::decode(bytes, document::Encoding::utf8);
  }
  return Charset(document::guess_code_page(text).name).decode(text);
}

/// A command that moves the head may be all that stands between two words.
template <typename Char>
std::basic_string<Char> without_commands(std::basic_string_view<Char> data, Dialect dialect) {
  std::basic_string<Char> text;
  document::split_at_codes(
      data, dialect, [&](auto part) { text += part; },
      [&](auto command, const Sequence&) {
        if (command.size() > 1 && (command[1] == '$' || command[1] == '\\')) text += ' ';
      });
  return text;
}

std::string_view after_pjl(std::string_view data) { return data.substr(pjl_size(data)); }

std::u32string readable_text(std::string_view head, const Model& model, const Options& options) {
  const Dialect dialect = document::dialect_of(head, print::dialect_for(model));
  if (const auto found = document::detect_encoding(bytes_of(head)); document::is_wide(found)) {
    return without_commands<char32_t>(document::decode(bytes_of(head), found), dialect);
  }
  const std::string encoding = print::named_encoding(print::automatic_format, options);
  if (encoding.empty()) return decoded_by_content(without_commands(head, dialect));
  Charset charset(encoding);
  return charset.leaves_escapes_alone() ? charset.decode(without_commands(head, dialect))
                                        : without_commands<char32_t>(charset.decode(head), dialect);
}

bool is_letter_or_digit(char32_t character) {
  const auto category = utf8proc_category(static_cast<utf8proc_int32_t>(character));
  return (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO) ||
         category == UTF8PROC_CATEGORY_ND;
}

}  // namespace

std::string head_of(const std::filesystem::path& file) {
  return std::string(document::as_text(document::InputFile(file).read(0, head_size)));
}

bool is_page_format(std::string_view head) {
  const document::Format format = document::sniff(bytes_of(head));
  return format != document::Format::unknown && format != document::Format::text;
}

std::string_view label_for(std::string_view head, const Model& model) {
  const bool only_feeds = head.size() < head_size && head.find('\f') != head.npos &&
                          head.find_first_not_of("\f\r\n") == head.npos;
  return only_feeds && model.prints_raw ? print::raw_format : print::automatic_format;
}

bool uses_paper(std::string_view data, const Model& model, bool raw) {
  constexpr std::size_t longest_setting = 5;  // A longer command may be an image or a bar code.
  bool uses = false;
  const std::string_view after_ctrl_z = document::split_at_codes(
      after_pjl(data), print::dialect_for(model),
      [&](std::string_view text) {
        uses = uses || std::ranges::any_of(text, [&](unsigned char code) {
                 return code > ' ' || code == '\f' || (raw && (code == '\n' || code == '\v'));
               });
      },
      [&](std::string_view command, const Sequence& sequence) {
        uses = uses || sequence.size > std::min(command.size(), longest_setting) ||
               command.starts_with("\033J") || command.starts_with("\033%5");
      });
  return uses || !after_ctrl_z.empty();
}

std::string first_line(std::string_view head, const Model& model, const Options& options) {
  constexpr std::size_t most_characters = 60;
  constexpr std::u32string_view line_ends = U"\n\r\f\v\x85";
  head = after_pjl(head);
  if (is_page_format(head)) return {};
  std::u32string line;
  bool has_words = false;  // A rule or the top of a box would name every job alike.
  for (const char32_t character : readable_text(head, model, options)) {
    if (line_ends.find(character) != line_ends.npos) {
      if (has_words) break;
      line.clear();
    } else if (character == ' ' || character == '\t') {
      if (!line.empty() && line.back() != ' ') line += ' ';
    } else if (character > ' ' && character != 0xFEFF) {
      has_words = has_words || is_letter_or_digit(character);
      line += character;
    }
  }
  line.resize(has_words ? std::min(line.size(), most_characters) : 0);
  if (line.ends_with(U' ')) line.pop_back();
  return encoded_as_utf8(line);
}

std::string guessed_utf8(std::string_view text) {
  return encoded_as_utf8(decoded_by_content(text));
}

}  // namespace ribbon::legacy
