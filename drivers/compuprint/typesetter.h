#pragma once

#include "core/driver.h"
#include "drivers/compuprint/text.h"

namespace ribbon::compuprint {

/// Breaks text into forms of characters that the printer has. No form is blank; throws
/// DocumentError if that leaves none.
TypesetText typeset_text(std::u32string_view text, const TextLayout& layout);

}  // namespace ribbon::compuprint
