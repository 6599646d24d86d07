#include "storage/note_file.h"
#include "testsuite/unit/compuprint/workbench.h"
#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon::testing {
namespace {

/// A port in front of the simulator that can queue, stall or break after a count of bytes.
struct Cable final : Transport {
  Machine& machine;
  std::size_t carried = 0;
  std::size_t limit = SIZE_MAX;
  std::function<void()> at_limit = [] {};
  std::size_t queue_size = 0;
  Bytes queue;

  explicit Cable(Machine& printer) : machine(printer) {}

  std::size_t write_some(ByteView bytes, Duration timeout, const std::stop_token& stop) override {
    if (queue_size == 0) return carry(bytes, timeout, stop);
    bytes = bytes.first(std::min(bytes.size(), queue_size - queue.size()));
    queue.insert(queue.end(), bytes.begin(), bytes.end());
    return bytes.size();
  }
  std::size_t read_some(std::span<std::uint8_t>, Duration, const std::stop_token&) override {
    throw std::logic_error("This printer never answers.");
  }
  std::optional<PortStatus> port_status() override { return machine.printer->port_status(); }
  std::size_t unsent() override {
    if (!queue.empty()) queue.erase(queue.begin(), queue.begin() + std::ptrdiff_t(carry(queue)));
    return queue.size();
  }

  std::size_t carry(ByteView bytes, Duration timeout = {}, const std::stop_token& stop = {}) {
    if (carried == limit) {
      at_limit();
      machine.environment.time.sleep(timeout, stop);
      return 0;
    }
    const std::size_t taken = machine.printer->write_some(
        bytes.first(std::min(bytes.size(), limit - carried)), timeout, stop);
    carried += taken;
    return taken;
  }
};

/// Two copies of a form with two bands, on their way to a printer.
struct Session {
  Job job;
  Machine machine;
  TestEnvironment& environment = machine.environment;
  TestFeed& feed = job.feed;
  Cable cable{machine};
  std::stop_source abort;
  Link link{cable, environment.time, abort.get_token()};
  std::unique_ptr<Conversation> conversation = job.driver.make_conversation();
  Dots form;
  std::size_t form_bytes;

  explicit Session(const std::string& model, const Options& settings = {}, double speed = 0)
      : job(model), machine(model, settings, "custom_small_1x2in", speed) {
    job.use_form(2, 2);
    Image page = job.white_page();
    // As commands, these dots would be form feeds.
    for (const int y : {30, 34, 35, 42, 43, 50, 51, 204, 205}) {
      std::fill_n(page.row(0, y).begin() + 20, 6, 0);
    }
    for (const auto& [x, y] : dots_of(page, 0)) form.emplace_back(2 * x, 2 * y);
    feed.add(page, 2);
    form_bytes = job.encode().size() / 2;
  }

  void print() { conversation->print(link, feed); }
  Status poll() { return conversation->poll(link); }
  void cure_after(Duration delay) {
    environment.time.after(delay, [this] { environment.current_fault.clear(); });
  }
  void mend() {
    cable.limit = SIZE_MAX;
    feed.stop = false;
  }
  void break_cable_at(std::size_t offset) {
    cable.limit = offset;
    cable.at_limit = [this] {
      cable.queue.clear();
      throw TransportError("Unplugged.");
    };
    EXPECT_THROW(print(), TransportError);
    mend();
  }

