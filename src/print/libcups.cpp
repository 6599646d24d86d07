#include "print/libcups.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include "core/error.h"

namespace ribbon::print {

void* find_in_libcups(const char* function) {
  static void* const library = dlopen("libcups.so.2", RTLD_LAZY);
  void* const found = library != nullptr ? dlsym(library, function) : nullptr;
  if (found == nullptr)
    throw Error(fmt::format("Cannot load {} from libcups. Reinstall libcups2.", function));
  return found;
}

}  // namespace ribbon::print
