#include "document/lettering.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <fontconfig/fontconfig.h>
#include <raqm.h>
#include <utf8proc.h>
#include FT_OUTLINE_H

#include <algorithm>
#include <map>
#include <new>
#include <set>
#include <span>
#include <vector>

#include "core/error.h"
#include "core/handle.h"
#include "document/font_files.h"

namespace ribbon::document {
namespace {

/// The size at which a line is shaped. Its outlines are then scaled, so nothing is hinted.
constexpr int shaping_em = 256;
constexpr FT_Int32 unhinted = FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP;

std::u32string composed_characters(std::string_view text) {
  const std::string terminated(text);
  const Handle<utf8proc_uint8_t, free> composed(
      utf8proc_NFC(reinterpret_cast<const utf8proc_uint8_t*>(terminated.c_str())));
  if (!composed) throw OptionError("The caption is not valid UTF-8.");
  std::u32string characters;
  for (const utf8proc_uint8_t* at = composed.get(); *at != 0;) {
    utf8proc_int32_t character = 0;
    at += utf8proc_iterate(at, -1, &character);
    characters += static_cast<char32_t>(character);
  }
  return characters;
}

utf8proc_category_t category_of(char32_t character) {
  return utf8proc_category(static_cast<utf8proc_int32_t>(character));
}

/// Joiners, marks of direction and variation selectors guide the shaping, and need no glyph.
bool is_invisible(char32_t character) {
  return category_of(character) == UTF8PROC_CATEGORY_CF ||
         (character >= 0xFE00 && character <= 0xFE0F);
}

bool is_combining(char32_t character) {
  const utf8proc_category_t category = category_of(character);
  return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_MC ||
         category == UTF8PROC_CATEGORY_ME;
}

/// The installed fonts that have outlines, in Fontconfig's order for sans-serif text.
class InstalledFonts {
 public:
  InstalledFonts() {
    FT_Library library = nullptr;
    if (FT_Init_FreeType(&library) != 0) throw std::bad_alloc();
    library_.reset(library);
    const Handle<FcPattern, FcPatternDestroy> wanted(
        FcNameParse(reinterpret_cast<const FcChar8*>("sans-serif")));
    FcConfigSubstitute(nullptr, wanted.get(), FcMatchPattern);
    FcDefaultSubstitute(wanted.get());
    FcResult result{};
    sorted_.reset(FcFontSort(nullptr, wanted.get(), FcFalse, nullptr, &result));
  }

  /// The best font that has the character, or null.
  FT_Face face_for(char32_t character) {
    for (int index = 0; sorted_ && index < sorted_->nfont; ++index) {
      FcCharSet* characters = nullptr;
      FcBool in_color = FcFalse;
      FcPatternGetBool(sorted_->fonts[index], FC_COLOR, 0, &in_color);
      if (in_color == FcFalse &&
          FcPatternGetCharSet(sorted_->fonts[index], FC_CHARSET, 0, &characters) == FcResultMatch &&
          FcCharSetHasChar(characters, character) != FcFalse) {
        if (FT_Face face = open_face(index)) return face;
      }
    }
    return nullptr;
  }

 private:
  FT_Face open_face(int index) {
    const auto [entry, is_new] = faces_.try_emplace(index);
    if (!is_new) return entry->second;
    FcChar8* file = nullptr;
    int within_file = 0;
    FcPatternGetInteger(sorted_->fonts[index], FC_INDEX, 0, &within_file);
    FT_Face face = nullptr;
    if (FcPatternGetString(sorted_->fonts[index], FC_FILE, 0, &file) == FcResultMatch &&
        FT_New_Face(library_.get(), reinterpret_cast<char*>(file), within_file, &face) == 0 &&
        FT_IS_SCALABLE(face) && FT_Set_Pixel_Sizes(face, 0, shaping_em) == 0) {
      entry->second = face;
    }
    return entry->second;
  }

