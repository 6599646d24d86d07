#pragma once

#include <cups/cups.h>

// libcups and the libraries that it needs take half as long to load as a photo takes to decode.
// `render` seldom needs it, so what `render` runs calls it through this and does not link it.
#define RIBBON_FROM_LIBCUPS(function) \
  reinterpret_cast<decltype(&(function))>(::ribbon::print::find_in_libcups(#function))

namespace ribbon::print {

/// Loads libcups if need be. Throws Error.
void* find_in_libcups(const char* function);

}  // namespace ribbon::print
