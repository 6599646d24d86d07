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

}  // namespace ribbon::document
