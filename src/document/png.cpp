#include <png.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <csetjmp>
#include <cstdio>

#include "document/decoding.h"
#include "document/exif.h"
#include "document/readers.h"

namespace ribbon::document {
namespace {

/// libpng's state, with its errors turned into exceptions.
class PngDecoder {
 public:
  PngDecoder(const InputFile& file, std::stop_token stop) : cursor_(file), stop_(std::move(stop)) {
    png = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error,
                                 [](png_structp, png_const_charp) {});
    info = png_create_info_struct(png);
    if (info == nullptr) {
      png_destroy_read_struct(&png, nullptr, nullptr);
      throw std::bad_alloc();
    }
    png_set_read_fn(png, this, on_read);
  }
  PngDecoder(const PngDecoder&) = delete;
  PngDecoder& operator=(const PngDecoder&) = delete;
  ~PngDecoder() { png_destroy_read_struct(&png, &info, nullptr); }

  /// Runs calls into libpng. A failure jumps out of `calls`, which must own nothing.
  template <typename Calls>
  void call(const Calls& calls) {
    if (setjmp(png_jmpbuf(png)) != 0) {
      if (stop_.stop_requested()) throw Interrupted();
      throw ended_ ? truncated("PNG") : damaged("PNG", message_.data());
    }
    calls();
  }

  PixelSize read_header() {
    call([&] {
      // Text chunks are of no use here, and a small one can inflate to megabytes.
      constexpr std::string_view unwanted("tEXt\0zTXt\0iTXt\0sPLT", 19);
      png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER,
                                  reinterpret_cast<png_const_bytep>(unwanted.data()), 4);
      png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
      png_read_info(png, info);
    });
    return checked_size(png_get_image_width(png, info), png_get_image_height(png, info));
  }

  /// An embedded profile or an sRGB chunk overrides gAMA and cHRM.
  [[nodiscard]] bool names_its_space() const {
    return png_get_valid(png, info, PNG_INFO_iCCP | PNG_INFO_sRGB) != 0;
  }

  png_structp png = nullptr;
  png_infop info = nullptr;

 private:
  static void on_error(png_structp failed, png_const_charp message) {
    auto& self = *static_cast<PngDecoder*>(png_get_error_ptr(failed));
    std::snprintf(self.message_.data(), self.message_.size(), "%s", message);
    png_longjmp(failed, 1);
  }

  static void on_read(png_structp reading, png_bytep into, std::size_t count) {
    auto& self = *static_cast<PngDecoder*>(png_get_io_ptr(reading));
    self.ended_ = !self.cursor_.fill({into, count});
    if (self.ended_ || self.stop_.stop_requested()) png_longjmp(reading, 1);
  }

  FileCursor cursor_;
  std::stop_token stop_;
  std::array<char, 128> message_{};
  bool ended_ = false;
};

enum class Opacity { dropped, kept };

/// Lays RGBA pixels on white, and keeps their opacity. A frame has little but clear and solid ones.
void whiten_in_place(std::span<std::uint8_t> pixels) {
  for (std::size_t at = 0; at < pixels.size(); at += 4) {
    const unsigned alpha = pixels[at + 3];
    if (alpha == 0) {
      pixels[at] = pixels[at + 1] = pixels[at + 2] = 255;
    } else if (alpha < 255) {
      for (std::uint8_t& sample : pixels.subspan(at, 3)) sample = on_white(sample, alpha);
    }
  }
}

class PngRows : public Rows {
 public:
  PngRows(const InputFile& file, Opacity opacity, const std::stop_token& stop)
      : decoder_(file, stop) {
    const PixelSize size = decoder_.read_header();
    png_structp png = decoder_.png;
    decoder_.call([&] {
      png_set_expand(png);
      png_set_scale_16(png);
      if (opacity == Opacity::kept) {
        png_set_gray_to_rgb(png);
        png_set_add_alpha(png, 255, PNG_FILLER_AFTER);
      }
      // This brings any gAMA to 2.2, and leaves the usual 0.45455 alone.
      if (double gamma = 0;
          !decoder_.names_its_space() && png_get_gAMA(png, decoder_.info, &gamma) != 0) {
        png_set_gamma(png, 2.2, gamma);
      }
      passes_ = png_set_interlace_handling(png);
      png_read_update_info(png, decoder_.info);
    });
    samples_ = png_get_channels(png, decoder_.info);
    layout_ = full_size_layout(size, opacity == Opacity::kept ? 4 : samples_ < 3 ? 1 : 3);
    stored_row_ = static_cast<std::size_t>(size.width) * samples_;
    if (passes_ > 1 && stored_row_ > max_whole_picture_bytes / size.height) {
      throw DocumentError(
          "The PNG file needs too much memory. Reduce it, or save it without interlacing.");
    }
  }

