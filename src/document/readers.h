#pragma once

#include "document/document.h"
#include "document/format.h"
#include "document/input_file.h"

// One reader for each format. Only a renderer calls them.
namespace ribbon::document {

using SharedFile = std::shared_ptr<const InputFile>;

[[nodiscard]] std::unique_ptr<Document> open_jpeg(const SharedFile& file);
[[nodiscard]] std::unique_ptr<Document> open_png(const SharedFile& file);
/// For a frame. Its rows have four channels: the colours on white paper, and then the opacity.
[[nodiscard]] std::unique_ptr<Document> open_png_with_opacity(const SharedFile& file);
[[nodiscard]] std::unique_ptr<Document> open_webp(const InputFile& file);
/// PWG or Apple raster.
[[nodiscard]] std::unique_ptr<Document> open_raster(const SharedFile& file,
                                                    const std::stop_token& stop);

/// For HEIC or AVIF. Throws a DocumentError that names the package if the codec is missing.
void load_heif_codec(Format format);
[[nodiscard]] std::unique_ptr<Document> open_heif(const InputFile& file, Format format);

/// Throws PasswordError if `password`, which may be empty, does not open it.
[[nodiscard]] std::unique_ptr<Document> open_pdf(const InputFile& file,
                                                 const std::string& password);

}  // namespace ribbon::document
