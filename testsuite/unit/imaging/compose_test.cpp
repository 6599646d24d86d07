#include "imaging/compose.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "core/error.h"
#include "testsuite/unit/imaging/pictures.h"
#include "testsuite/unit/support/random_image.h"

namespace ribbon::imaging {
namespace {

using testing::bare_canvas;
using testing::ImagePicture;
using testing::random_image;

Attitude attitude_number(int bits) { return {(bits & 1) != 0, (bits & 2) != 0, (bits & 4) != 0}; }

Image laid(const Image& image, Attitude attitude) {
  Image result(attitude.transpose ? PixelSize{image.height(), image.width()} : image.size(),
               image.channels());
  for (int c = 0; c < image.channels(); ++c) {
    for (int y = 0; y < image.height(); ++y) {
      for (int x = 0; x < image.width(); ++x) {
        int to_x = attitude.flip_x ? image.width() - 1 - x : x;
        int to_y = attitude.flip_y ? image.height() - 1 - y : y;
        if (attitude.transpose) std::swap(to_x, to_y);
        result.row(c, to_y)[to_x] = image.row(c, y)[x];
      }
    }
  }
  return result;
}

Image gray_drawing(PixelSize size, const std::function<double(double, double)>& level) {
  Image image(size, 1);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      image.row(0, y)[x] = static_cast<std::uint8_t>(std::lround(level(x + 0.5, y + 0.5)));
    }
  }
  return image;
}

int worst_difference(const Image& a, const Image& b) {
  int worst = 0;
  for (std::size_t i = 0; i < a.plane(0).size(); ++i) {
    worst = std::max(worst, std::abs(a.plane(0)[i] - b.plane(0)[i]));
  }
  return worst;
}

TEST(Compose, MovesEveryPixelUnchangedInEachAttitudeAndOrientation) {
  const Image stored = random_image({83, 141}, 3, 1);
  const std::vector<std::pair<Orientation, int>> quarter_turns{{Orientation::portrait, 0},
                                                               {Orientation::landscape, 1},
                                                               {Orientation::reverse_portrait, 2},
                                                               {Orientation::reverse_landscape, 3}};
  for (int bits = 0; bits < 8; ++bits) {
    for (const auto& [orientation, turns] : quarter_turns) {
      Image expected = laid(stored, attitude_number(bits));
      for (int i = 0; i < turns; ++i)
        expected = laid(expected, {.flip_x = true, .transpose = true});
      ImagePicture picture(stored);
      picture.details.attitude = attitude_number(bits);
      EXPECT_TRUE(compose(picture, bare_canvas(expected.size()), {.orientation = orientation},
                          {}) == expected)
          << bits << " " << turns;
    }
  }
}

TEST(Compose, ScalesAndCropsWithoutSeamsOrShiftInEachAttitude) {
  // Flat at the picture's edges, where the filter has nothing beyond to go by.
  const auto wave = [](double u, double v) {
    return 128 + 60 * std::cos(5 * M_PI * u) + 60 * std::cos(7 * M_PI * v);
  };
  Canvas canvas = bare_canvas({150, 300}, 1);
  canvas.paper = {7, 0, 140, 300};
  const Image expected =
      gray_drawing(canvas.size, [&](double x, double y) { return wave((x + 23) / 200, y / 300); });
  for (const int width : {70, 202, 330, 1100}) {
    const double height = width * 1.5;
    const Image upright = gray_drawing(
        {width, width * 3 / 2}, [&](double x, double y) { return wave(x / width, y / height); });
    for (int bits = 0; bits < 8; ++bits) {
      const Attitude attitude = attitude_number(bits);
      ImagePicture picture(laid(laid(upright, {.transpose = attitude.transpose}),
                                {attitude.flip_x, attitude.flip_y}));
      picture.details.attitude = attitude;
      EXPECT_LE(worst_difference(compose(picture, canvas, {}, {}), expected), 1)
          << width << " " << bits;
    }
  }
}

TEST(Compose, AveragesDetailThatIsTooFineToPrint) {
  ImagePicture picture(
      gray_drawing({1000, 1000}, [](double x, double y) { return 255 * std::fmod(x + y, 2); }));
  EXPECT_LE(worst_difference(compose(picture, bare_canvas({333, 333}, 1), {}, {}),
                             Image({333, 333}, 1, 128)),
            8);
}

