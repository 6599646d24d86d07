#include <gmock/gmock.h>
#include <lcms2.h>

#include "core/error.h"
#include "imaging/compose.h"
#include "imaging/profile.h"
#include "testsuite/unit/imaging/pictures.h"
#include "testsuite/unit/support/random_image.h"
#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon::imaging {
namespace {

using ::testing::ElementsAre;
using ::testing::Gt;
using ::testing::Lt;

constexpr Primaries display_p3{{0.3127, 0.329}, {0.68, 0.32}, {0.265, 0.69}, {0.15, 0.06}};
constexpr Primaries prophoto{
    {0.3457, 0.3585}, {0.7347, 0.2653}, {0.1596, 0.8404}, {0.0366, 0.0001}, 1.8};

Bytes saved_profile(cmsHPROFILE profile) {
  cmsUInt32Number size = 0;
  cmsSaveProfileToMem(profile, nullptr, &size);
  Bytes bytes(size);
  cmsSaveProfileToMem(profile, bytes.data(), &size);
  cmsCloseProfile(profile);
  return bytes;
}

Bytes rgb_profile(const Primaries& p, double gamma) {
  const Handle<cmsToneCurve, cmsFreeToneCurve> curve(cmsBuildGamma(nullptr, gamma));
  std::array<cmsToneCurve*, 3> curves{curve.get(), curve.get(), curve.get()};
  const cmsCIExyY white{p.white.x, p.white.y, 1};
  const cmsCIExyYTRIPLE corners{
      {p.red.x, p.red.y, 1}, {p.green.x, p.green.y, 1}, {p.blue.x, p.blue.y, 1}};
  return saved_profile(cmsCreateRGBProfile(&white, &corners, curves.data()));
}

Bytes linear_gray_profile() {
  const Handle<cmsToneCurve, cmsFreeToneCurve> curve(cmsBuildGamma(nullptr, 1));
  return saved_profile(cmsCreateGrayProfile(cmsD50_xyY(), curve.get()));
}

Image converted(const Image& image, const ColorSpace& space, const Ticket& ticket = {}) {
  testing::ImagePicture picture(image);
  picture.details.color_space = space;
  return compose(picture, testing::bare_canvas(image.size()), ticket, {});
}

std::vector<int> printed(const Bytes& samples, const ColorSpace& space, const Ticket& ticket = {}) {
  Image pixel({1, 1}, static_cast<int>(samples.size()));
  for (int c = 0; c < pixel.channels(); ++c) pixel.plane(c)[0] = samples[c];
  const Image result = converted(pixel, space, ticket);
  return {result.plane(0)[0], result.plane(1)[0], result.plane(2)[0]};
}

TEST(Color, AnSrgbOrBrokenOrUnsuitableProfileChangesNothing) {
  const Image image = testing::random_image({40, 40}, 3, 1);
  const Bytes whole = rgb_profile(display_p3, 2.2);
  for (const Bytes& profile : {saved_profile(cmsCreate_sRGBProfile()), Bytes(300, 7),
                               Bytes(whole.begin(), whole.begin() + 200), linear_gray_profile()}) {
    EXPECT_TRUE(converted(image, profile) == image) << profile.size();
  }
}

TEST(Color, AMatrixProfileIsWithinOneLevelOfLittleCmsInFloatingPoint) {
  const Image image = testing::random_image({100, 100}, 3, 2);
  for (const Bytes& profile : {rgb_profile(display_p3, 2.2), rgb_profile(prophoto, 1.8)}) {
    const Handle<void, cmsCloseProfile> from(
        cmsOpenProfileFromMem(profile.data(), static_cast<cmsUInt32Number>(profile.size())));
    const Handle<void, cmsCloseProfile> to(cmsCreate_sRGBProfile());
    const Handle<void, cmsDeleteTransform> exact(cmsCreateTransform(
        from.get(), TYPE_RGB_8, to.get(), TYPE_RGB_8, INTENT_PERCEPTUAL, cmsFLAGS_NOOPTIMIZE));
    const Image result = converted(image, profile);
    int worst = 0;
    for (std::size_t i = 0; i < image.plane(0).size(); ++i) {
      std::array<std::uint8_t, 3> rgb{image.plane(0)[i], image.plane(1)[i], image.plane(2)[i]};
      cmsDoTransform(exact.get(), rgb.data(), rgb.data(), 1);
      for (int c = 0; c < 3; ++c) worst = std::max(worst, std::abs(result.plane(c)[i] - rgb[c]));
    }
    EXPECT_LE(worst, 1);
  }
}

TEST(Color, DisplayP3KeepsItsGraysAndDeepensItsColours) {
  for (const std::uint8_t level : Bytes{0, 1, 119, 254, 255}) {
    EXPECT_THAT(printed({level, level, level}, display_p3), ElementsAre(level, level, level));
  }
  EXPECT_THAT(printed({200, 100, 50}, display_p3), ElementsAre(215, 93, 31));
}

TEST(Color, GrayAndCmykBecomeRgb) {
  EXPECT_THAT(printed({128}, {}), ElementsAre(128, 128, 128));
  EXPECT_THAT(printed({128}, linear_gray_profile()), ElementsAre(188, 188, 188));
  EXPECT_THAT(printed({255, 0, 128, 55}, {}), ElementsAre(0, 200, 100));
}

TEST(Color, MonochromeIsNeutral) {
  const Image result =
      converted(testing::random_image({40, 40}, 3, 3), display_p3,
                {.color_mode = ColorMode::monochrome, .adjustments = {10, 20, 30}});
  EXPECT_THAT(result.plane(1), ::testing::ElementsAreArray(result.plane(0)));
  EXPECT_THAT(result.plane(2), ::testing::ElementsAreArray(result.plane(0)));
  EXPECT_THAT(printed({0, 255, 0}, {}, {.color_mode = ColorMode::monochrome}),
              ElementsAre(149, 149, 149));
}

TEST(Color, AdjustmentsMoveTheMiddleTonesAndLeaveBlackAndWhite) {
  const auto adjusted = [](const Bytes& rgb, const Adjustments& by) {
    return printed(rgb, {}, {.adjustments = by});
  };
  const Bytes brown{180, 127, 70};
  EXPECT_THAT(adjusted(brown, {.brightness = 30}), ElementsAre(Gt(185), Gt(135), Gt(80)));
  EXPECT_THAT(adjusted(brown, {.contrast = 30}), ElementsAre(Gt(185), 127, Lt(65)));
  EXPECT_THAT(adjusted(brown, {.saturation = 30}), ElementsAre(Gt(185), Lt(127), Lt(65)));
  EXPECT_THAT(adjusted(brown, {.saturation = -100}), ElementsAre(136, 136, 136));
  for (const int amount : {-100, 100}) {
    EXPECT_THAT(adjusted({0, 0, 0}, {amount, amount, amount}), ElementsAre(0, 0, 0));
    EXPECT_THAT(adjusted({255, 255, 255}, {amount, amount, amount}), ElementsAre(255, 255, 255));
  }
}

TEST(Color, APrinterProfileComesLastAndGetsColoursBeyondSrgb) {
  const testing::ScratchDirectory directory;
  const Bytes profile = rgb_profile(display_p3, 1);
  const Ticket ticket{
      .adjustments = {.printer_profile = directory.write(
                          "printer.icc", std::string(profile.begin(), profile.end()))}};
  EXPECT_THAT(printed({188}, {}, ticket), ElementsAre(128, 128, 128));
  EXPECT_THAT(printed({255, 0, 0}, {}, ticket), ElementsAre(210, 8, 4));
  EXPECT_THAT(printed({255, 0, 0}, display_p3, ticket), ElementsAre(255, 0, 0));
}

TEST(Color, APrinterProfileThatCannotBeUsedIsRefused) {
  const testing::ScratchDirectory directory;
  const Bytes gray = linear_gray_profile();
  for (const auto& path : {directory.path() / "absent.icc", directory.write("text.icc", "text"),
                           directory.write("gray.icc", std::string(gray.begin(), gray.end()))}) {
    EXPECT_THROW(check_printer_profile(path), OptionError) << path;
    EXPECT_THROW(printed({1, 2, 3}, display_p3, {.adjustments = {.printer_profile = path}}),
                 OptionError);
  }
}

}  // namespace
}  // namespace ribbon::imaging
