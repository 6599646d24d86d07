#include "simulators/compuprint/font.h"

#include <ft2build.h>
#include FT_FREETYPE_H

#include <algorithm>

#include "core/error.h"
#include "core/handle.h"

namespace ribbon::simulators::compuprint {

struct Font::Face {
  Handle<FT_LibraryRec_, FT_Done_FreeType> library;
  Handle<FT_FaceRec, FT_Done_Face> face;

  Face() {
    FT_Library started = nullptr;
    if (FT_Init_FreeType(&started) != 0) throw Error("FreeType cannot start: free some memory.");
    library.reset(started);
    for (const std::string folder :
         {"truetype/dejavu", "dejavu-sans-mono-fonts", "dejavu", "TTF"}) {
      const std::string path = "/usr/share/fonts/" + folder + "/DejaVuSansMono.ttf";
      FT_Face opened = nullptr;
      if (FT_New_Face(started, path.c_str(), 0, &opened) == 0) {
        face.reset(opened);
        return;
      }
    }
    throw Error("The simulator draws text in DejaVu Sans Mono: install fonts-dejavu-core.");
  }
};

Font::Font() = default;
Font::~Font() = default;

const std::vector<Dot>& Font::dots(char32_t character, int width, bool letter_quality) {
  const std::tuple key{character, width, letter_quality};
  if (const auto found = drawn_.find(key); found != drawn_.end()) return found->second;
  if (!face_) face_ = std::make_unique<Face>();

  constexpr int baseline_pin = 20;
  constexpr int em_in_pins = 21;
  constexpr double advance_in_ems = 0.602;
  // Dots spread, so a letter-quality stroke takes only the columns that it covers well.
  const int enough = letter_quality ? 150 : 100;
  const int columns = letter_quality ? width / 2 : 12;
  FT_Face face = face_->face.get();
  std::vector<Dot>& dots = drawn_[key];
  if (FT_Set_Char_Size(face, static_cast<FT_F26Dot6>(64 * columns / advance_in_ems),
                       FT_F26Dot6{64} * em_in_pins, 72, 72) != 0 ||
      FT_Load_Char(face, character, FT_LOAD_RENDER | FT_LOAD_TARGET_LIGHT) != 0) {
    return dots;
  }
  const FT_Bitmap& bitmap = face->glyph->bitmap;
  for (int row = 0; row < static_cast<int>(bitmap.rows); ++row) {
    for (int column = 0; column < static_cast<int>(bitmap.width); ++column) {
      // The underscore lies below the lowest pin.
      const int pin = std::clamp(baseline_pin - face->glyph->bitmap_top + row, 0, 23);
      const int x = face->glyph->bitmap_left + column;
      if (bitmap.buffer[row * bitmap.pitch + column] >= enough && x >= 0 && x < columns) {
        dots.push_back({x * width / columns, pin * down_per_inch / 180});
      }
    }
  }
  return dots;
}

}  // namespace ribbon::simulators::compuprint