TEST(Compose, FillsTheWholeRasterFromAPictureOfAnyShape) {
  const Canvas canvas{{130, 190}, {30, 30}, {6, 8, 118, 174}, {10, 12, 110, 166}, 1};
  for (const PixelSize size :
       {PixelSize{1, 1}, {1, 65500}, {65500, 1}, {2, 3}, {9000, 17}, {118, 174}}) {
    ImagePicture picture(Image(size, 1, 77));
    EXPECT_TRUE(compose(picture, canvas, {}, {}) == Image(canvas.size, 1, 77)) << size.width;
    EXPECT_EQ(compose(picture, canvas, {.scaling = Scaling::fit}, {}).row(0, 94)[64], 77)
        << size.width;
  }
}

TEST(Compose, MirrorsAPhotoPastItsOverscan) {
  const Canvas canvas{{130, 190}, {300, 300}, {5, 5, 120, 180}, {10, 10, 110, 170}, 1};
  ImagePicture picture(random_image({240, 360}, 1, 4));
  const Image sheet = compose(picture, canvas, {.adjustments = {.overscan = {}}}, {});
  for (int out = 0; out < 5; ++out) {
    EXPECT_EQ(sheet.row(0, 4 - out)[4 - out], sheet.row(0, 5 + out)[5 + out]);
    EXPECT_EQ(sheet.row(0, 185 + out)[125 + out], sheet.row(0, 184 - out)[124 - out]);
  }
}

TEST(Compose, BleedsAPagePastTheWhiteHairlineThatItsClientLeft) {
  const Canvas canvas{{130, 190}, {300, 300}, {5, 5, 120, 180}, {10, 10, 110, 170}, 1};
  const auto page_with_margin = [&](int margin) {
    ImagePicture picture(gray_drawing(
        {120, 180}, [&](double x, double y) { return x > 120 - margin || y < margin ? 255 : 40; }));
    picture.details = {PictureInfo::Kind::raster_page, {120, 180}, Extent{0.4, 0.6}};
    return compose(picture, canvas, {}, {});
  };
  EXPECT_TRUE(page_with_margin(2) == Image(canvas.size, 1, 40));
  EXPECT_EQ(page_with_margin(12).row(0, 0)[60], 255);
}

TEST(Compose, KeepsARasterPageCrispOnAForm) {
  Image dots = random_image({60, 50}, 1, 2);
  ImagePicture picture(dots);
  picture.details = {PictureInfo::Kind::raster_page, dots.size(), Extent{60 / 180.0, 50 / 180.0}};
  for (const int repeat : {1, 2}) {
    const Canvas canvas{{50 * repeat, 50},
                        {180 * repeat, 180},
                        {-4 * repeat, 0, 60 * repeat, 50},
                        {0, 5, 50 * repeat, 40},
                        1,
                        false};
    const Image expected = gray_drawing(canvas.size, [&](double x, double y) {
      return dots.row(0, static_cast<int>(y))[4 + static_cast<int>(x) / repeat];
    });
    EXPECT_TRUE(compose(picture, canvas, {}, {}) == expected) << repeat;
  }
}

TEST(Compose, ReportsDamageEvenInThePartThatIsCroppedAway) {
  ImagePicture picture(Image({500, 5000}, 1));
  picture.before_row = [](int row) {
    if (row == 4999) throw DocumentError("cut");
  };
  EXPECT_THROW(static_cast<void>(compose(picture, bare_canvas({50, 60}), {}, {})), DocumentError);
}

TEST(Compose, StopsInTheMiddleOfAPicture) {
  std::stop_source stop;
  ImagePicture picture(Image({2000, 2000}, 1));
  int last_row = 0;
  picture.before_row = [&](int row) {
    last_row = row;
    if (row == 300) stop.request_stop();
  };
  EXPECT_THROW(static_cast<void>(compose(picture, bare_canvas({50, 50}), {}, stop.get_token())),
               Interrupted);
  EXPECT_LT(last_row, 600);
}

}  // namespace
}  // namespace ribbon::imaging
