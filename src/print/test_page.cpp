#include "print/test_page.h"

#include "imaging/targets.h"

namespace ribbon::print {
namespace {

class ImageRows final : public Rows {
 public:
  explicit ImageRows(const Image& image) : image_(image) {}

  [[nodiscard]] RowLayout layout() const override {
    return {image_.size(), image_.channels(), {1.0 * image_.width(), 1.0 * image_.height()}};
  }
  void read(std::span<std::uint8_t> rows) override {
    for (auto sample = rows.begin(); sample != rows.end(); ++pixel_) {
      for (int channel = 0; channel < image_.channels(); ++channel)
        *sample++ = image_.plane(channel)[pixel_];
    }
  }

 private:
  const Image& image_;
  std::size_t pixel_ = 0;
};

class ImagePicture final : public Picture {
 public:
  explicit ImagePicture(Image image) : image_(std::move(image)) { info_.size = image_.size(); }

  [[nodiscard]] const PictureInfo& info() const override { return info_; }
  std::unique_ptr<Rows> rows(const RowRequest& /*request*/,
                             const std::stop_token& /*stop*/) override {
    return std::make_unique<ImageRows>(image_);
  }

 private:
  Image image_;
  PictureInfo info_;
};

}  // namespace

imaging::Sheet test_page(const Canvas& canvas, const Ticket& ticket, const std::stop_token& stop) {
  constexpr int dpi = 200;
  ImagePicture picture(
      imaging::test_picture({ticket.medium.width.dots(dpi), ticket.medium.length.dots(dpi)}));
  return imaging::compose_sheet(picture, canvas, ticket, stop);
}

}  // namespace ribbon::print
