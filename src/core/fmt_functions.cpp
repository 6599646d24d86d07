// What we call of libfmt, for the programs that are linked without the shared libstdc++. Debian has
// libfmt only as a shared library, which would load it.

#define FMT_HEADER_ONLY
#include <fmt/format.h>

namespace ribbon {

// Taking their addresses makes the compiler emit them.
std::string (*own_vformat)(fmt::string_view, fmt::format_args) = fmt::vformat;
void (*own_vprint)(std::FILE*, fmt::string_view, fmt::format_args) = fmt::vprint;

}  // namespace ribbon
