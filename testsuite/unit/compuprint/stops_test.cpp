// Pauses and shutdowns on a printer that has a buffer and takes its real time.

#include <fstream>
#include <random>

#include "storage/note_file.h"
#include "testsuite/unit/compuprint/workbench.h"
#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon::testing {
namespace {

using ::testing::Each;
using ::testing::EndsWith;
using ::testing::Field;

const Options serial_line{{"baud", "9600"}, {"buffer", "2048"}, {"status-lines", "false"}};
const Options network_card{{"buffer", "4096"}, {"status-lines", "false"}};

/// Keeps all that the printer has taken. As on a real port, a write is seen to arrive only later.
struct Wire final : Transport {
  Machine& machine;
  std::string carried;
  std::size_t under_way = 0;
  std::size_t breaks_at = SIZE_MAX;
  int bits = 8;

  explicit Wire(Machine& printer) : machine(printer) {}

  std::size_t write_some(ByteView bytes, Duration timeout, const std::stop_token& stop) override {
    if (carried.size() >= breaks_at) throw TransportError("Unplugged.");
    bytes = bytes.first(std::min(bytes.size(), breaks_at - carried.size()));
    under_way = machine.printer->write_some(bytes, timeout, stop);
    carried.append(bytes.begin(), bytes.begin() + static_cast<std::ptrdiff_t>(under_way));
    return under_way;
  }
  std::size_t read_some(std::span<std::uint8_t>, Duration, const std::stop_token&) override {
    return 0;
  }
  std::optional<PortStatus> port_status() override { return machine.printer->port_status(); }
  std::size_t unsent() override { return std::exchange(under_way, 0); }
  int data_bits() override { return bits; }
};

struct StoppableFeed final : SheetFeed {
  TestFeed& feed;
  std::optional<StopCause> cause;

  explicit StoppableFeed(TestFeed& inner) : feed(inner) {}
  [[nodiscard]] const Ticket& ticket() const override { return feed.ticket(); }
  [[nodiscard]] std::uint64_t job_key() const override { return feed.job_key(); }
  [[nodiscard]] int remaining() const override { return feed.remaining(); }
  std::shared_ptr<const Page> peek(int ahead) override { return feed.peek(ahead); }
  void printed(int count) override { feed.printed(count); }
  void report(const Status& status) override { feed.report(status); }
  [[nodiscard]] bool stop_requested() const override { return cause.has_value(); }
  [[nodiscard]] StopCause stop_cause() const override { return cause.value_or(StopCause::cancel); }
};

enum class Kind { text, graphics, raw };

/// Cheques that rely on the opening of the job for their pitch, margin and length.
std::string cheques(int count, const std::string& form_end = "\f") {
  std::string job = "\033@\033x\1\033M\033C\x0C\033l\4";
  for (int number = 1; number <= count; ++number) {
    for (int line = 0; line < 10; ++line) {
      job += "Cheque " + std::to_string(number) + std::string(70, '*') + "\r\n";
    }
    // As commands, these dots would be form feeds.
    job += "\033*\x27\x40\0"s + std::string(192, '\f') + "\r" + form_end;
  }
  return job;
}

struct Office {
  Job job{"3046-escpk"};
  Machine machine;
  ManualClock& time = machine.environment.time;
  Wire wire{machine};
  StoppableFeed feed{job.feed};
  ScratchDirectory state;
  std::filesystem::path notes = state.path() / "notes";
  storage::NoteFile note_file{notes};
  std::unique_ptr<Conversation> conversation;

  explicit Office(const Options& port) : machine("3046-escpk", port, "custom_cheque_8.5x2in", 1) {
    job.use_form(8.5, 2);
    restart();
  }

