#include <fmt/format.h>

#include <random>

#include "drivers/mitsubishi/report.h"
#include "testsuite/unit/mitsubishi/bench.h"

namespace ribbon::mitsubishi {
namespace {

using Polling = Bench;

TEST_F(Polling, GivesTheRibbonAndWhatThePrinterSaysOfItself) {
  switch_on({{"prints-left", "300"}, {"serial", "A12345"}});
  const Status status = poll();
  EXPECT_THAT(status.reasons, IsEmpty());
  EXPECT_EQ(status.message, "");
  EXPECT_EQ(status.supply, (Supply{300, 400}));
  EXPECT_THAT(status.loaded_media.value(),
              ElementsAre("na_index-4x6_4x6in", "oe_square-photo_6x6in", "na_index-4x6-ext_6x8in",
                          "oe_photo-strip_2x6in"));
  EXPECT_THAT(status.facts, ElementsAre(Fact{"firmware-version", "Firmware", "SIM100"},
                                        Fact{"serial-number", "Serial number", "A12345"},
                                        Fact{"lifetime-prints", "Lifetime prints", "10"}));
}

TEST_F(Polling, WarnsOfALowRibbonWithoutBlocking) {
  switch_on({{"prints-left", "24"}}, 1, "na_5x7_5x7in");
  EXPECT_THAT(poll().reasons, IsEmpty());
  switch_on({{"prints-left", "23"}}, 1, "na_5x7_5x7in");
  const Status status = poll();
  EXPECT_THAT(status.reasons, ElementsAre(Reason::marker_supply_low));
  EXPECT_FALSE(status.blocked);
  EXPECT_THAT(status.loaded_media.value(), ElementsAre("oe_square-photo_5x5in", "na_5x7_5x7in"));
}

TEST_F(Polling, LetsThePrinterSleepAndKeepsItsLastCount) {
  std::uint8_t power = 0;
  cable.tamper = [&power](auto reply) { power = reply[5]; };
  for (int second = 0; second < 660; ++second) {
    const Status status = poll();
    ASSERT_EQ(status.supply, (Supply{400, 400}));
    ASSERT_THAT(status.reasons, IsEmpty());
    ASSERT_EQ(power, second < 600 ? 0x00 : 0x40);
    wait(1s);
  }
}

TEST_F(Polling, GivesNoCountForAPrinterFoundAsleep) {
  switch_on({{"asleep", "true"}});
  EXPECT_EQ(poll().supply, std::nullopt);
  EXPECT_FALSE(poll().blocked);
}

TEST_F(Polling, KnowsNoRibbonWhileThePrinterIsOpen) {
  switch_on({}, 1, "na_5x7_5x7in");
  environment.current_fault = "cover-open";
  int count = 0;
  cable.tamper = [&count](auto reply) { count = word(reply, 150); };
  const Status status = poll();
  EXPECT_EQ(count, 0xFFFF);
  EXPECT_EQ(status.supply, std::nullopt);
  EXPECT_EQ(status.loaded_media, std::nullopt);
}

TEST_F(Polling, ShowsEveryErrorWithItsRemedyUntilItGoes) {
  struct Case {
    std::vector<int> codes;
    Reason reason;
    std::string remedy;
  };
  const std::vector<Case> cases{
      {{0x01}, Reason::output_tray_missing, "scrap bin back"},
      {{0x02, 0x05, 0x06, 0x09}, Reason::marker_supply_empty, "ribbon"},
      {{0x03, 0x08}, Reason::media_empty, "paper roll"},
      {{0x04, 0x07}, Reason::media_needed, "size"},
      {{0x0A, 0x0B}, Reason::cover_open, "close"},
      {{0x0C}, Reason::other, "send it again"},
      {{0x0D, 0x0E, 0x0F, 0x10}, Reason::media_jam, "load the paper again"},
      {{0x20, 0x21, 0x22, 0x23, 0x25, 0x26, 0x27, 0x28, 0x29}, Reason::media_jam, "clear the jam"},
      {{0x31, 0x34}, Reason::media_jam, "load it again"},
      {{0x30, 0x32, 0x33, 0x36, 0x37}, Reason::other, "off and on"},
      {{0x3A}, Reason::other, "another ribbon"},
      {{0x3B, 0x3C, 0x3D, 0x3E, 0x40, 0x7E}, Reason::other, "service"},
      {{0x3F}, Reason::other, "check the fan"},
  };
  const Status well = poll();
  for (const Case& expected : cases) {
    for (const int code : expected.codes) {
      environment.current_fault = fmt::format("error-{:02X}", code);
      const Status status = poll();
      EXPECT_THAT(status.reasons, ElementsAre(expected.reason)) << code;
      EXPECT_THAT(status.message,
                  AllOf(HasSubstr(expected.remedy), HasSubstr(fmt::format("error {:02X}", code))));
      EXPECT_EQ(status.blocked, code != 0x0C);
      environment.current_fault.clear();
      EXPECT_EQ(poll(), well);
    }
  }
}

TEST(Errors, ThatAreNotDocumentedTakeTheirAdviceFromTheRemedyByte) {
  EXPECT_EQ(explain_error(0x12, 0x0A).message,
            "Ribbon fault (error 12): open and close the printing unit.");
}

TEST_F(Polling, SkipsAReplyThatAnEarlierConnectionLeft) {
  cable.stale_reply = {0xE4, 0x56, 0x33, 0x00, 0x00, 0x01};
  EXPECT_EQ(poll().supply, (Supply{400, 400}));
}

TEST(Replies, OfAnyContentDecodeToPlainText) {
  std::mt19937 random(1);
  for (int round = 0; round < 2000; ++round) {
    Bytes reply{0xE4, 0x56, 0x32};
    for (auto length = random() % 254; length > 0; --length) {
      reply.push_back(static_cast<std::uint8_t>(random()));
    }
    const std::optional<PrinterStatus> printer = decode_printer_status(reply);
    ASSERT_EQ(printer.has_value(), reply.size() >= 192);
    ASSERT_FALSE(decode_job_status(reply) || decode_memory(reply));
    for (const Fact& fact :
         describe(model_rows().front(), printer.value_or(PrinterStatus{})).facts) {
      ASSERT_TRUE(std::all_of(fact.value.begin(), fact.value.end(), ::isgraph));
    }
  }
}

}  // namespace
}  // namespace ribbon::mitsubishi
