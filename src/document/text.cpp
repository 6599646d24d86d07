#include "document/text.h"

#include <fmt/format.h>

#include "core/charset.h"
#include "core/error.h"
#include "core/pjl.h"
#include "document/code_page.h"
#include "document/coded_text.h"
#include "document/decoding.h"
#include "document/encoding.h"
#include "document/input_file.h"
#include "document/size_limits.h"

namespace ribbon::document {
namespace {

Bytes whole_text_file(const std::filesystem::path& path) {
  const InputFile file(path);
  if (file.size() > largest_text_file) {
    throw DocumentError(fmt::format("The text file is larger than {} MiB. Send it in parts.",
                                    largest_text_file / mebibyte));
  }
  Bytes bytes = file.read(0, static_cast<std::size_t>(file.size()));
  if (bytes.size() != file.size()) throw DocumentError("The text file cannot be read to its end.");
  return bytes;
}

ByteView bytes_in(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

/// Clients put these labels on anything, so the content has the last word.
bool is_default_label(std::string_view encoding) {
  std::string name;
  for (const unsigned char c : encoding) {
    if (std::isalnum(c) != 0) name += static_cast<char>(std::tolower(c));
  }
  return name.empty() || name == "utf8" || name == "usascii" || name == "ascii";
}

class TextReader {
 public:
  TextReader(std::string_view data, Dialect spoken)
      : data_(data), dialect_(dialect_of(data, spoken)) {}

  Text read(std::string_view encoding) {
    const ByteView bytes = bytes_in(data_);
    if (!is_default_label(encoding) && !marked_encoding(bytes)) {
      read_named(encoding);
    } else if (const Encoding found = detect_encoding(bytes);
               is_wide(found) || is_valid_utf8(bytes)) {
      take_decoded(decode(bytes, is_wide(found) ? found : Encoding::utf8));
    } else {
      read_by_content(found == Encoding::utf8 && marked_encoding(bytes));
    }
    if (!words_.empty() && !reads_as_text(words_) && !is_mostly_readable()) {
      throw DocumentError(
          "The document is not text. If it is a printer job, print it raw; if it is text in an "
          "unusual encoding, set text-encoding.");
    }
    if (words_.find(U'\uFFFD') != std::u32string::npos && text_.note.empty()) {
      note("Some bytes are not valid in the text's encoding: check text-encoding.");
    }
    if (!has_line_feed_) end_lines_at_returns();
    return std::move(text_);
  }

 private:
  void read_named(std::string_view encoding) {
    Charset charset(encoding);
    if (!charset.leaves_escapes_alone()) return take_decoded(charset.decode(data_));
    take(data_, [&](std::string_view part) { return charset.decode(part); });
  }

  /// The bytes of commands must not sway the guess.
  void read_by_content(bool marked_utf8) {
    std::string plain;
    split_at_codes(
        data_, dialect_, [&](std::string_view part) { plain += part; }, [](auto, auto) {});
    if (marked_utf8 || is_mostly_utf8(bytes_in(plain))) {
      return take(data_,
                  [](std::string_view part) { return decode(bytes_in(part), Encoding::utf8); });
    }
    const CodePageGuess guess = guess_code_page(plain);
    if (guess.doubtful) {
      note(fmt::format("Read the text as {}; if letters or signs are wrong, set text-encoding.",
                       guess.name));
    }
    read_named(guess.name);
  }

  void take_decoded(std::u32string_view characters) {
    take(characters, [](std::u32string_view part) { return part; });
  }

  template <typename Char, typename Decode>
  void take(std::basic_string_view<Char> data, const Decode& decoded) {
    const auto rest = split_at_codes(
        data, dialect_, [&](auto part) { add_words(decoded(part)); },
        [&](auto sequence, const Sequence&) {
          std::u32string command;
          for (const std::make_unsigned_t<Char> code : sequence) command += code;
          text_.characters += dialect_ == Dialect::oki ? oki_as_escp(command) : command;
        });
    if (std::any_of(rest.begin(), rest.end(), [](Char c) { return c > ' ' && c <= '~'; })) {
      note("Left out what follows the Ctrl-Z that ends the file.");
    }
  }

  void add_words(std::u32string_view words) {
    constexpr char32_t byte_order_mark = 0xFEFF;
    constexpr std::size_t sample = std::size_t{1} << 20;
    words_ += words.substr(0, sample - words_.size());
    for (; !words.empty(); words.remove_prefix(1)) {
      const char32_t c = words.front();
      // Files that were joined have marks in the middle too. CR CR LF is CR LF that went through a
      // DOS text stream once more.
      if (c == byte_order_mark || words.starts_with(U"\r\n") || words.starts_with(U"\r\r\n")) {
        continue;
      }
      const bool ends_line = c == '\n' || c == 0x85 || c == 0x2028 || c == 0x2029;
      has_line_feed_ = has_line_feed_ || c == '\n';
      text_.characters += ends_line ? U'\n' : c;
    }
  }

  /// Damaged Unicode has many replacement characters, and is still better printed than refused.
  [[nodiscard]] bool is_mostly_readable() const {
    std::u32string sound = words_;
    return std::erase(sound, U'\uFFFD') * 2 < words_.size() && reads_as_text(sound);
  }

  void end_lines_at_returns() {
    std::u32string& all = text_.characters;
    split_at_codes(
        std::u32string_view(all), Dialect::escp,
        [&](std::u32string_view part) {
          const auto first = all.begin() + (part.data() - all.data());
          std::replace(first, first + std::ssize(part), U'\r', U'\n');
        },
        [](auto, auto) {});
  }

  void note(std::string_view sentence) {
    if (!text_.note.empty()) text_.note += ' ';
    text_.note += sentence;
  }

  std::string_view data_;
  Dialect dialect_;
  Text text_;
  std::u32string words_;  ///< The start of the text, without its commands.
  bool has_line_feed_ = false;
};

}  // namespace

Text read_text(const std::filesystem::path& path, std::string_view encoding, Dialect spoken) {
  const std::string data = without_pjl(as_text(whole_text_file(path)));
  return TextReader(data, spoken).read(encoding);
}

}  // namespace ribbon::document
