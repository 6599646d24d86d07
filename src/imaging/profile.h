#pragma once

#include <filesystem>
#include <optional>

#include "core/handle.h"
#include "core/picture.h"

namespace ribbon::imaging {

/// Throws OptionError unless `path` is an ICC profile that a queue can print through.
void check_printer_profile(const std::filesystem::path& path);

/// A Little CMS transform from interleaved gray, RGB or CMYK to interleaved RGB.
class ProfileTransform {
 public:
  /// To the printer's profile, or to sRGB if `printer` is empty. Empty where nothing would change,
  /// and for an embedded profile that is broken or does not suit `channels`, which viewers ignore
  /// too. Throws OptionError.
  [[nodiscard]] static std::optional<ProfileTransform> make(const ColorSpace& from, int channels,
                                                            const std::filesystem::path& printer);

  void apply(const std::uint8_t* from, std::uint8_t* to, std::size_t pixels) const;

 private:
  explicit ProfileTransform(void* transform) : transform_(transform) {}
  static void release(void* transform);
  [[nodiscard]] bool leaves_rgb_alone() const;

  Handle<void, release> transform_;
};

}  // namespace ribbon::imaging
