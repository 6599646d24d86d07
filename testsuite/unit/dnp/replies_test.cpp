#include <gmock/gmock.h>

#include "drivers/dnp/monitor.h"

namespace ribbon::dnp {
namespace {

using namespace std::string_view_literals;

TEST(DnpReplies, AreReadWholeOrNotAtAll) {
  const std::string_view whole = "00000012FBP02 \r\0 \0  "sv;
  for (std::size_t length = 0; length < whole.size(); ++length) {
    EXPECT_EQ(parse_reply(bytes_of(whole.substr(0, length))).state, Reply::State::incomplete);
  }
  EXPECT_EQ(parse_reply(bytes_of(whole)).text, "FBP02");
  EXPECT_EQ(parse_reply(bytes_of("00000000")).state, Reply::State::complete);
  for (const std::string_view bad : {"x", "-0000001", "99999999", "00000001ab"}) {
    EXPECT_EQ(parse_reply(bytes_of(bad)).state, Reply::State::malformed) << bad;
  }
}

TEST(DnpReplies, HaveTheirNumbersWhereTheProtocolPutsThem) {
  EXPECT_EQ(number_in(Command::status, "01100"), 1100);
  EXPECT_EQ(number_in(Command::media, "MT00310"), 310);
  EXPECT_EQ(number_in(Command::media, "MT0031099"), 310);
  EXPECT_EQ(number_in(Command::paper_type, "MTY000001"), 1);
  for (const std::string_view bad : {"", "MQTY", "MQTY-1", "MQTY1x", "MQTY99999999999"}) {
    EXPECT_EQ(number_in(Command::panels_left, bad), std::nullopt) << bad;
  }
  EXPECT_EQ(number_in(Command::media, "MT0031"), std::nullopt);
}

TEST(DnpReplies, GiveTheFirmwaresVersionVariantAndMode) {
  const Firmware rx1 = parse_firmware("DS-RX1 02.0799").value();
  EXPECT_EQ(rx1.version, 207);
  EXPECT_EQ(rx1.text, "DS-RX1 02.07");
  EXPECT_FALSE(rx1.update_mode || rx1.a_variant);
  EXPECT_TRUE(parse_firmware("DS620A 1.52").value().a_variant);
  EXPECT_TRUE(parse_firmware("DS40_RW").value().update_mode);
  EXPECT_FALSE(parse_firmware("DS40 ."));
}

TEST(DnpReplies, RawCountsBecomePrintsLeft) {
  const auto left = [](int row, int raw, int reserve) {
    return supply_from(model_rows()[row], raw, 400, reserve).prints_left;
  };
  EXPECT_EQ(left(0, 100, 50), 51);  // DS40
  EXPECT_EQ(left(0, 20, 50), 0);
  EXPECT_EQ(left(2, 0, 0), 0);      // RX1HS
  EXPECT_EQ(left(3, 100, 0), 100);  // DS620
  EXPECT_EQ(left(4, 100, 50), 50);  // DS820
}

TEST(DnpReplies, EveryStatusCodeHasAReasonAndARemedy) {
  for (const auto& [code, reason] : {std::pair{1000, "cover-open"},
                                     {1010, "output-tray-missing"},
                                     {1100, "media-empty"},
                                     {1200, "marker-supply-empty"},
                                     {1300, "media-jam"},
                                     {1400, "media-jam"},
                                     {1500, "media-needed"},
                                     {1600, "other"},
                                     {2300, "media-jam"},
                                     {4711, "other"}}) {
    const Fault fault = explain({code});
    EXPECT_EQ(keyword(fault.reasons.at(0)), reason);
    EXPECT_THAT(fault.message, ::testing::HasSubstr("(status " + std::to_string(code) + "): "));
  }
}

}  // namespace
}  // namespace ribbon::dnp
