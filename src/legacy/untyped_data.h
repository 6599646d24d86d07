#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "core/bytes.h"
#include "core/model.h"

// What can be told of a document that comes with neither a name nor a format, from its first bytes.
namespace ribbon::legacy {

inline constexpr std::size_t head_size = 4096;

inline ByteView bytes_of(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

/// Up to head_size bytes.
std::string head_of(const std::filesystem::path& file);

/// A picture, a PDF or a raster, in which a form feed is a byte like any other.
bool is_page_format(std::string_view head);

/// The format to submit it with. As text, a lone form feed would be an empty form, and left out.
std::string_view label_for(std::string_view head, const Model& model);

/// False for what a program may send after its last form, such as a reset. Empty lines count only
/// in a `raw` job, since text would make no form of them.
bool uses_paper(std::string_view data, const Model& model, bool raw);

/// The first line that has print on it, in UTF-8, without printer commands and shortened to fit a
/// job's name. Empty if it has none. `options` are the job's, for `text-encoding`.
std::string first_line(std::string_view head, const Model& model, const Options& options);

/// Text in UTF-8, or else in the code page that fits it best, as UTF-8.
std::string guessed_utf8(std::string_view text);

}  // namespace ribbon::legacy
