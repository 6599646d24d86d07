#include "imaging/profile.h"

#include <fmt/core.h>
#include <lcms2.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "core/error.h"

namespace ribbon::imaging {
namespace {

using Profile = Handle<void, cmsCloseProfile>;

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

/// Null if Little CMS cannot make it, as when the profile is not for this number of channels.
cmsHTRANSFORM link_profiles(const Profile& from, int channels, const Profile& to) {
  if (!from || !to) return nullptr;
  const cmsUInt32Number type = channels == 1   ? TYPE_GRAY_8
                               : channels == 3 ? TYPE_RGB_8
                                               : TYPE_CMYK_8;
  return cmsCreateTransform(from.get(), type, to.get(), TYPE_RGB_8, INTENT_PERCEPTUAL,
                            cmsFLAGS_BLACKPOINTCOMPENSATION | cmsFLAGS_NOCACHE);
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
  static_cast<void>(ProfileTransform::make({}, 3, path));
}

std::optional<ProfileTransform> ProfileTransform::make(const ColorSpace& from, int channels,
                                                       const std::filesystem::path& printer) {
  const bool tagged = !std::holds_alternative<std::monostate>(from);
  if (!tagged && printer.empty()) return std::nullopt;
  const Profile to = printer.empty() ? profile_of(ColorSpace{}) : open_printer_profile(printer);
  ProfileTransform transform(link_profiles(profile_of(from), channels, to));
  if (!transform.transform_) {
    if (tagged) return std::nullopt;
    throw unusable_profile(printer, "cannot be used for output");
  }
  if (printer.empty() && channels == 3 && transform.leaves_rgb_alone()) return std::nullopt;
  return transform;
}

void ProfileTransform::apply(const std::uint8_t* from, std::uint8_t* to, std::size_t pixels) const {
  cmsDoTransform(transform_.get(), from, to, static_cast<cmsUInt32Number>(pixels));
}

void ProfileTransform::release(void* transform) { cmsDeleteTransform(transform); }

/// Many photos carry one of the many sRGB profiles, which differ only by rounding.
bool ProfileTransform::leaves_rgb_alone() const {
  constexpr std::array<std::uint8_t, 8> levels{0, 8, 24, 64, 112, 160, 208, 255};
  Bytes probe;
  for (const std::uint8_t red : levels) {
    for (const std::uint8_t green : levels) {
      for (const std::uint8_t blue : levels) probe.insert(probe.end(), {red, green, blue});
    }
  }
  Bytes result(probe.size());
  apply(probe.data(), result.data(), probe.size() / 3);
  return std::equal(probe.begin(), probe.end(), result.begin(),
                    [](int a, int b) { return std::abs(a - b) <= 2; });
}

}  // namespace ribbon::imaging