  Handle<FT_LibraryRec_, FT_Done_FreeType> library_;  ///< It owns the faces.
  Handle<FcFontSet, FcFontSetDestroy> sorted_;
  std::map<int, FT_Face> faces_;
};

/// The characters that can be printed, each with its font.
struct FacedText {
  std::vector<std::uint32_t> characters;
  std::vector<FT_Face> faces;
  std::set<std::string> packages;  ///< For those that cannot.
};

FacedText choose_faces(const std::u32string& text, InstalledFonts& fonts) {
  FacedText line;
  for (const char32_t character : text) {
    FT_Face before = line.faces.empty() ? nullptr : line.faces.back();
    // A mark can be placed only on a letter of its own font.
    const bool stays = before != nullptr &&
                       (is_invisible(character) ||
                        (is_combining(character) && FT_Get_Char_Index(before, character) != 0));
    FT_Face face = stays ? before : fonts.face_for(is_invisible(character) ? U' ' : character);
    if (face == nullptr) {
      line.packages.insert(font_package_for(character));
      continue;
    }
    line.characters.push_back(character);
    line.faces.push_back(face);
  }
  return line;
}

Handle<raqm_t, raqm_destroy> shape(const FacedText& line) {
  Handle<raqm_t, raqm_destroy> layout(raqm_create());
  bool shaped = layout && raqm_set_text(layout.get(), line.characters.data(), line.faces.size());
  for (std::size_t at = 0; shaped && at < line.faces.size(); ++at)
    shaped = raqm_set_freetype_face_range(layout.get(), line.faces[at], at, 1);
  if (!shaped || !raqm_set_freetype_load_flags(layout.get(), unhinted) ||
      !raqm_layout(layout.get()))
    throw OptionError("The caption cannot be laid out.");
  return layout;
}

/// Draws into the coverage. `origin` is in 64ths of a pixel from the box's lower left corner.
void draw_glyph(const raqm_glyph_t& glyph, double scale, FT_Vector origin, Image& coverage) {
  FT_Face face = glyph.ftface;
  if (FT_Load_Glyph(face, glyph.index, unhinted) != 0 ||
      face->glyph->format != FT_GLYPH_FORMAT_OUTLINE) {
    return;
  }
  const auto factor = static_cast<FT_Fixed>(scale * 0x10000);
  const FT_Matrix matrix{factor, 0, 0, factor};
  FT_Outline_Transform(&face->glyph->outline, &matrix);
  FT_Outline_Translate(&face->glyph->outline, origin.x, origin.y);

  FT_Raster_Params how{};
  how.flags = FT_RASTER_FLAG_AA | FT_RASTER_FLAG_DIRECT | FT_RASTER_FLAG_CLIP;
  how.clip_box = {0, 0, coverage.width(), coverage.height()};
  how.user = &coverage;
  // Coverage is added, so that joined letters have no seam.
  how.gray_spans = [](int y, int count, const FT_Span* spans, void* user) {
    Image& image = *static_cast<Image*>(user);
    for (const FT_Span& span : std::span(spans, count)) {
      for (std::uint8_t& sample : image.row(0, image.height() - 1 - y).subspan(span.x, span.len))
        sample = static_cast<std::uint8_t>(std::min(255, sample + span.coverage));
    }
  };
  FT_Outline_Render(face->glyph->library, &face->glyph->outline, &how);
}

void draw_line(std::span<const raqm_glyph_t> glyphs, Image& coverage) {
  constexpr double subpixels = 64;
  double length = 1;
  for (const raqm_glyph_t& glyph : glyphs) length += glyph.x_advance;
  // The rest of the height is for stacked accents and descenders.
  const double em = 0.62 * coverage.height();
  const double room = std::max(1.0, coverage.width() - em / 2) * subpixels;
  const double scale = std::min(em / shaping_em, room / length);
  double x = (coverage.width() * subpixels - length * scale) / 2;
  const double baseline = (coverage.height() / 2.0 - 0.33 * scale * shaping_em) * subpixels;
  for (const raqm_glyph_t& glyph : glyphs) {
    draw_glyph(glyph, scale,
               {static_cast<FT_Pos>(x + glyph.x_offset * scale),
                static_cast<FT_Pos>(baseline + glyph.y_offset * scale)},
               coverage);
    x += glyph.x_advance * scale;
  }
}

}  // namespace

Lettering set_line(std::string_view text, PixelSize box) {
  InstalledFonts fonts;
  const FacedText line = choose_faces(composed_characters(text), fonts);
  Lettering lettering{Image(box, 1, 0)};
  if (!line.characters.empty()) {
    const auto layout = shape(line);
    std::size_t count = 0;
    const raqm_glyph_t* glyphs = raqm_get_glyphs(layout.get(), &count);
    draw_line({glyphs, count}, lettering.coverage);
  }
  if (!line.packages.empty()) {
    lettering.note =
        fmt::format("Some characters of the caption did not print, for want of a font. Install {}.",
                    fmt::join(line.packages, " and "));
  }
  return lettering;
}

}  // namespace ribbon::document
