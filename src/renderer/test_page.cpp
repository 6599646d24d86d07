#include "renderer/test_page.h"

#include "document/decoding.h"
#include "imaging/targets.h"

namespace ribbon::renderer {
namespace {

class ImageRows final : public Rows {
 public:
  explicit ImageRows(Image image) : image_(std::move(image)) {}

  [[nodiscard]] RowLayout layout() const override {
    return document::full_size_layout(image_.size(), image_.channels());
  }
  void read(std::span<std::uint8_t> rows) override {
    for (auto sample = rows.begin(); sample != rows.end(); ++pixel_) {
      for (int channel = 0; channel < image_.channels(); ++channel)
        *sample++ = image_.plane(channel)[pixel_];
    }
  }

 private:
  const Image image_;
  std::size_t pixel_ = 0;
};

}  // namespace

std::unique_ptr<document::Document> open_test_page(const Medium& medium) {
  constexpr int dpi = 200;
  const PixelSize size{medium.width.dots(dpi), medium.length.dots(dpi)};
  return document::single_picture({.size = size},
                                  [size](const RowRequest&, const std::stop_token&) {
                                    return std::make_unique<ImageRows>(imaging::test_picture(size));
                                  });
}

}  // namespace ribbon::renderer
