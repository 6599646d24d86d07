#pragma once

#include "document/child.h"
#include "document/document.h"
#include "document/input_file.h"

// One reader for each format, for open() to choose from.
namespace ribbon::document {

using SharedFile = std::shared_ptr<const InputFile>;

[[nodiscard]] std::unique_ptr<Document> open_jpeg(const SharedFile& file);
[[nodiscard]] std::unique_ptr<Document> open_png(const SharedFile& file);
/// Throws DocumentError if the picture's data is cut short.
void check_heic_is_whole(const InputFile& file);
[[nodiscard]] std::unique_ptr<Document> open_heic(const SharedFile& file,
                                                  const std::stop_token& stop);
/// PWG or Apple raster.
[[nodiscard]] std::unique_ptr<Document> open_raster(const SharedFile& file,
                                                    const std::stop_token& stop);
/// `limits` hold for each page.
[[nodiscard]] std::unique_ptr<Document> open_pdf(const SharedFile& file,
                                                 const std::stop_token& stop,
                                                 const ChildLimits& limits = {});

}  // namespace ribbon::document
