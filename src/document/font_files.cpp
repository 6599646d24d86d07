#include "document/font_files.h"

#include <fontconfig/fontconfig.h>

#include "core/handle.h"

namespace ribbon::document {

std::vector<std::filesystem::path> font_files() {
  std::vector<std::filesystem::path> files;
  const Handle<FcConfig, FcConfigDestroy> config(FcInitLoadConfig());
  if (!config) return files;
  for (auto* list_of :
       {FcConfigGetConfigFiles, FcConfigGetConfigDirs, FcConfigGetCacheDirs, FcConfigGetFontDirs}) {
    const Handle<FcStrList, FcStrListDone> list(list_of(config.get()));
    while (const FcChar8* file = list ? FcStrListNext(list.get()) : nullptr)
      files.emplace_back(reinterpret_cast<const char*>(file));
  }
  return files;
}

const char* font_package_for(char32_t c) {
  const auto within = [c](char32_t first, char32_t last) { return c >= first && c <= last; };
  if (within(0x1100, 0x11FF) || within(0x2E80, 0x9FFF) || within(0xAC00, 0xD7FF) ||
      within(0xF900, 0xFAFF) || within(0xFF00, 0xFFEF) || within(0x20000, 0x3FFFF)) {
    return "fonts-noto-cjk";
  }
  if (within(0x1F000, 0x1FAFF)) return "fonts-symbola";
  return c < 0x250 ? "fonts-urw-base35" : "fonts-noto-core";
}

}  // namespace ribbon::document
