#include "imaging/profile.h"

#include <fmt/format.h>
#include <lcms2.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "core/error.h"
#include "imaging/matrix_transform.h"

namespace ribbon::imaging {
namespace {

using Profile = Handle<void, cmsCloseProfile>;
using CmsTransform = Handle<void, cmsDeleteTransform>;

Profile profile_of(const Primaries& primaries) {
  constexpr std::array<double, 5> srgb_curve{2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};
  const Handle<cmsToneCurve, cmsFreeToneCurve> curve(
      primaries.gamma ? cmsBuildGamma(nullptr, *primaries.gamma)
                      : cmsBuildParametricToneCurve(nullptr, 4, srgb_curve.data()));
  const auto xyY = [](Chromaticity c) { return cmsCIExyY{c.x, c.y, 1}; };
  const cmsCIExyY white = xyY(primaries.white);
  const cmsCIExyYTRIPLE corners{xyY(primaries.red), xyY(primaries.green), xyY(primaries.blue)};
  std::array<cmsToneCurve*, 3> curves{curve.get(), curve.get(), curve.get()};
  return Profile(cmsCreateRGBProfile(&white, &corners, curves.data()));
}

Profile profile_of(const ColorSpace& space) {
  if (const auto* primaries = std::get_if<Primaries>(&space)) return profile_of(*primaries);
  if (const auto* icc = std::get_if<Bytes>(&space)) {
    return Profile(cmsOpenProfileFromMem(icc->data(), static_cast<cmsUInt32Number>(icc->size())));
  }
  return Profile(cmsCreate_sRGBProfile());
}

class GeneralTransform : public ColorTransform {
 public:
  GeneralTransform(CmsTransform transform, int channels)
      : transform_(std::move(transform)), channels_(channels) {}

  /// Little CMS reads planes too, but more slowly than they can be interleaved for it.
  void apply(Band& band, int rows) override {
    const auto pixels = static_cast<cmsUInt32Number>(band.width() * rows);
    interleaved_.resize(static_cast<std::size_t>(pixels) * (channels_ + 3));
    std::uint8_t* rgb = &interleaved_[pixels * channels_];
    band.merge(interleaved_.data(), channels_, rows);
    cmsDoTransform(transform_.get(), interleaved_.data(), rgb, pixels);
    band.split(rgb, band.width() * 3, 3, 0, rows);
  }

 private:
  CmsTransform transform_;
  int channels_;
  Bytes interleaved_;
};

/// Null if Little CMS cannot make it, as when the profile is not for this number of channels.
std::unique_ptr<ColorTransform> general_transform(const Profile& from, int channels,
                                                  const Profile& to) {
  const cmsUInt32Number type = channels == 1   ? TYPE_GRAY_8
                               : channels == 3 ? TYPE_RGB_8
                                               : TYPE_CMYK_8;
  CmsTransform transform(cmsCreateTransform(from.get(), type, to.get(), TYPE_RGB_8,
                                            INTENT_PERCEPTUAL, cmsFLAGS_BLACKPOINTCOMPENSATION));
  if (!transform) return nullptr;
  return std::make_unique<GeneralTransform>(std::move(transform), channels);
}

/// Null unless the profile is curves and a matrix. Little CMS still reads it, a ramp at a time.
std::unique_ptr<ColorTransform> matrix_transform(const Profile& from) {
  if (!cmsIsMatrixShaper(from.get()) ||
      cmsIsCLUT(from.get(), INTENT_PERCEPTUAL, LCMS_USED_AS_INPUT)) {
    return nullptr;
  }
  const Profile linear_srgb =
      profile_of(Primaries{{0.3127, 0.3290}, {0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}, 1.0});
  const CmsTransform transform(cmsCreateTransform(from.get(), TYPE_RGB_FLT, linear_srgb.get(),
                                                  TYPE_RGB_FLT, INTENT_RELATIVE_COLORIMETRIC,
                                                  cmsFLAGS_BLACKPOINTCOMPENSATION));
  if (!transform) return nullptr;
  MatrixTransform::Contributions light{};
  for (std::size_t channel = 0; channel < 3; ++channel) {
    for (std::size_t level = 0; level < 256; ++level) {
      light[channel][level][channel] = static_cast<float>(level) / 255;
    }
    cmsDoTransform(transform.get(), &light[channel], &light[channel], 256);
  }
  return MatrixTransform::suits(light) ? std::make_unique<MatrixTransform>(light) : nullptr;
}

/// Many photos carry one of the many sRGB profiles, which differ only by rounding.
bool leaves_rgb_alone(ColorTransform& transform) {
  constexpr std::array<std::uint8_t, 8> levels{0, 8, 24, 64, 112, 160, 208, 255};
  constexpr int colors = 8 * 8 * 8;
  const auto level = [&](int color, int channel) { return levels[color >> 3 * channel & 7]; };
  Band probe({colors, 1}, 3);
  for (int i = 0; i < 3 * colors; ++i) probe.row(i % 3)[i / 3] = level(i / 3, i % 3);
  transform.apply(probe, 1);
  for (int i = 0; i < 3 * colors; ++i) {
    if (std::abs(probe.row(i % 3)[i / 3] - level(i / 3, i % 3)) > 3) return false;
  }
  return true;
}

OptionError unusable_profile(const std::filesystem::path& path, std::string_view cause) {
  return OptionError{
      fmt::format("The printer profile {} {}. Choose an RGB ICC profile.", path.string(), cause)};
}

Profile open_printer_profile(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) throw unusable_profile(path, "is missing");
  Profile profile(cmsOpenProfileFromFile(path.c_str(), "r"));
  if (!profile) throw unusable_profile(path, "cannot be read");
  if (cmsGetColorSpace(profile.get()) != cmsSigRgbData) throw unusable_profile(path, "is not RGB");
  return profile;
}

}  // namespace

void check_printer_profile(const std::filesystem::path& path) {
  static_cast<void>(make_transform({}, 3, path));
}

std::unique_ptr<ColorTransform> make_transform(const ColorSpace& from, int channels,
                                               const std::filesystem::path& printer) {
  const bool tagged = !std::holds_alternative<std::monostate>(from);
  if (!tagged && printer.empty()) return nullptr;
  const Profile source = profile_of(from);
  if (!source) return nullptr;

  std::unique_ptr<ColorTransform> transform;
  if (!printer.empty()) {
    transform = general_transform(source, channels, open_printer_profile(printer));
    if (!transform && !tagged) throw unusable_profile(printer, "cannot be used for output");
    return transform;
  }
  if (channels == 3) transform = matrix_transform(source);
  if (!transform) transform = general_transform(source, channels, profile_of(ColorSpace{}));
  if (transform && channels == 3 && leaves_rgb_alone(*transform)) return nullptr;
  return transform;
}

}  // namespace ribbon::imaging
