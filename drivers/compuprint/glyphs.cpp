#include "drivers/compuprint/glyphs.h"

#include <ft2build.h>
#include FT_FREETYPE_H

#include <algorithm>
#include <array>
#include <mutex>
#include <string>
#include <vector>

#include "core/handle.h"
#include "drivers/compuprint/language.h"

namespace ribbon::compuprint {
namespace {

/// In the order in which they are asked. The last two are optional packages.
constexpr std::array glyph_fonts{
    "truetype/dejavu/DejaVuSansMono.ttf", "truetype/dejavu/DejaVuSans.ttf",
    "opentype/noto/NotoSansCJK-Regular.ttc", "truetype/noto/NotoSans-Regular.ttf"};

/// The printer's own letters stand on this pin, and are about this tall.
constexpr int baseline_pin = 20;
constexpr int em_in_pins = 21;

/// Bit 23 is the top pin.
using PinColumns = std::vector<std::uint32_t>;

class GlyphFonts {
 public:
  GlyphFonts() {
    FT_Library started = nullptr;
    if (FT_Init_FreeType(&started) != 0) return;
    library_.reset(started);
  }

  bool has(char32_t character) {
    const std::lock_guard lock(mutex_);
    return face_for(character) != nullptr;
  }

  PinColumns draw(char32_t character, int width) {
    const std::lock_guard lock(mutex_);
    PinColumns columns(width);
    FT_Face face = face_for(character);
    if (face == nullptr || FT_Load_Char(face, character, FT_LOAD_NO_SCALE) != 0) return columns;
    // The glyph is squeezed into the cell, but stretched no more than a fixed-pitch letter is.
    constexpr double usual_advance = 0.6;
    const double advance = static_cast<double>(face->glyph->advance.x) / face->units_per_EM;
    const double em = width / std::max(advance, usual_advance);
    if (FT_Set_Char_Size(face, static_cast<FT_F26Dot6>(64 * em), FT_F26Dot6{64} * em_in_pins, 72,
                         72) != 0 ||
        FT_Load_Char(face, character, FT_LOAD_RENDER | FT_LOAD_TARGET_LIGHT | FT_LOAD_NO_BITMAP) !=
            0) {
      return columns;
    }
    const int left = face->glyph->bitmap_left + static_cast<int>((width - advance * em) / 2);
    const FT_Bitmap& bitmap = face->glyph->bitmap;
    // Dots spread, so a stroke takes only those that it covers well. Narrow cells have thin
    // strokes.
    const int enough = width >= 15 ? 120 : 90;
    for (int row = 0; row < static_cast<int>(bitmap.rows); ++row) {
      const int pin = std::clamp(baseline_pin - face->glyph->bitmap_top + row, 0, head_pins - 1);
      for (int x = 0; x < static_cast<int>(bitmap.width); ++x) {
        if (bitmap.buffer[row * bitmap.pitch + x] < enough) continue;
        columns[std::clamp(left + x, 0, width - 1)] |= 1U << (head_pins - 1 - pin);
      }
    }
    return columns;
  }

 private:
  /// A font is opened only when those before it lack a character.
  FT_Face face_for(char32_t character) {
    for (std::size_t index = 0; library_ && index < glyph_fonts.size(); ++index) {
      if (!faces_[index]) {
        const std::string path = std::string(font_directory) + "/" + glyph_fonts[index];
        FT_Face opened = nullptr;
        if (FT_New_Face(library_.get(), path.c_str(), 0, &opened) != 0) continue;
        faces_[index].reset(opened);
      }
      if (FT_Get_Char_Index(faces_[index].get(), character) != 0) return faces_[index].get();
    }
    return nullptr;
  }

  static constexpr const char* font_directory = "/usr/share/fonts";

  std::mutex mutex_;
  Handle<FT_LibraryRec_, FT_Done_FreeType> library_;
  std::array<Handle<FT_FaceRec, FT_Done_Face>, glyph_fonts.size()> faces_;
};

GlyphFonts& shared_fonts() {
  static GlyphFonts fonts;
  return fonts;
}

/// Leans the letter about its middle, so that it stays in its cell.
PinColumns slanted(const PinColumns& upright) {
  const auto width = static_cast<int>(upright.size());
  PinColumns columns(upright.size());
  for (int x = 0; x < width; ++x) {
    for (int bit = 0; bit < head_pins; ++bit) {
      columns[std::clamp(x + bit / 6 - 1, 0, width - 1)] |= upright[x] & 1U << bit;
    }
  }
  return columns;
}

}  // namespace

bool some_font_has(char32_t character) { return shared_fonts().has(character); }

Bytes draw_glyph(char32_t character, const TextStyle& style) {
  PinColumns columns = shared_fonts().draw(character, style.advance() * 180 / units_per_inch);
  if (style.italic) columns = slanted(columns);
  Bytes image;
  std::uint32_t before = 0;
  for (const std::uint32_t column : columns) {
    // The printer's styles do not apply to images.
    const std::uint32_t pins =
        column | (style.bold || style.double_strike ? before : 0) | (style.underline ? 1U : 0U);
    before = column;
    for (const int shift : {16, 8, 0}) image.push_back(static_cast<std::uint8_t>(pins >> shift));
  }
  return image;
}

}  // namespace ribbon::compuprint
