#include <gmock/gmock.h>

#include <set>

#include "drivers/selphy/encoder.h"
#include "testsuite/unit/selphy/bench.h"

namespace ribbon::selphy {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;

/// A host that is worked by hand, with a card to print.
struct Host : Bench {
  Sheet sheet;

  Host(const char* model, Family family)
      : Bench(model, 1, 0),
        sheet(encode_sheet({family, Paper::card}, std::get<Image>(*feed.peek(0)))) {
    read();
  }
  Bytes read(int times = 1) {
    Bytes frame;
    for (int i = 0; i < times; ++i) frame = link.read(12, 1s);
    return frame;
  }
  void write(ByteView bytes) { link.write(bytes, 1s); }
  void send_all_planes() {
    write(sheet.opening);
    for (const Bytes& plane : sheet.planes) {
      read(5);
      write(plane);
    }
  }
};

TEST(Simulator, LocksUpOnAnEarlyPlaneUntilItIsSwitchedOff) {
  Host host("cp760", Family::cp);
  host.write(host.sheet.opening);
  EXPECT_THROW(host.write(host.sheet.planes[0]), TransportError);
  EXPECT_THAT(host.environment.violations,
              ElementsAre("Plane 1 came before the printer asked for it."));
  EXPECT_THROW(host.write(reset_command), TransportError);
  host.printer->power_off();
  host.print();
  EXPECT_THAT(host.shades(), ElementsAre(0));
}

TEST(Simulator, CatchesAJobThatIsStreamedToAnyModelThatNeedsPacing) {
  for (const std::string model : one_of_each) {
    Bench bench(model, 1, 0);
    const Bytes job =
        job_bytes(bench.driver, bench.feed.ticket(), std::get<Image>(*bench.feed.peek(0)));
    bench.printer->write_some(job, 1s, {});
    EXPECT_EQ(bench.environment.violations.size(), model == "cp1300" ? 0U : 1U) << model;
  }
}

TEST(Simulator, CatchesAStatusReadInTheMiddleOfAPlane) {
  Host host("cp1300", Family::cp820);
  host.write(ByteView(host.sheet.opening).first(1000));
  host.read();
  host.write(ByteView(host.sheet.opening).subspan(1000, 1000));
  EXPECT_THAT(host.environment.violations, ElementsAre(HasSubstr("middle of a plane")));
}

TEST(Simulator, CountsHowLongItsHostKeepsItWaiting) {
  Bench bench("cp760", 1);
  bench.cable.transfer_time = 100ms;
  bench.print();
  // Each plane is eleven transfers.
  EXPECT_NEAR(bench.counting.figures["idle-seconds"], 3 * 1.1, 0.7);
  EXPECT_NEAR(bench.counting.figures["printing-seconds"], 41.1, 0.01);
}

TEST(Simulator, CatchesThePageCodeOfAnotherSize) {
  Host host("es1", Family::es1);
  host.write(hex("40 00 10 11", 12));
  EXPECT_THAT(host.environment.violations, ElementsAre(HasSubstr("not that of the media loaded")));
}

TEST(Simulator, WaitsForTheFooterAndCatchesAMissingOne) {
  Host host("es3", Family::es3);
  host.send_all_planes();
  EXPECT_EQ(host.read(50), hex("00 FF 10 00 FF FF FF FF", 12));
  host.write(host.sheet.opening);
  EXPECT_THAT(host.environment.violations, ElementsAre("The footer is missing."));
}

TEST(Simulator, CatchesAnEarlyFooter) {
  Host host("cp790", Family::cp790);
  host.send_all_planes();
  host.write(footer(Family::cp790));
  EXPECT_THAT(host.environment.violations, ElementsAre(HasSubstr("before the sheet was done")));
}

TEST(Simulator, LetsACp900DoWithoutItsFooter) {
  Host host("cp900", Family::cp900);
  for (int sheet = 0; sheet < 2; ++sheet) {
    host.send_all_planes();
    host.read(5);
  }
  EXPECT_THAT(host.shades(), ElementsAre(0, 0));
  EXPECT_THAT(host.environment.violations, IsEmpty());
}

TEST(Simulator, CatchesASecondJobWhileALaterModelPrints) {
  Host host("cp1300", Family::cp820);
  host.write(host.sheet.opening);
  host.write(ByteView(host.sheet.opening).first(32));
  EXPECT_THAT(host.environment.violations, ElementsAre(HasSubstr("before the printer was idle")));
}

TEST(Simulator, CatchesAnyWrongByteBeforeThePictureAndAnyEarlyEnd) {
  for (const char* model : one_of_each) {
    Bench bench(model, 1);
    Bytes job = job_bytes(bench.driver, bench.feed.ticket(), std::get<Image>(*bench.feed.peek(0)));
    const auto is_caught = [&](ByteView bytes) {
      bench.printer->replay(bytes);
      return std::exchange(bench.environment.violations, {}).size() == 1;
    };
    for (std::size_t offset = 0; job[offset] != 0xFF; ++offset) {
      job[offset] ^= 0x84;
      EXPECT_TRUE(is_caught(job)) << model << " byte " << offset;
      job[offset] ^= 0x84;
    }
    for (const std::size_t size :
         {std::size_t{0}, std::size_t{5}, job.size() / 2, job.size() - 1}) {
      EXPECT_TRUE(is_caught(ByteView(job).first(size))) << model << " size " << size;
    }
  }
}

TEST(Simulator, PassesThroughEveryStateOfAnEs2) {
  Host host("es2", Family::es2);
  std::vector<int> states;
  const auto watch = [&] {
    for (int i = 0; i < 8; ++i) {
      const Bytes frame = host.read();
      const int state = frame[0] << 8 | frame[2];
      if (states.empty() || states.back() != state) states.push_back(state);
    }
  };
  host.write(host.sheet.opening);
  for (const Bytes& plane : host.sheet.planes) {
    watch();
    host.write(plane);
  }
  watch();
  EXPECT_EQ(states, (std::vector{0x0301, 0x0401, 0x0501, 0x0603, 0x0803, 0x0907, 0x0900, 0x0B00,
                                 0x0C00, 0x0F00, 0x1300, 0x0200}));
}

TEST(Simulator, GivesOneOldStatusAfterAPause) {
  Host host("es1", Family::es1);
  const Bytes idle = host.read();
  host.environment.current_fault = "paper-out";
  host.environment.time.sleep(1s, {});
  EXPECT_EQ(host.read(), idle);
  host.environment.time.sleep(1s, {});
  EXPECT_EQ(host.read(), hex("0F 00 00 00 02 01 03 01", 12));
}

TEST(Simulator, GreetsEachTimeALaterModelIsPluggedIn) {
  Host host("cp1300", Family::cp820);
  host.printer->unplug();
  EXPECT_EQ(host.read(), hex("34 44 35 31 01 00 01 00 01 00 45 00"));
  EXPECT_EQ(host.read(), hex("01 00 00 00 00 00 33", 12));
}

TEST(Simulator, ShowsAnEmptyTrayOnlyInAJobAndHoldsTheErrorUntilAReset) {
  Host host("cp10", Family::cp10);
  host.environment.current_fault = "paper-out";
  EXPECT_EQ(host.read(), hex("01", 12));
  host.write(host.sheet.opening);
  host.environment.current_fault = "";
  EXPECT_EQ(host.read(5), hex("02 00 01", 12));
  host.write(reset_command);
  EXPECT_EQ(host.read(), hex("01", 12));
  EXPECT_EQ(host.feeds(), 1);
  EXPECT_EQ(host.resets(), 1);
}

TEST(Simulator, VariesTheBytesThatAHostMustIgnore) {
  Host host("cp760", Family::cp);
  std::set<Bytes> idle_frames;
  for (int i = 0; i < 4; ++i) {
    host.write(host.sheet.opening);
    host.write(reset_command);
    idle_frames.insert(host.read());
  }
  EXPECT_EQ(idle_frames.size(), 4U);
}

TEST(Simulator, DrawsAYCbCrJob) {
  Host host("cp1300", Family::cp820);
  Bytes job = host.sheet.opening;
  job[23] = 0;
  auto next = job.begin() + 32;
  for (const std::uint8_t value : hex("4C 55 FF"))
    next = std::fill_n(next, host.plane_size(), value);
  host.printer->replay(job);
  const Image& sheet = host.environment.sheets.at(0);
  EXPECT_EQ((Bytes{sheet.plane(0)[0], sheet.plane(1)[0], sheet.plane(2)[0]}), hex("FE 00 00"));
}

TEST(Simulator, RefusesUnknownSettingsByNameAndLeavesOtherFamiliesAlone) {
  EXPECT_THAT([] { Bench("cp10", 0, 0, postcard); }, ThrowsMessage<OptionError>(HasSubstr(card)));
  EXPECT_THAT(([] { Bench("es1", 0, 0, card, {{"refill", "reset"}}); }),
              ThrowsMessage<OptionError>(HasSubstr("\"refill\"")));
  EXPECT_THAT(([] { Bench("cp1300", 0, 0, card, {{"refill", "soon"}}); }),
              ThrowsMessage<OptionError>(HasSubstr("refill=soon")));
  testing::TestEnvironment environment;
  EXPECT_EQ(simulators::make_selphy("mitsubishi_cp-d80dw", {}, environment), nullptr);
}

}  // namespace
}  // namespace ribbon::selphy
