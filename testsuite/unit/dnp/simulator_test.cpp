// The simulator must object to what a printer would not take, or the other tests prove nothing.

#include <fmt/format.h>

#include "drivers/dnp/messages.h"
#include "testsuite/unit/dnp/bench.h"

namespace ribbon::dnp {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

std::string command(std::string_view group, std::string_view name, std::string_view payload = {}) {
  return fmt::format("\033P{:6}{:16}{:8}{}", group, name,
                     payload.empty() ? "" : fmt::format("{:08}", payload.size()), payload);
}

struct DnpSimulator : ::testing::Test {
  Tray tray;
  std::unique_ptr<simulators::Simulator> printer;
  std::string job;  ///< A sound 4x6 for an RX1.

  DnpSimulator() {
    const Driver& driver = driver_named("dnp_ds-rx1");
    testing::TestFeed feed(ticket_for(driver));
    feed.add(Image(driver.canvas(feed.job_ticket).size, 3, 9));
    driver.encode(feed, [&](ByteView piece) { job.append(piece.begin(), piece.end()); });
    plug("dnp_ds-rx1");
  }
  void plug(const char* model, Options settings = {}, const char* media = "") {
    settings.insert({{"replies", "joined"}, {"draw", "false"}});
    printer = simulators::make_dnp(model, {.media = media, .others = settings}, tray);
    tray.violations.clear();
  }
  void send(std::string_view bytes) { printer->write_some(bytes_of(bytes), 1s, {}); }
  std::string ask(std::string_view group, std::string_view name = {}) {
    send(command(group, name));
    Bytes reply(99);
    reply.resize(printer->read_some(reply, 1s, {}));
    return parse_reply(reply).text;
  }
  [[nodiscard]] std::string changed(std::string_view after, std::size_t offset,
                                    std::string_view bytes) const {
    return std::string(job).replace(job.find(after) + offset, bytes.size(), bytes);
  }
};

TEST_F(DnpSimulator, RejectsAJobWithAnythingWrong) {
  const std::string cutter = command("CNTRL", "CUTTER", "00000120");
  for (const auto& [bad, words] : std::vector<std::pair<std::string, std::string>>{
           {changed("QTY", 24, "00000001"), "QTY"},
           {changed("OVERCOAT", 24, "00000022"), "overcoat"},
           {changed("OVERCOAT", 24, "0000000x"), "eight digits"},
           {changed("MULTICUT", 24, "00000005"), "size code 5"},
           {changed("MULTICUT", 24, "00000004"), "length"},
           {changed("MULTICUT", 24, "00000402"), "rewind"},
           {changed("MPLANE", 0, "C"), "out of order"},
           {changed("MPLANE", 24 + 38, "x"), "byte 38"},
           {changed("MPLANE", 24 + 100, "x"), "palette"},
           {changed("MPLANE", 24 + 1088, "x"), "beside the paper"},
           {command("CNTRL", "PRINTSPEED", "00000000") + job, "speed"},
           {cutter + command("CNTRL", "FULL_CUTTER_SET", "020020000000000\r") + job, "both"},
           {command("CNTRL", "START"), "size code 0"}}) {
    plug("dnp_ds-rx1");
    send(bad);
    EXPECT_THAT(tray.violations, ElementsAre(HasSubstr(words)));
    EXPECT_EQ(ask("STATUS"), "01600");
  }
  plug("dnp_ds620");
  send(command("CNTRL", "FULL_CUTTER_SET", "020030000000000\r") + job);
  EXPECT_THAT(tray.violations, ElementsAre(HasSubstr("longer than the page")));
}

TEST_F(DnpSimulator, ObjectsToCommandsThatItLacksOrThatWouldHarmIt) {
  for (const auto& [bad, words] : std::vector<std::pair<std::string, std::string>>{
           {"hello", "ESC P"},
           {"\033PSTATUS                0000000x", "length field"},
           {command("INFO", "RQTY"), "no command INFO RQTY"},
           {command("TBL_WT", "CTRLD_UPDATE", "x"), "would rewrite"},
           {command("STATUS", "") + command("STATUS", ""), "unread"}}) {
    plug("dnp_ds-rx1");
    send(bad);
    EXPECT_THAT(tray.violations, ElementsAre(HasSubstr(words)));
  }
}

TEST_F(DnpSimulator, ObjectsToAJobAtTheWrongTime) {
  for (int copy = 0; copy < 3; ++copy) send(job);
  EXPECT_THAT(tray.violations, ElementsAre(HasSubstr("free buffers")));

  plug("dnp_ds-rx1");
  send(job);
  send(changed("OVERCOAT", 24, "00000001"));
  EXPECT_THAT(tray.violations, ElementsAre(HasSubstr("free buffers")));

  plug("dnp_ds-rx1", {}, "na_5x7_5x7in");
  send(job);
  tray.time.sleep(2s, {});
  EXPECT_EQ(ask("STATUS"), "01500");
  send(job);
  EXPECT_THAT(tray.violations, ElementsAre(HasSubstr("does not fit"), HasSubstr("during error")));

  plug("dnp_ds620", {}, size_4x6);
  send(changed("MULTICUT", 24, "00000402"));
  EXPECT_THAT(tray.violations, ElementsAre(HasSubstr("cannot be rewound")));
}

TEST_F(DnpSimulator, ActsOutEachSettingOfItsUnknowns) {
  for (const Options& unknowns : all_unknowns()) {
    if (unknowns.at("counts") != "prints") continue;
    SCOPED_TRACE(spelled(unknowns));
    plug("dnp_ds-rx1", unknowns);
    tray.shades.clear();
    send(job);
    EXPECT_EQ(ask("STATUS"), "00000");
    send(job);
    tray.time.sleep(2s, {});
    EXPECT_EQ(ask("MNT_RD", "COUNTER_LIFE"),
              unknowns.at("counter-steps") == "start" ? "CL0001001" : "CL0001000");
    EXPECT_EQ(ask("INFO", "FREE_PBUFFER"),
              unknowns.at("buffer-frees") == "start" ? "FBP01" : "FBP00");
    tray.time.sleep(6s, {});
    EXPECT_EQ(ask("INFO", "FREE_PBUFFER"),
              unknowns.at("buffer-frees") == "end" ? "FBP00" : "FBP01");
    tray.current_fault = "jam";
    EXPECT_EQ(ask("STATUS"), "01300");
    tray.current_fault.clear();
    ask("STATUS");
    tray.time.sleep(1min, {});
    EXPECT_EQ(ask("STATUS"), "00000");
    const std::map<std::string, std::size_t> out{{"resume", 2}, {"drop-one", 1}, {"drop-all", 0}};
    EXPECT_EQ(tray.shades.size(), out.at(unknowns.at("after-error")));
  }
}

TEST_F(DnpSimulator, SleepsAndHasNoMediaAtTheRibbonsEnd) {
  plug("dnp_ds620", {{"prints-left", "0"}});
  tray.time.sleep(11min, {});
  EXPECT_EQ(ask("STATUS"), "00900");
  send(job);
  tray.time.sleep(10s, {});
  EXPECT_EQ(ask("STATUS"), "01200");
  EXPECT_EQ(ask("INFO", "MEDIA"), "MT00000");
}

}  // namespace
}  // namespace ribbon::dnp
