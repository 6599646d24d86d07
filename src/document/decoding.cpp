#include "document/decoding.h"

#include <fmt/format.h>

#include <cmath>

namespace ribbon::document {
namespace {

class MadePicture : public Picture {
 public:
  MadePicture(PictureInfo info, RowsMaker rows) : info_(std::move(info)), rows_(std::move(rows)) {}

  [[nodiscard]] const PictureInfo& info() const override { return info_; }
  std::unique_ptr<Rows> rows(const RowRequest& request, const std::stop_token& stop) override {
    return rows_(request, stop);
  }

 private:
  PictureInfo info_;
  RowsMaker rows_;
};

class SinglePicture : public Document {
 public:
  explicit SinglePicture(MadePicture picture) : picture_(std::move(picture)) {}

  [[nodiscard]] int page_count() const override { return 1; }
  std::unique_ptr<Picture> page(int index) override {
    if (index != 0) throw std::out_of_range("A picture has one page.");
    return std::make_unique<MadePicture>(picture_);
  }

 private:
  MadePicture picture_;
};

}  // namespace

PixelSize checked_size(std::uint32_t width, std::uint32_t height) {
  constexpr std::uint32_t max_side = 65500;
  constexpr std::uint64_t max_megapixels = 256;
  if (width == 0 || height == 0) {
    throw DocumentError("The picture has no pixels. Save it again and resend it.");
  }
  if (width > max_side || height > max_side ||
      std::uint64_t{width} * height > max_megapixels * 1000000) {
    throw DocumentError(fmt::format(
        "The picture is too large: {} x {} pixels. Reduce it to at most {} megapixels and {} "
        "pixels a side.",
        width, height, max_megapixels, max_side));
  }
  return {static_cast<int>(width), static_cast<int>(height)};
}

DocumentError truncated(std::string_view format) {
  return DocumentError{fmt::format("The {} file is truncated. Send the whole file again.", format)};
}

DocumentError damaged(std::string_view format, std::string_view detail) {
  return DocumentError{fmt::format(
      "The {} file is damaged or of an unsupported kind ({}). Save it again and resend it.", format,
      detail)};
}

DocumentError too_many_pages() {
  return DocumentError{
      fmt::format("The document has more than {} pages. Send it in parts.", max_pages)};
}

std::optional<Extent> tagged_inches(PixelSize size, double x_dpi, double y_dpi) {
  // Cameras and editors write 1, 72 or 96 when they have no size in mind.
  if (x_dpi < 99 || x_dpi > 4800 || std::abs(x_dpi - y_dpi) > 1) return std::nullopt;
  const double dpi = std::round(x_dpi);
  return Extent{size.width / dpi, size.height / dpi};
}

RowLayout full_size_layout(PixelSize size, int channels) {
  return {size, channels, {static_cast<double>(size.width), static_cast<double>(size.height)}};
}

std::unique_ptr<Picture> make_picture(PictureInfo info, RowsMaker rows) {
  return std::make_unique<MadePicture>(std::move(info), std::move(rows));
}

std::unique_ptr<Document> single_picture(PictureInfo info, RowsMaker rows) {
  return std::make_unique<SinglePicture>(MadePicture(std::move(info), std::move(rows)));
}

}  // namespace ribbon::document