  /// Both copies came out last and in place, after one spoilt form at most.
  void expect_both_forms() const {
    EXPECT_THAT(environment.violations, IsEmpty());
    EXPECT_EQ(feed.done, 2);
    ASSERT_THAT(environment.sheets.size(), ::testing::AnyOf(2U, 3U));
    EXPECT_EQ(dots_of(environment.sheets.end()[-1]), form);
    EXPECT_EQ(dots_of(environment.sheets.end()[-2]), form);
  }
};

TEST(Conversation, SendsWhatRenderWritesAndDoesNotSleep) {
  for (const char* model : each_set) {
    Session session(model, {{"mode", "pedantic"}});
    session.print();
    session.expect_both_forms();
    EXPECT_EQ(session.cable.carried, 2 * session.form_bytes);
    EXPECT_EQ(session.environment.time.elapsed(), 0s);
  }
}

TEST(Conversation, APrinterAtItsRealSpeedIsNeverTakenForStalled) {
  Session session("3046-escpk", {{"status-lines", "false"}}, 1);
  session.print();
  session.expect_both_forms();
  EXPECT_GT(session.environment.time.elapsed(), 500ms);
  EXPECT_THAT(session.feed.reports, ElementsAre(Status{}));
}

TEST(Conversation, EachFaultIsShownAndWaitedOutWithoutLimit) {
  for (const auto& [fault, reason] :
       {std::pair{"paper-out", Reason::media_empty}, std::pair{"jam", Reason::other},
        std::pair{"ribbon-out", Reason::other}, std::pair{"cover-open", Reason::offline},
        std::pair{"offline", Reason::offline}}) {
    Session session("3046-ar");
    session.environment.current_fault = fault;
    const Status idle = session.poll();
    EXPECT_THAT(idle.reasons, ElementsAre(reason));
    EXPECT_TRUE(idle.blocked);

    session.cure_after(1h);
    session.print();
    session.expect_both_forms();
    EXPECT_THAT(session.feed.reports, ElementsAre(idle, Status{}));
    EXPECT_LT(session.environment.time.elapsed(), 1h + 1s);
    EXPECT_EQ(session.poll(), Status{});
  }
}

TEST(Conversation, WithoutStatusLinesAStallIsShownAndNothingCountsUntilItHasLeft) {
  for (const std::size_t queue_size : {0, 4096}) {
    Session session("3046-escpk", {{"status-lines", "false"}});
    session.cable.queue_size = queue_size;
    session.environment.current_fault = "paper-out";
    session.environment.time.after(125s, [&] {
      EXPECT_EQ(session.feed.done, 0);
      EXPECT_TRUE(session.feed.reports.back().blocked);
      EXPECT_THAT(session.feed.reports.back().message, HasSubstr("not taking data"));
    });
    session.cure_after(10min);
    session.print();
    session.expect_both_forms();
    EXPECT_LT(session.environment.time.elapsed(), 10min + 1s);
    EXPECT_EQ(session.feed.reports.back(), Status{});
  }
}

TEST(Conversation, ACancelWhileWaitingForPaperCostsNoForm) {
  Session session("3046-escpk");
  session.environment.current_fault = "paper-out";
  session.environment.time.after(5s, [&] { session.feed.stop = true; });
  session.print();
  session.environment.current_fault.clear();
  session.poll();
  EXPECT_EQ(session.cable.carried, 0U);
}

TEST(Conversation, ACancelAtAnyByteOfAStalledPrinterEndsInASecondAndIsPaidForLater) {
  for (const char* model : each_set) {
    for (std::size_t offset = 0, end = Session(model).form_bytes - 2; offset < end; ++offset) {
      SCOPED_TRACE(::testing::Message() << model << " at byte " << offset);
      Session session(model);
      session.cable.limit = offset;
      session.cable.at_limit = [&] { session.feed.stop = true; };
      session.print();
      EXPECT_LT(session.environment.time.elapsed(), 1200ms);
      EXPECT_EQ(session.feed.done, 0);

      EXPECT_EQ(session.poll().blocked, offset > 0);

      session.mend();
      if (offset % 2 == 0) {
        session.poll();
        if (offset > end / 2) {
          EXPECT_EQ(session.environment.sheets.size(), 1U);
        }
      }
      session.print();
      session.expect_both_forms();
    }
  }
}

TEST(Conversation, APulledCableOrAPowerCutAtAnyByteLosesNeitherAFormNorThePerforation) {
  for (const char* model : each_set) {
    for (std::size_t offset = 0, end = Session(model).form_bytes; offset < end; ++offset) {
      for (const bool power_cut : {false, true}) {
        SCOPED_TRACE(::testing::Message() << model << " at byte " << offset << " " << power_cut);
        Session session(model);
        session.cable.queue_size = offset % 2 == 0 ? 0 : 64;
        session.break_cable_at(offset);
        if (power_cut) session.machine.printer->power_off();
        session.print();
        session.expect_both_forms();
      }
    }
  }
}

TEST(Conversation, BytesThatArrivedUnseenDoNotLeaveThePrinterInsideAnImage) {
  Session session("3046-escpk");
  session.break_cable_at(37);
  // The failed write had in fact delivered the start of a band.
  const Bytes job = as_bytes(session.job.encode());
  session.machine.printer->write_some(ByteView(job).subspan(37, 12), {}, {});
  session.print();
  session.expect_both_forms();
}

TEST(Conversation, ASecondBreakDuringTheRecoveryStillCostsOneForm) {
  for (const char* model : each_set) {
    const std::size_t first = Session(model).form_bytes / 2;
    for (std::size_t second = first; second < first + 40; ++second) {
      Session session(model);
      session.break_cable_at(first);
      session.break_cable_at(second);
      session.print();
      session.expect_both_forms();
    }
  }
}

TEST(Conversation, AnAbortEndsTheWaitAndTheFormGoesOnLater) {
  Session session("3046-escpk");
  session.cable.limit = session.form_bytes / 2;
  session.cable.at_limit = [&] { session.abort.request_stop(); };
  EXPECT_THROW(session.print(), Interrupted);
  session.mend();
  session.link.abort = {};
  session.poll();
  session.print();
  session.expect_both_forms();
  EXPECT_EQ(session.environment.sheets.size(), 2U);
}

TEST(Conversation, TheNextRunOfTheServerPaysWhatThisOneOwed) {
  const ScratchDirectory state;
  const auto notes = state.path() / "printers" / "notes";
  storage::NoteFile note_file(notes);
  for (const std::size_t offset : {0, 4, 37, 50, 65, 80}) {
    SCOPED_TRACE(offset);
    Session session("3046-escpk");
    const auto restart = [&] {
      session.conversation = session.job.driver.make_conversation();
      session.conversation->keep_notes_in(note_file);
    };
    restart();
    session.break_cable_at(offset);
    restart();
    if (offset > 37) session.break_cable_at(offset + 100);
    restart();
    session.print();
    session.expect_both_forms();
    EXPECT_EQ(session.environment.sheets.size(), offset < 37 ? 2U : 3U);
    EXPECT_FALSE(std::filesystem::exists(notes));
  }
}

TEST(Conversation, ACancelledRawJobIsBroughtOutOfItsImageAndOffItsForm) {
  Session session("3046-escpk");
  Job raw("3046-escpk");
  raw.feed.key = 2;
  raw.add_raw("\033C\0\2.\r\n\033*\x27\x64\0"s + std::string(300, '\f') + "\r\f");
  session.cable.limit = 100;
  session.cable.at_limit = [&] { raw.feed.stop = true; };
  session.conversation->print(session.link, raw.feed);
  session.mend();
  session.print();
  session.expect_both_forms();
  EXPECT_EQ(session.environment.sheets.size(), 3U);
}

}  // namespace
}  // namespace ribbon::testing
