#pragma once

#include "core/driver.h"
#include "drivers/compuprint/text.h"

namespace ribbon::compuprint {

/// Breaks text into forms of characters that the printer has or that can be drawn. Throws
/// DocumentError if that leaves no form.
TypesetText typeset_text(std::u32string_view text, const TextLayout& layout);

}  // namespace ribbon::compuprint
