#include "queue/settings.h"

#include <gtest/gtest.h>

#include "core/error.h"
#include "print/catalogue.h"

namespace ribbon::queue {
namespace {

Settings d80(const Options& values) {
  return {print::find_driver("mitsubishi_cp-d80dw"), values, {}};
}

TEST(Settings, ADefaultCutAppliesOnlyToSizesThatCanBeCut) {
  const Settings strips = d80({{"finishings", "trim"}});
  EXPECT_EQ(strips.for_job({}, {}, false).at("finishings"), "trim");
  EXPECT_FALSE(strips.for_job({{"media", "na_5x7_5x7in"}}, {}, false).contains("finishings"));
  EXPECT_THROW((void)strips.for_job({{"media", "na_5x7_5x7in"}, {"finishings", "trim"}}, {}, false),
               OptionError);
}

TEST(Settings, TheDefaultSizeIsTheOwnersOrElseWhatIsLoaded) {
  const Status small_ribbon{.loaded_media = {{"na_5x7_5x7in", "oe_square-photo_5x5in"}}};
  EXPECT_EQ(d80({}).default_media({}), "na_index-4x6_4x6in");
  EXPECT_EQ(d80({}).default_media(small_ribbon), "na_5x7_5x7in");
  EXPECT_EQ(d80({{"media-ready", "na_5x7_5x7in"}}).default_media({}), "na_5x7_5x7in");
  EXPECT_EQ(d80({{"media", "oe_square-photo_6x6in"}}).default_media(small_ribbon),
            "oe_square-photo_6x6in");
}

TEST(Settings, AJobsQualityOutranksADefaultResolution) {
  const Settings fine(print::find_driver("compuprint_3046-escpk"),
                      {{"printer-resolution", "360dpi"}}, {});
  EXPECT_TRUE(fine.for_job({}, {}, false).contains("printer-resolution"));
  EXPECT_FALSE(
      fine.for_job({{"print-quality", "draft"}}, {}, false).contains("printer-resolution"));
}

TEST(Settings, AGuestGetsNoMoreDefaultCopiesThanAllowed) {
  const Settings capped = d80({{"copies", "4"}, {"guest-copies", "2"}});
  EXPECT_EQ(capped.for_job({}, {}, true).at("copies"), "2");
  EXPECT_EQ(capped.for_job({}, {}, false).at("copies"), "4");
}

TEST(Settings, AnEmptyValueRestoresTheFallback) {
  EXPECT_EQ(d80({{"copies", "4"}}).changed({{"copies", ""}, {"print-quality", "5"}}),
            (Options{{"print-quality", "high"}}));
  EXPECT_THROW((void)d80({}).changed({{"color-profile", "absent.icc"}}), OptionError);
}

TEST(Settings, AnAlertUrlIsWholeAndOfTheWeb) {
  EXPECT_NO_THROW((void)d80({}).changed({{"alert-url", "https://example.org/a?key=1"}}));
  for (const std::string& url :
       {std::string("file:///etc/passwd"), std::string("http://"), std::string("http://a/b c"),
        "http://a/" + std::string(250, 'x')}) {
    EXPECT_THROW((void)d80({}).changed({{"alert-url", url}}), OptionError) << url;
  }
}

TEST(Settings, APhotoPrinterHasNoRawPort) {
  EXPECT_THROW((void)d80({}).changed({{"raw-port", "9100"}}), OptionError);
}

}  // namespace
}  // namespace ribbon::queue
