#pragma once

#include <functional>
#include <string_view>

#include "core/error.h"
#include "document/document.h"

// What the readers of the formats have in common.
namespace ribbon::document {

/// The most memory for a picture that cannot be streamed: a progressive JPEG or interlaced PNG.
inline constexpr std::size_t max_whole_picture_bytes = std::size_t{768} << 20;
inline constexpr int max_pages = 10000;

inline constexpr Chromaticity d65{0.3127, 0.3290};

/// Throws DocumentError unless a picture of this size is within the limits.
[[nodiscard]] PixelSize checked_size(std::uint32_t width, std::uint32_t height);
[[nodiscard]] DocumentError truncated(std::string_view format);
[[nodiscard]] DocumentError damaged(std::string_view format, std::string_view detail);
[[nodiscard]] DocumentError too_many_pages();

/// The true size that a density tag gives, unless it is a placeholder or nonsense.
[[nodiscard]] std::optional<Extent> tagged_inches(PixelSize size, double x_dpi, double y_dpi);

[[nodiscard]] RowLayout full_size_layout(PixelSize size, int channels);

using RowsMaker = std::function<std::unique_ptr<Rows>(const RowRequest&, const std::stop_token&)>;
[[nodiscard]] std::unique_ptr<Picture> make_picture(PictureInfo info, RowsMaker rows);
[[nodiscard]] std::unique_ptr<Document> single_picture(PictureInfo info, RowsMaker rows);

[[nodiscard]] inline std::string_view as_text(ByteView bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

[[nodiscard]] inline std::uint32_t big_endian_32(ByteView bytes, std::size_t offset) {
  std::uint32_t value = 0;
  for (const std::uint8_t byte : bytes.subspan(offset, 4)) value = value << 8 | byte;
  return value;
}

/// A sample of the given opacity, laid on white paper.
[[nodiscard]] constexpr std::uint8_t on_white(unsigned sample, unsigned alpha) {
  return static_cast<std::uint8_t>(255 - ((255 - sample) * alpha + 127) / 255);
}

}  // namespace ribbon::document
