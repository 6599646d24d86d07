#include "document/text.h"

#include <fmt/core.h>

#include "core/error.h"
#include "document/encoding.h"
#include "document/input_file.h"

namespace ribbon::document {

std::u32string read_text(const std::filesystem::path& path) {
  constexpr std::uint64_t max_mebibytes = 16;
  constexpr char32_t byte_order_mark = 0xFEFF;
  constexpr char32_t ctrl_z = 0x1A;
  constexpr std::u32string_view line_endings = U"\r\x85\u2028\u2029";

  const InputFile file(path);
  if (file.size() > max_mebibytes << 20) {
    throw DocumentError(
        fmt::format("The text file is larger than {} MiB. Send it in parts.", max_mebibytes));
  }
  const Bytes bytes = file.read(0, static_cast<std::size_t>(file.size()));
  if (bytes.size() != file.size()) throw DocumentError("The text file cannot be read to its end.");
  std::u32string text = decode(bytes, detect_encoding(bytes));

  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char32_t c = text[i];
    // Files that were joined have marks in the middle too.
    if (c == byte_order_mark) continue;
    // CR CR LF is CR LF that went through a DOS text stream once more.
    const std::u32string_view rest = std::u32string_view(text).substr(i);
    if (rest.starts_with(U"\r\n") || rest.starts_with(U"\r\r\n")) continue;
    text[kept++] = line_endings.find(c) == std::u32string_view::npos ? c : U'\n';
  }
  while (kept > 0 && text[kept - 1] == ctrl_z) --kept;
  text.resize(kept);
  return text;
}

}  // namespace ribbon::document