  void add(Kind kind, int forms) {
    if (kind == Kind::raw) {
      job.add_raw(cheques(forms));
      return;
    }
    if (kind == Kind::text) {
      job.add_text(repeated(repeated(repeated(U"Pay ", 19) + U"\n", 12), forms));
      return;
    }
    // Over a minute at 9600 baud.
    Image page = job.white_page();
    for (int y = 0; y < page.height(); y += 24) std::ranges::fill(page.row(0, y), 0);
    job.feed.add(page, forms);
  }
  void restart() {
    conversation = job.driver.make_conversation();
    conversation->keep_notes_in(note_file);
  }
  void print() { conversation->print({wire, time, {}}, feed); }
  void poll() { conversation->poll({wire, time, {}}); }
  /// Returns how long the stop took, if it came before the end of the job.
  std::optional<Duration> print_until(Duration delay, StopCause cause) {
    const auto asked = std::make_shared<std::optional<TimePoint>>();
    time.after(delay, [this, cause, wish = std::weak_ptr(asked)] {
      if (const auto when = wish.lock()) {
        *when = time.now();
        feed.cause = cause;
      }
    });
    print();
    feed.cause.reset();
    return *asked ? std::optional(time.now() - **asked) : std::nullopt;
  }
  const std::vector<Image>& sheets() {
    time.sleep(3min, {});
    wire.port_status();
    EXPECT_THAT(machine.environment.violations, IsEmpty());
    return machine.environment.sheets;
  }
  [[nodiscard]] std::vector<Image> undisturbed() {
    const int done = std::exchange(job.feed.done, 0);
    Machine other("3046-escpk", {}, "custom_cheque_8.5x2in");
    other.replay(job.encode());
    job.feed.done = done;
    return other.environment.sheets;
  }
};

TEST(Stops, AHundredPausesAndShutdownsOnEachPortSpoilAndRepeatNoForm) {
  for (const Options& port : {serial_line, network_card}) {
    std::minstd_rand random(17);
    for (int round = 0, stops = 0; stops < 100; ++round) {
      const auto kind = static_cast<Kind>(round % 3);
      SCOPED_TRACE(::testing::Message() << port.begin()->first << " round " << round);
      Office office(port);
      office.add(kind, 12);
      const std::string whole = office.job.encode();
      while (office.feed.remaining() > 0) {
        const StopCause cause = random() % 2 == 0 ? StopCause::pause : StopCause::shutdown;
        const auto took = office.print_until(1ms * (random() % 6000), cause);
        if (!took) break;
        ++stops;
        if (cause == StopCause::pause) {
          ASSERT_THAT(office.wire.carried, EndsWith(kind == Kind::raw ? "\r\f" : "\f\033@"));
        } else {
          ASSERT_LE(*took, 60s);
          office.restart();
        }
        office.time.sleep(1ms * (random() % 3000), {});
        office.poll();
      }
      ASSERT_TRUE(office.wire.carried == whole);
      EXPECT_EQ(office.sheets().size(), 12U);
      EXPECT_FALSE(std::filesystem::exists(office.notes));
    }
  }
}

TEST(Stops, APauseWaitsForPaperHoweverLongAndTheFormCounts) {
  Office office(serial_line);
  office.add(Kind::graphics, 2);
  office.time.after(5s, [&] { office.machine.environment.current_fault = "paper-out"; });
  office.time.after(20min, [&] { office.machine.environment.current_fault.clear(); });
  EXPECT_GT(office.print_until(10s, StopCause::pause), 19min);
  EXPECT_EQ(office.job.feed.done, 1);
  EXPECT_EQ(office.sheets().size(), 1U);
}

TEST(Stops, OnlyACancelBreaksAFormOff) {
  Office office(serial_line);
  office.add(Kind::graphics, 2);
  office.time.after(20s, [&] { office.feed.cause = StopCause::cancel; });
  EXPECT_LT(office.print_until(10s, StopCause::pause), 11200ms);
  for (int second = 0; second < 100; ++second) office.poll();
  EXPECT_EQ(office.job.feed.done, 0);
  EXPECT_EQ(office.sheets().size(), 1U);
}

TEST(Stops, AFormThatAShutdownLeftLongAgoIsFedOutAndPrintedAgain) {
  Office office(serial_line);
  office.add(Kind::graphics, 1);
  EXPECT_GT(office.print_until(1s, StopCause::shutdown), 55s);
  office.time.sleep(8h, {});
  office.restart();
  office.print();
  ASSERT_EQ(office.sheets().size(), 2U);
  EXPECT_TRUE(office.sheets()[1] == office.undisturbed()[0]);
}

TEST(Stops, ARawJobGoesOnAfterANightWithThePrinterOff) {
  Office office(network_card);
  office.add(Kind::raw, 9);
  ASSERT_TRUE(office.print_until(1s, StopCause::pause));
  EXPECT_GT(office.job.feed.done, 0);
  office.time.sleep(8h, {});
  office.machine.printer->power_off();
  office.restart();
  office.print();
  EXPECT_TRUE(office.sheets() == office.undisturbed());
  EXPECT_FALSE(std::filesystem::exists(office.notes));
}

TEST(Stops, ARawFormLeftAtAnyByteIsFinishedTheNextDay) {
  for (int tenths = 1; tenths < 20; tenths += 2) {
    SCOPED_TRACE(tenths);
    Office office(serial_line);
    office.add(Kind::raw, 2);
    office.time.after(100ms * tenths,
                      [&] { office.machine.environment.current_fault = "offline"; });
    ASSERT_TRUE(office.print_until(3s, StopCause::shutdown));
    office.machine.environment.current_fault.clear();
    office.time.sleep(8h, {});
    office.restart();
    office.print();
    const std::vector<Image> expected = office.undisturbed();
    EXPECT_TRUE(office.sheets() == expected);
  }
}

TEST(Stops, AnotherJobMayComeBetweenTwoFormsOfARawJob) {
  for (const char* form_end : {"\f", "\n\n"}) {
    Office office(network_card);
    office.job.add_raw(cheques(9, form_end));
    ASSERT_TRUE(office.print_until(1s, StopCause::pause));
    const auto before = std::ssize(office.sheets());
    Job other("3046-escpk");
    other.use_form(8.5, 2);
    other.add_text(U"Urgent");
    other.feed.key = 2;
    const auto other_queue = other.driver.make_conversation();
    other_queue->keep_notes_in(office.note_file);
    other_queue->print({office.wire, office.time, {}}, other.feed);
    office.print();
    std::vector<Image> sheets = office.sheets();
    sheets.erase(sheets.begin() + before);
    EXPECT_TRUE(sheets == office.undisturbed());
  }
}

TEST(Stops, ALostConnectionCostsARawJobOneFormAndRepeatsNoOther) {
  Office office(network_card);
  office.add(Kind::raw, 9);
  office.wire.breaks_at = cheques(5).size() + 300;
  EXPECT_THROW(office.print(), TransportError);
  office.wire.breaks_at = SIZE_MAX;
  office.restart();
  office.print();
  std::vector<Image> sheets = office.sheets();
  ASSERT_EQ(sheets.size(), 10U);
  sheets.erase(sheets.begin() + 5);
  EXPECT_TRUE(sheets == office.undisturbed());
}

TEST(Stops, NotesOfVersionOneAndDamagedOnesStillOpen) {
  for (const auto& [text, forms] : {std::pair{"1 form\n", 2U},
                                    {"1 command\n", 1U},
                                    {"", 2U},
                                    {"2 nothing\nprogress x\nhalt 1\n", 1U}}) {
    Office office(network_card);
    office.machine.printer->write_some(as_bytes("\033C\x0C"), 1s, {});
    std::ofstream(office.notes) << text;
    office.restart();
    office.add(Kind::text, 1);
    office.print();
    EXPECT_EQ(office.sheets().size(), forms) << text;
  }
}

TEST(Stops, ARawJobThatAnEarlierReleaseBeganGoesOnWithItsNextForm) {
  Office office(network_card);
  // The second of three copies has had two of its forms.
  std::ofstream(office.notes) << "2 nothing\nprogress 1 2 0 " << cheques(2).size() << "\n";
  office.restart();
  for (int copy = 0; copy < 3; ++copy) office.add(Kind::raw, 3);
  office.job.feed.done = 1;
  office.print();
  std::vector<Image> expected = office.undisturbed();
  expected.erase(expected.begin(), expected.begin() + 5);
  EXPECT_TRUE(office.sheets() == expected);
  EXPECT_FALSE(std::filesystem::exists(office.notes));
}

TEST(Stops, APrinterThatIsOnlyBusyIsNotCalledOutOfPaper) {
  Office office(network_card);
  office.add(Kind::text, 12);
  office.print();
  EXPECT_THAT(office.job.feed.reports,
              ::testing::Contains(Field(&Status::message, HasSubstr("busy"))));
  EXPECT_THAT(office.job.feed.reports, Each(Field(&Status::reasons, IsEmpty())));
}

TEST(SevenBits, AJobThatNeedsEightIsRefusedBeforeItsFirstByte) {
  for (const Kind kind : {Kind::text, Kind::graphics}) {
    Office office(serial_line);
    office.wire.bits = 7;
    office.add(kind, 1);
    office.job.add_text(U"Müller");
    EXPECT_THAT([&] { office.print(); }, ThrowsMessage<DocumentError>(HasSubstr("bits=8")));
    EXPECT_EQ(office.wire.carried, "");
  }
  Office office(serial_line);
  office.wire.bits = 7;
  office.job.ticket.driver_options["code-page"] = "none";
  office.job.add_text(U"Müller");
  office.print();
  EXPECT_EQ(office.sheets().size(), 1U);
}

TEST(RawJob, GetsAFormFeedOnlyIfAskedAndIfItEndsInMidForm) {
  const auto added = [](const std::string& bytes, const char* wish = "true") {
    Job job("3046-escpk", {{"raw-form-feed", wish}});
    job.add_raw(bytes);
    const std::string sent = job.encode();
    return sent.substr(sent.rfind(bytes) + bytes.size());
  };
  EXPECT_EQ(added("Total\r\n", "false"), "");
  EXPECT_EQ(added("Total\r\n"), "\f");
  EXPECT_EQ(added("Total\fmore"), "\f");
  EXPECT_EQ(added("\033K\1\0\f"s), "\f");
  EXPECT_EQ(added("Total\r\f\r\033@\x1A"), "");
  EXPECT_EQ(added("Total" + std::string(66, '\n')), "");
  EXPECT_EQ(added("\0330\033C\0\2Total"s + std::string(16, '\n')), "");
}

}  // namespace
}  // namespace ribbon::testing
