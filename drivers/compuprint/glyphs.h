#pragma once

#include "core/bytes.h"
#include "drivers/compuprint/text_style.h"

// Characters that the printer lacks, drawn from this computer's fonts.
namespace ribbon::compuprint {

[[nodiscard]] bool some_font_has(char32_t character);

/// A character as columns of 24 dots at 180 dpi, which fill its cell as far as whole columns can.
/// They are white if no font has it. Any thread may call it.
[[nodiscard]] Bytes draw_glyph(char32_t character, const TextStyle& style);

}  // namespace ribbon::compuprint