  [[nodiscard]] RowLayout layout() const override { return layout_; }

  void read(std::span<std::uint8_t> rows) override {
    for (; !rows.empty(); rows = rows.subspan(layout_.row_bytes())) {
      const std::uint8_t* from = next_row();
      const int channels = layout_.channels;
      if (samples_ == channels) {
        std::copy_n(from, stored_row_, rows.begin());
        if (channels == 4) whiten_in_place(rows.first(stored_row_));
        continue;
      }
      std::uint8_t* to = rows.data();
      for (int x = layout_.size.width; x > 0; --x, from += channels + 1) {
        const unsigned alpha = from[channels];
        for (int c = 0; c < channels; ++c) *to++ = on_white(from[c], alpha);
      }
    }
  }

 private:
  /// An interlaced picture has no finished row until its last pass, so it is decoded whole.
  const std::uint8_t* next_row() {
    if (taken_ == stored_.size()) {
      stored_.resize(stored_row_ * (passes_ > 1 ? layout_.size.height : 1));
      decoder_.call([&] {
        for (int pass = 0; pass < passes_; ++pass) {
          for (std::size_t at = 0; at < stored_.size(); at += stored_row_) {
            png_read_row(decoder_.png, &stored_[at], nullptr);
          }
        }
      });
      taken_ = 0;
    }
    return &stored_[std::exchange(taken_, taken_ + stored_row_)];
  }

  PngDecoder decoder_;
  RowLayout layout_;
  int passes_ = 1;
  int samples_ = 0;
  std::size_t stored_row_ = 0;
  Bytes stored_;
  std::size_t taken_ = 0;
};

ColorSpace png_color_space(const PngDecoder& decoder) {
  png_charp name = nullptr;
  int compression = 0;
  png_bytep profile = nullptr;
  png_uint_32 length = 0;
  if (png_get_iCCP(decoder.png, decoder.info, &name, &compression, &profile, &length) != 0) {
    return Bytes(profile, profile + length);
  }
  Primaries p{.gamma = 2.2};
  if (decoder.names_its_space() ||
      png_get_cHRM(decoder.png, decoder.info, &p.white.x, &p.white.y, &p.red.x, &p.red.y,
                   &p.green.x, &p.green.y, &p.blue.x, &p.blue.y) == 0) {
    return {};
  }
  // Many programs write sRGB's figures on every file.
  const auto near = [](Chromaticity a, Chromaticity b) {
    return std::hypot(a.x - b.x, a.y - b.y) < 0.01;
  };
  if (near(p.red, {0.64, 0.33}) && near(p.green, {0.30, 0.60}) && near(p.blue, {0.15, 0.06})) {
    return {};
  }
  return p;
}

PictureInfo describe_png(const InputFile& file) {
  PngDecoder decoder(file, {});
  PictureInfo info{.size = decoder.read_header(), .color_space = png_color_space(decoder)};
  constexpr double metres_per_inch = 0.0254;
  info.inches = tagged_inches(
      info.size, png_get_x_pixels_per_meter(decoder.png, decoder.info) * metres_per_inch,
      png_get_y_pixels_per_meter(decoder.png, decoder.info) * metres_per_inch);
  png_uint_32 length = 0;
  png_bytep exif = nullptr;
  if (png_get_eXIf_1(decoder.png, decoder.info, &length, &exif) != 0) {
    apply_exif({exif, length}, info);
  }
  return info;
}

std::unique_ptr<Document> png_document(const SharedFile& file, Opacity opacity) {
  return single_picture(describe_png(*file),
                        [file, opacity](const RowRequest&, const std::stop_token& stop) {
                          return std::make_unique<PngRows>(*file, opacity, stop);
                        });
}

}  // namespace

std::unique_ptr<Document> open_png(const SharedFile& file) {
  return png_document(file, Opacity::dropped);
}

std::unique_ptr<Document> open_png_with_opacity(const SharedFile& file) {
  return png_document(file, Opacity::kept);
}

}  // namespace ribbon::document
