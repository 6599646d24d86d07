#include "document/document.h"

#include "core/error.h"
#include "document/format.h"
#include "document/readers.h"

namespace ribbon::document {

std::unique_ptr<Document> open(const std::filesystem::path& path, const std::stop_token& stop) {
  const auto file = std::make_shared<const InputFile>(path);
  if (file->size() == 0) throw DocumentError("The document is empty. Send it again.");
  switch (sniff(file->read(0, sniff_bytes))) {
    case Format::jpeg:
      return open_jpeg(file);
    case Format::png:
      return open_png(file);
    case Format::webp:
      return open_webp(*file);
    case Format::pwg_raster:
    case Format::apple_raster:
      return open_raster(file, stop);
    default:
      throw DocumentError("The document's format is not supported. Send it as a JPEG.");
  }
}

}  // namespace ribbon::document
