#include "web/preview/preview.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "print/catalogue.h"
#include "print/ticket.h"
#include "simulators/common/png_file.h"
#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon::web {
namespace {

class PreviewGeometry : public ::testing::Test {
 protected:
  /// Of a white landscape photo with a black spot at 3/8 of its width and 7/16 of its height.
  Preview preview_of(const Options& options, bool show_cut, int documents = 1) {
    Image photo({160, 128}, 1);
    for (int y = 52; y < 60; ++y) std::fill_n(&photo.row(0, y)[56], 8, 0);
    const Bytes png = simulators::encode_png(photo);
    const print::Source source{directory.write("photo", std::string(png.begin(), png.end())),
                               "image/png"};
    const Driver& driver = print::find_driver(driver_name);
    return make_preview(driver, std::vector(documents, source),
                        print::make_ticket(driver, options, {}),
                        {.longest_side = 400, .show_cut = show_cut}, {});
  }

  static int level_at_spot(const Preview& preview, const ShownPicture& shown) {
    std::pair spot{3.0 / 8, 7.0 / 16};
    for (int turn = 0; turn < shown.turns; ++turn) spot = {1 - spot.second, spot.first};
    const auto [x, y, width, height] = shown.picture;
    return preview.image.row(
        0, y + static_cast<int>(spot.second * height))[x + static_cast<int>(spot.first * width)];
  }

  testing::ScratchDirectory directory;
  std::string driver_name = "canon_selphy-cp10";
};

TEST_F(PreviewGeometry, SaysWhereThePhotoLiesHoweverItIsTurnedAndCropped) {
  for (const char* orientation : {"none", "portrait", "landscape", "reverse-landscape"}) {
    for (const bool show_cut : {false, true}) {
      const Preview preview = preview_of(
          {{"orientation-requested", orientation}, {"zoom", "120"}, {"crop-x", "-40"}}, show_cut);
      EXPECT_EQ(preview.shows_cut, show_cut);
      ASSERT_EQ(preview.pictures.size(), 1U);
      EXPECT_LT(level_at_spot(preview, preview.pictures[0]), 20) << orientation << show_cut;
    }
  }
}

TEST_F(PreviewGeometry, HasThePapersShapeAt300By600Dpi) {
  driver_name = "dnp_ds-rx1";
  const PixelRect sheet = preview_of({{"print-quality", "high"}}, false).sheet;
  EXPECT_NEAR(1.0 * sheet.width / sheet.height, 1.5, 0.01);
}

TEST_F(PreviewGeometry, ShowsSeveralPhotosUprightAndInOrder) {
  const Preview preview = preview_of({{"number-up", "4"}}, true, 3);
  ASSERT_EQ(preview.pictures.size(), 3U);
  for (const ShownPicture& shown : preview.pictures) {
    EXPECT_EQ(shown.turns, 0);
    EXPECT_EQ(shown.frame.x > preview.sheet.width / 4, shown.source == 1);
    EXPECT_EQ(shown.frame.y > preview.sheet.height / 4, shown.source == 2);
    EXPECT_LT(level_at_spot(preview, shown), 20);
  }
}

}  // namespace
}  // namespace ribbon::web
