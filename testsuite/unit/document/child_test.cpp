#include "document/child.h"

#include <fcntl.h>
#include <gmock/gmock.h>

#include <csignal>
#include <thread>

#include "testsuite/unit/document/reading.h"

namespace ribbon::document {
namespace {

using namespace std::chrono_literals;
using ::testing::HasSubstr;

Child script(const std::string& text, const ChildLimits& limits = {}, std::stop_token stop = {}) {
  return {{"/bin/sh", "-c", text}, "The file", limits, std::move(stop)};
}

TEST(Child, InheritsNoDescriptor) {
  const Descriptor open_file(fcntl(STDERR_FILENO, F_DUPFD, 40));
  const std::string check = "test -e /proc/self/fd/";
  EXPECT_TRUE(script(check + "2").finish());
  EXPECT_FALSE(script(check + std::to_string(open_file.get())).finish());
}

TEST(Child, HasDefaultSignalsAndTheLimits) {
  const auto before = std::signal(SIGPIPE, SIG_IGN);
  Child child = script("ulimit -v; ulimit -t; kill -PIPE $$", {100, 7s});
  std::signal(SIGPIPE, before);
  EXPECT_EQ(child.line(), "102400");
  EXPECT_EQ(child.line(), "7");
  EXPECT_FALSE(child.finish());
  EXPECT_EQ(child.complaint(), "the decoder died of signal 13");
}

TEST(Child, OutlastsTheSignalThatStopsTheServer) { EXPECT_TRUE(script("kill -TERM $$").finish()); }

TEST(Child, ComplainsInOnePrintableLineHoweverMuchItSays) {
  Child child = script("yes | head -c 200000 >&2; printf 'bad \\033 byte\\n' >&2; exit 3");
  EXPECT_FALSE(child.finish());
  EXPECT_EQ(child.complaint(), "bad ? byte");
}

TEST(Child, IsRefusedAtItsDeadlineEvenWithItsPipesClosed) {
  for (const char* text : {"exec sleep 100", "exec sleep 100 >&- 2>&-"}) {
    EXPECT_THAT(testing::refusal([&] { return script(text, {.elapsed_time = 20ms}).finish(); }),
                HasSubstr("takes too long"));
  }
}

TEST(Child, IsKilledAndReapedAfterAStop) {
  std::stop_source stop;
  pid_t pid = 0;
  {
    Child child = script("echo $$; exec sleep 100", {}, stop.get_token());
    pid = std::stoi(child.line().value());
    stop.request_stop();
    EXPECT_THROW(static_cast<void>(child.finish()), Interrupted);
  }
  EXPECT_EQ(kill(pid, 0), -1);
}

TEST(Child, DiesWithTheThreadThatStartedIt) {
  std::optional<Child> child;
  std::thread([&] {
    child.emplace(std::vector<std::string>{"/bin/sh", "-c", "echo up; exec sleep 100"}, "The file",
                  ChildLimits{}, std::stop_token{});
    EXPECT_EQ(child->line(), "up");
  }).join();
  EXPECT_FALSE(child->finish());
  EXPECT_EQ(child->complaint(), "the decoder died of signal 9");
}

}  // namespace
}  // namespace ribbon::document
