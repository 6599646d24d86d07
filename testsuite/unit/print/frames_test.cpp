#include <gmock/gmock.h>

#include "imaging/geometry.h"
#include "imaging/tiling.h"
#include "print/bad_option.h"
#include "print/catalogue.h"
#include "print/frames/caption_text.h"
#include "print/frames/frame_files.h"
#include "print/media.h"
#include "print/picture_size.h"
#include "print/ticket.h"

namespace ribbon::print {
namespace {

TEST(CaptionText, FillsInDatesAndLeavesAllElseAsItIs) {
  const CaptionDates dates{"2025-06-04", "2019-12-31"};
  EXPECT_EQ(fill_in_dates("{date}/{taken:D/M/YY}", dates).text, "2025-06-04/31/12/19");
  EXPECT_EQ(fill_in_dates("{date:DD.MM.YYYY} {date:YYYY年M月D日}", dates).text,
            "04.06.2025 2025年6月4日");
  for (const char* text : {"{}", "{dates}", "%s%n {0}", "<b>&amp;", "{date", "- {{ -"})
    EXPECT_EQ(fill_in_dates(text, dates).text, text);
  EXPECT_EQ(fill_in_dates("{{date}}", dates).text, "{2025-06-04}");
}

TEST(CaptionText, DropsAnUnknownDateWithItsSeparatorAndSaysWhy) {
  const CaptionText caption = fill_in_dates("Anna & Ben · {date}", {});
  EXPECT_EQ(caption.text, "Anna & Ben");
  EXPECT_THAT(caption.note, ::testing::HasSubstr("clock has not been set"));
}

TEST(FrameName, CannotLeaveTheFolder) {
  EXPECT_EQ(frame_name("Anna & Ben.png"), "Anna & Ben");
  EXPECT_EQ(frame_name("white.png"), "white.png");
  EXPECT_EQ(frame_name(""), no_frame);
  for (const char* name : {"../key", "/etc/x.png", ".png", "..", "a,b", "a\nb"})
    EXPECT_THROW((void)frame_name(name), BadOption) << name;
}

TEST(PictureSize, IsReadAsPeopleTypeIt) {
  for (const char* text : {"35x45mm", "3.5X4.5CM", "3,5 × 4,5 cm"}) {
    const PictureSize size = parse_picture_size(text).value();
    EXPECT_EQ(std::pair(size.width, size.height), std::pair(millimetres(35), millimetres(45)));
  }
  EXPECT_EQ(parse_picture_size("2x2in").value().width, inches(2));
  for (const char* text : {"x", "mm", "35x45", "35mm", "0x45mm", "nanx45mm", "1e2x45mm", "1x2x3in"})
    EXPECT_THROW((void)parse_picture_size(text), BadOption) << text;
}

TEST(PictureSize, LiesWithinTheSafeAreaOfEveryPaperOrIsRefused) {
  for (const auto& driver : drivers()) {
    if (!driver->model().photo) continue;
    for (const Medium& medium : driver->model().media) {
      Options options{{"media", medium.name}, {"picture-size", "400x400mm"}};
      EXPECT_THROW(make_ticket(*driver, options, {}), BadOption);
      options["picture-size"] = "35x45mm";
      if (medium.strip) continue;
      const Ticket ticket = make_ticket(*driver, options, {});
      const Canvas canvas = driver->canvas(ticket);
      const imaging::Tiling tiling(canvas, ticket);
      const bool postcard = medium.width >= millimetres(100) && medium.length >= millimetres(148);
      EXPECT_GE(tiling.count(), postcard ? 6 : 1) << driver->model().name << medium.name;

      const PixelSize size = tiling.tile_canvas().size;
      EXPECT_NEAR(std::min(size.width, size.height) * 25.4 / canvas.resolution.x, 35, 0.05);
      EXPECT_NEAR(std::max(size.width, size.height) * 25.4 / canvas.resolution.y, 45, 0.05);
      // With no planes, only the places are noted.
      imaging::Sheet sheet;
      for (int tile = 0; tile < tiling.count(); ++tile)
        tiling.paste({{}, {{.frame = imaging::all_of(size)}}}, tile, sheet);
      for (const imaging::LaidPicture& laid : sheet.pictures)
        EXPECT_EQ(imaging::overlap(laid.frame, canvas.safe), laid.frame);
    }
  }
}

TEST(PhotoMedia, GoByTheNamesOnTheirPacks) {
  const Model& selphy = find_driver("canon_selphy-cp760").model();
  EXPECT_EQ(find_medium(selphy, "L").name, "om_dsc-photo_89x119mm");
  EXPECT_EQ(find_medium(selphy, "C").name, "om_card_54x86mm");
  EXPECT_EQ(find_medium(selphy, "card").name, "om_card_54x86mm");
  EXPECT_EQ(find_medium(selphy, "10x15").name, "jpn_hagaki_100x148mm");
  EXPECT_EQ(find_medium(find_driver("mitsubishi_cp-d80dw").model(), "10x15").width, inches(4));
}

}  // namespace
}  // namespace ribbon::print
