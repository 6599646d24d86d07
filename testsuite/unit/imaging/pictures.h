#pragma once

#include <functional>

#include "core/page.h"
#include "core/picture.h"

namespace ribbon::testing {

inline constexpr Canvas postcard_canvas{
    {1232, 1808}, {300, 300}, {25, 30, 1181, 1748}, {54, 67, 1124, 1662}};
/// Letter paper in an 80-column printer, at 360 x 180 dpi.
inline constexpr Canvas letter_form_canvas{{2880, 1980},        {360, 180}, {-90, 0, 3060, 1980},
                                           {0, 45, 2880, 1890}, 1,          false};

/// A photo canvas that is all paper.
inline Canvas bare_canvas(PixelSize size, int channels = 3) {
  const PixelRect all{0, 0, size.width, size.height};
  return {size, {300, 300}, all, all, channels};
}

/// An image as a decoder would deliver it.
class ImagePicture : public Picture {
 public:
  explicit ImagePicture(Image image) : image_(std::move(image)) { details.size = image_.size(); }

  [[nodiscard]] const PictureInfo& info() const override { return details; }
  std::unique_ptr<Rows> rows(const RowRequest&, const std::stop_token&) override {
    return std::make_unique<Pass>(*this);
  }

  PictureInfo details;
  std::function<void(int row)> before_row = [](int) {};

 private:
  class Pass : public Rows {
   public:
    explicit Pass(const ImagePicture& picture) : picture_(picture) {}

    [[nodiscard]] RowLayout layout() const override {
      const Image& image = picture_.image_;
      return {image.size(), image.channels(), {1.0 * image.width(), 1.0 * image.height()}};
    }
    void read(std::span<std::uint8_t> rows) override {
      const Image& image = picture_.image_;
      const int channels = image.channels();
      for (; !rows.empty(); rows = rows.subspan(layout().row_bytes()), ++y_) {
        picture_.before_row(y_);
        for (int c = 0; c < channels; ++c) {
          const ByteView row = image.row(c, y_);
          for (std::size_t x = 0; x < row.size(); ++x) rows[x * channels + c] = row[x];
        }
      }
    }

   private:
    const ImagePicture& picture_;
    int y_ = 0;
  };

  Image image_;
};

}  // namespace ribbon::testing
