#pragma once

#include "core/image.h"

// What makes a gray page readable in black dots.
namespace ribbon::imaging {

/// If the page is print on off-white paper, as a scan is, makes that paper white.
void whiten_paper(Image& gray);

/// Makes thin strokes on an even ground black, however light they are, and clears a tinted ground
/// around them. On black they become white. Pictures and wide areas keep their tones.
void solidify_strokes(Image& gray, Resolution resolution);

}  // namespace ribbon::imaging
