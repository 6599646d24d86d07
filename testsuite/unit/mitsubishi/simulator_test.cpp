#include "testsuite/unit/mitsubishi/bench.h"

namespace ribbon::mitsubishi {
namespace {

struct Simulated : Bench {
  static Bytes white_job(std::uint8_t id = 1) {
    static const Bytes white = encoded(ticket_for("4x6", Quality::draft), Image({1228, 1864}, 3));
    Bytes job = white;
    job[6] = 0;
    job[5] = id;
    return job;
  }

  void send(const Bytes& bytes) { link.write(bytes, 1s); }
  Bytes ask(const Bytes& request) {
    send(request);
    return link.read(512, 1s);
  }
  int state_of(std::uint8_t id) {
    const Bytes reply = ask({0x1B, 0x56, 0x31, 0x30, 0, id});
    return word(reply, 8) << 8 | reply[10];
  }
  std::vector<std::string> violations() { return std::exchange(environment.violations, {}); }

  const Bytes status_request{0x1B, 0x56, 0x32, 0x30};
  const Bytes memory_request{0x1B, 0x56, 0x33, 0x00, 0x07, 0x48, 0x04, 0xCC, 0x00, 0x00};
};

TEST_F(Simulated, AnswersAtThePublishedOffsets) {
  const Bytes status = ask(status_request);
  ASSERT_EQ(status.size(), 256U);
  EXPECT_EQ(word(status, 4), 0x0F00);
  EXPECT_EQ(word(status, 40), 'C' << 8);
  EXPECT_EQ(word(status, 139), 0x0010);
  EXPECT_THAT(Bytes(&status[144], &status[152]), ElementsAre(0xFF, 0x0F, 0, 0, 1, 0x90, 1, 0x90));
  EXPECT_EQ(ask({0x1B, 0x56, 0x32, 0x31}).size(), 192U);
  EXPECT_THAT(ask(memory_request), ElementsAre(0xE4, 0x56, 0x33, 0x00, 0x00, 0x01));
  EXPECT_THAT(ask({0x1B, 0x56, 0x33, 0, 0x07, 0x48, 0x04, 0xCD, 0, 0}),
              ElementsAre(0xE4, 0x56, 0x33, 0xFF, 0x01, 0x01));

  environment.current_fault = "error-10";
  const Bytes job = ask({0x1B, 0x56, 0x31, 0x30, 0, 0});
  ASSERT_EQ(job.size(), 26U);
  EXPECT_THAT(Bytes(&job[17], &job[20]), ElementsAre(0x10, 0x08, 0x08));
}

TEST_F(Simulated, TakesAJobThroughEveryState) {
  send(white_job());
  EXPECT_EQ(environment.time.elapsed() / 1ms, 549);  // At 25 MB/s.
  std::vector<int> states;
  for (; environment.time.elapsed() < 15s; wait(100ms)) {
    if (const int state = state_of(1); states.empty() || states.back() != state) {
      states.push_back(state);
    }
  }
  EXPECT_EQ(states, (std::vector{0x501000, 0x502000, 0x503000, 0x504000, 0x505000, 0x506000,
                                 0x507000, 0x508000, 0x509000, 0x50A000, 0x800000}));
  EXPECT_EQ(environment.sheets.at(0), Image({1228, 1864}, 3));
}

TEST_F(Simulated, TakesItsInputInPiecesOfAnySize) {
  switch_on({}, 0);
  Bytes stream{0x1B, 0x45, 0x57, 0x55};
  const Bytes job = white_job();
  stream.insert(stream.end(), job.begin(), job.end());
  stream.insert(stream.end(), status_request.begin(), status_request.end());
  std::size_t piece = 0;
  for (ByteView rest = stream; !rest.empty(); rest = rest.subspan(piece)) {
    piece = std::min(piece + 1, rest.size());
    link.write(rest.first(piece), 1s);
  }
  EXPECT_EQ(link.read(200, 1s).size(), 200U);
  EXPECT_EQ(link.read(200, 1s).size(), 56U);
  EXPECT_EQ(environment.sheets.at(0), Image({1228, 1864}, 3));
}

TEST_F(Simulated, RejectsEachKindOfWrongHeader) {
  struct Case {
    std::size_t offset;
    std::uint8_t value;
    std::string complaint;
  };
  for (const Case& wrong :
       {Case{3, 0x90, "another model"}, Case{5, 0, "ID is 0"}, Case{19, 0xCB, "not a print size"},
        Case{48, 1, "not a print size"}, Case{24, 1, "speed"}, Case{32, 0, "mechanism"},
        Case{41, 1, "finish"}, Case{41, 2, "at Fine"}, Case{23, 1, "matte plane"},
        Case{32, 2, "mechanism"}, Case{6, 2, "rewind"}, Case{7, 1, "byte 7"},
        Case{40, 1, "byte 40"}, Case{63, 1, "byte 63"}}) {
    switch_on({}, 0);
    Bytes job = white_job();
    job[wrong.offset] = wrong.value;
    job.resize(wrong.offset == 19 ? 512 + 3 * 4'574'720 : job.size());
    send(job);
    EXPECT_EQ(state_of(job[5]), 0x808000) << wrong.complaint;
    EXPECT_THAT(violations(), ElementsAre(HasSubstr(wrong.complaint)));
  }
  EXPECT_THAT(environment.sheets, IsEmpty());
}

TEST_F(Simulated, IgnoresWorkWhileAsleep) {
  switch_on({{"asleep", "true"}}, 0);
  EXPECT_THROW(ask(memory_request), TransportError);
  send(white_job());
  send({0x1B, 0x44, 0, 1});
  EXPECT_EQ(state_of(1), 0);
  EXPECT_THAT(violations(),
              ElementsAre(HasSubstr("asleep"), HasSubstr("asleep"), HasSubstr("asleep")));

  send({0x1B, 0x45, 0x57, 0x55});
  send(white_job());
  EXPECT_EQ(state_of(1), 0x800000);
}

TEST_F(Simulated, HoldsFourJobsAndFailsThoseBehindAJam) {
  for (std::uint8_t id = 1; id <= 5; ++id) send(white_job(id));
  EXPECT_EQ(ask(status_request)[4], 0xFF);
  EXPECT_EQ(ask(memory_request)[3], 0x01);
  EXPECT_EQ(state_of(5), 0x808010);
  EXPECT_THAT(violations(), ElementsAre(HasSubstr("memory was full")));

  send({0x1B, 0x44, 0, 3});
  EXPECT_EQ(state_of(3), 0x80A010);
  environment.current_fault = "jam";
  EXPECT_EQ(state_of(1), 0x802000);
  EXPECT_EQ(state_of(2), 0x809010);
}

TEST_F(Simulated, ObjectsToAJobForAnotherRibbonOrIntoAKnownError) {
  switch_on({}, 0, "na_5x7_5x7in");
  send(white_job());
  EXPECT_EQ(state_of(1), 0x809000);
  environment.current_fault = "paper-out";
  ask(status_request);
  send(white_job(2));
  EXPECT_EQ(state_of(2), 0x800300);
  EXPECT_THAT(violations(), ElementsAre(HasSubstr("ribbon cannot"), HasSubstr("error 03")));
}

TEST_F(Simulated, GivesUpATransferThatStallsOrIsUnplugged) {
  Bytes start = white_job();
  start.resize(1024);
  send(start);
  wait(10s);
  EXPECT_EQ(state_of(1), 0x80A000);
  send(start);
  cable.printer->unplug();
  EXPECT_EQ(state_of(1), 0x80A020);
}

TEST_F(Simulated, TakesARequestInMidTransferForPixels) {
  const Bytes job = white_job();
  link.write(ByteView(job).first(1024), 1s);
  EXPECT_THROW(ask(status_request), TransportError);
  link.write(ByteView(job).subspan(1028), 1s);
  EXPECT_THAT(violations(), ElementsAre(HasSubstr("taken for pixels")));
}

TEST_F(Simulated, FindsOverdriveInAnyBlockOfThirtyTwoDots) {
  for (const int energy : {50000, 50001}) {
    Bytes job = white_job();
    for (int dot = 0; dot < 32 * 32; ++dot) {
      const std::size_t at = 512 + plane_4x6 + 2 * ((7 + dot / 32) * 1864 + 101 + dot % 32);
      job[at] = static_cast<std::uint8_t>(energy >> 8);
      job[at + 1] = static_cast<std::uint8_t>(energy);
    }
    EXPECT_THAT(environment.violations, IsEmpty());
    cable.printer->replay(job);
  }
  EXPECT_THAT(
      violations(),
      ElementsAre("The magenta plane of job 1 overdrives the head at column 101, by row 38."));
}

TEST_F(Simulated, ObjectsToADamagedFile) {
  Bytes job = white_job();
  cable.printer->replay(ByteView(job).first(job_4x6 - 1));
  cable.printer->replay({});
  job.back() = 1;
  job.insert(job.end(), 100, 0x55);
  cable.printer->replay(job);
  EXPECT_THAT(violations(), ElementsAre(HasSubstr("ends 1 bytes before"), HasSubstr("no print job"),
                                        HasSubstr("padded"), HasSubstr("Byte 55")));
}

TEST_F(Simulated, RenewsItsRibbonOrRunsOut) {
  switch_on({{"prints-left", "2"}, {"renew", "true"}}, 0);
  send(white_job());
  EXPECT_EQ(word(ask(status_request), 150), 400);
  switch_on({{"prints-left", "1"}}, 0);
  send(white_job());
  EXPECT_EQ(ask(status_request)[131], 0x05);
}

TEST_F(Simulated, RefusesSettingsThatItDoesNotKnow) {
  for (const Options& wrong : {Options{{"colour", "red"}}, Options{{"prints-left", "401"}},
                               Options{{"prints-left", ""}}, Options{{"serial", "TOOLONG"}}}) {
    EXPECT_THAT([&] { switch_on(wrong); },
                ThrowsMessage<OptionError>(HasSubstr(wrong.begin()->first)));
  }
  EXPECT_THROW(switch_on({}, 1, "iso_a4_210x297mm"), OptionError);
  EXPECT_EQ(simulators::make_mitsubishi("canon_selphy-es1", {}, environment), nullptr);
}

}  // namespace
}  // namespace ribbon::mitsubishi
