#include "document/missing_fonts.h"

#include <fmt/format.h>
#include <ft2build.h>
#include FT_FREETYPE_H

#include <algorithm>

#include "document/font_files.h"

namespace ribbon::document {
namespace {

bool leaves_no_mark(char32_t c) {
  return c <= ' ' || (c >= 0x7F && c <= 0xA0) || (c >= 0x2000 && c <= 0x200F) || c == 0x3000;
}

}  // namespace

MissingFonts::MissingFonts() {
  FT_Library library = nullptr;
  if (FT_Init_FreeType(&library) != 0) throw std::bad_alloc();
  library_.reset(library, FT_Done_FreeType);
}

void MissingFonts::check(const std::string& name, const std::string& substitute, int face,
                         char32_t character) {
  if (leaves_no_mark(character)) return;
  const auto [entry, is_new] = faces_.try_emplace({substitute, face});
  if (FT_Face opened = nullptr;
      is_new && FT_New_Face(library_.get(), substitute.c_str(), face, &opened) == 0) {
    entry->second.reset(opened, FT_Done_Face);
  }
  if (entry->second && FT_Get_Char_Index(entry->second.get(), character) != 0) return;
  add_unreadable(name);
  packages_.insert(font_package_for(character));
}

void MissingFonts::add_unreadable(const std::string& name) {
  if (!first_name_.empty()) return;
  first_name_ = name.empty() ? "without a name" : name.substr(0, 60);
  std::replace_if(
      first_name_.begin(), first_name_.end(), [](unsigned char c) { return c < ' ' || c > '~'; },
      '?');
}

std::string MissingFonts::note() const {
  if (first_name_.empty() && packages_.empty()) return {};
  std::string names;
  for (const std::string& package : packages_) names += (names.empty() ? "" : " and ") + package;
  return fmt::format(
      "Some characters did not print, for want of {}. {} the PDF file with its fonts embedded.",
      first_name_.empty() ? "a font" : "the font " + first_name_,
      names.empty() ? "Save" : fmt::format("Install {}, or save", names));
}

}  // namespace ribbon::document
