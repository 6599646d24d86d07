#include "drivers/selphy/reading.h"

#include <gmock/gmock.h>

#include "drivers/selphy/report.h"
#include "testsuite/unit/selphy/bench.h"

namespace ribbon::selphy {
namespace {

using ::testing::HasSubstr;

std::optional<Reading> decoded(Family family, const char* text) {
  Frame frame{};
  std::copy_n(hex(text, 12).begin(), 12, frame.begin());
  return decode(family, frame);
}

TEST(Reading, KnowsEachStateThatTheDriverWaitsFor) {
  struct Case {
    Family family;
    const char* frame;
    Phase phase;
    int plane = 0;
  };
  using enum Phase;
  for (const Case& c : std::initializer_list<Case>{
           {Family::cp, "01 00 00 00 70 00 11 01 00 00 00 01", idle},
           {Family::cp, "02 00 00 00 10 00 11", feeding},
           {Family::cp, "02 00 00 00 70 00 11", wants_plane, 0},
           {Family::cp, "08 00 00 00 00 00 11", wants_plane, 2},
           {Family::cp, "10 00 00 00 00 00 11", printing},
           {Family::cp900, "20 00 00 00 00 00 11", done},
           {Family::cp10, "02", wants_plane, 0},
           {Family::es1, "04 00 03 00 02 01 01 01", wants_plane, 1},
           {Family::es1, "06 00 00 00 02 01 01 01", done},
           {Family::es2, "05 00 01 00 01", printing},
           {Family::es2, "09 00 07 00 03 00 01 FF", wants_plane, 2},
           {Family::es2, "13 00 00 00 01", done},
           {Family::es3, "03 FF 01 00 FF FF FF FF", printing},
           {Family::es3, "03 FF 02 00 FF FF FF FF", wants_plane, 1},
           {Family::es3, "00 FF 10 00 FF FF FF FF", wants_footer},
           {Family::es40, "00 00 FF 00 00 00 00 00 00 00 00 11", idle},
           {Family::es40, "00 05 03 00 00 00 00 00 00 00 00 11", wants_plane, 2},
           {Family::cp790, "00 00 10 00 30 03 00 00 00 00 00 02", wants_footer},
           {Family::cp820, "20 00 00 00 00 00 11", printing}}) {
    const Reading reading = decoded(c.family, c.frame).value();
    EXPECT_TRUE(reading.phase == c.phase && reading.plane == c.plane && !reading.fault) << c.frame;
  }
}

TEST(Reading, GivesEachErrorItsReason) {
  struct Case {
    Family family;
    const char* frame;
    const char* reason;
  };
  for (const Case& c : std::initializer_list<Case>{
           {Family::cp, "02 00 01 00 00 00 11", "media-empty"},
           {Family::cp, "02 00 04 00 00 00 11", "marker-supply-empty"},
           {Family::cp, "02 00 08 00 00 00 11", "marker-supply-empty"},
           {Family::cp, "02 00 40 00 00 00 11", "other"},
           {Family::cp, "01 00 00 00 00 00 01", "input-tray-missing"},
           {Family::cp, "01 00 00 00 00 00 1F", "marker-supply-empty"},
           {Family::cp10, "02 00 01", "media-empty"},
           {Family::cp10, "02 00 80", "marker-supply-empty"},
           {Family::es1, "02 01 00 00 01 FF FF FF 00 80", "cover-open"},
           {Family::es1, "02 00 00 00 01 FF FF FF", "cover-open"},
           {Family::es1, "0F 00 00 00 02 01 01 01", "media-empty"},
           {Family::es2, "14 00 01 00 01 00 00 00 01", "media-empty"},
           {Family::es2, "16 01 00 00 01", "cover-open"},
           {Family::es2, "02 00 00 00 05 05 02", "media-needed"},
           {Family::es3, "01 FF 10 00 FF FF FF FF 01 00 0F", "other"},
           {Family::es3, "00 FF 01 00 FF FF FF FF 01 00 01", "media-empty"},
           {Family::es3, "00 FF 01 00 FF FF FF FF 03 00 02", "media-needed"},
           {Family::es3, "00 FF 01 00 FF FF FF FF 05 00 01", "media-needed"},
           {Family::es3, "00 FF 01 00 FF FF FF FF 08 00 04", "cover-open"},
           {Family::es3, "00 FF 01 00 FF FF FF FF 00 00 07", "other"},
           {Family::es40, "00 00 00 01", "other"},
           {Family::es40, "00 00 00 32", "media-empty"},
           {Family::cp790, "00 00 00 00 FF 00", "marker-supply-empty"},
           {Family::cp790, "00 00 00 00 00 FF", "input-tray-missing"},
           {Family::cp790, "00 00 01 11", "media-empty"},
           {Family::cp790, "00 00 01 22", "input-tray-missing"},
           {Family::cp790, "00 00 01 13", "media-needed"},
           {Family::cp790, "00 00 01 21", "marker-supply-empty"},
           {Family::cp820, "02 00 02 00 00 00 11", "media-empty"},
           {Family::cp820, "02 00 06 00 00 00 11", "marker-supply-empty"},
           {Family::cp820, "02 00 0A 00 00 00 11", "media-needed"},
           {Family::cp820, "04 00 0C 00 00 00 11", "media-jam"},
           {Family::cp820, "02 00 10 00 00 00 11", "other"}}) {
    const Reading reading = decoded(c.family, c.frame).value();
    EXPECT_EQ(keyword(reading.fault.value().reasons.at(0)), c.reason) << c.frame;
  }
}

TEST(Reading, IsNotTakenFromTheGreetingOfALaterModel) {
  EXPECT_FALSE(decoded(Family::cp820, "34 44 35 31 01 00 01 00 01 00 45 00"));
}

TEST(Reading, WarnsOfALowBatteryWithoutBlocking) {
  const Status status = to_status(decoded(Family::cp820, "01 00 00 00 00 00 11 03").value(), {});
  EXPECT_THAT(status.message, HasSubstr("battery is low"));
  EXPECT_FALSE(status.blocked);
}

TEST(Reading, LetsAJobStartOnlyOnItsOwnTrayAndRibbonAndNamesAllThree) {
  constexpr std::array papers{Paper::postcard, Paper::l, Paper::card, Paper::wide};
  for (int pairing = 0; pairing < 64; ++pairing) {
    const int tray = pairing % 4;
    const int ribbon = pairing / 4 % 4;
    const Paper wanted = papers.at(pairing / 16);
    const auto byte = [](int value) { return static_cast<std::uint8_t>(value); };
    for (const auto& reading :
         {decode(Family::cp, {1, 0, 0, 0, 0, 0, byte(0x11 + 16 * tray + ribbon)}),
          decode(Family::cp790, {0, 0, 0, 0, byte(16 * ribbon), byte(tray)})}) {
      const std::optional<Fault> fault = fault_for_paper(*reading, wanted);
      ASSERT_EQ(!fault, papers.at(tray) == wanted && papers.at(ribbon) == wanted) << pairing;
      EXPECT_EQ(to_status(*reading, fault).loaded_media.value().size(), tray == ribbon ? 1U : 0U);
      if (!fault) continue;
      for (const Paper paper : {papers.at(tray), papers.at(ribbon), wanted}) {
        EXPECT_NE(fault->message.find(paper_label(paper)), std::string::npos) << fault->message;
      }
    }
  }
}

}  // namespace
}  // namespace ribbon::selphy
