#include "renderer/child.h"

#include <fcntl.h>
#include <gmock/gmock.h>

#include <csignal>
#include <thread>

#include "core/error.h"

namespace ribbon::renderer {
namespace {

using namespace std::chrono_literals;
using Cause = ChildEnded::Cause;

Patience lasting(std::chrono::milliseconds time, std::stop_token stop = {}) {
  return {std::chrono::steady_clock::now() + time, std::move(stop)};
}

ChildEnded ending_of(const std::string& script, std::chrono::milliseconds time = 60s) {
  try {
    Bytes byte(1);
    Child({"/bin/sh", "-c", script}).receive(byte, lasting(time));
  } catch (const ChildEnded& ending) {
    return ending;
  }
  throw std::logic_error("It answered.");
}

TEST(Child, InheritsNoDescriptor) {
  const Descriptor open_file(fcntl(STDERR_FILENO, F_DUPFD, 40));
  const std::string check = "test -e /proc/self/fd/";
  EXPECT_EQ(ending_of(check + "2; echo $?").detail, "0");
  EXPECT_EQ(ending_of(check + std::to_string(open_file.get()) + "; echo $?").detail, "1");
}

TEST(Child, HasDefaultSignals) {
  const auto before = std::signal(SIGPIPE, SIG_IGN);
  EXPECT_EQ(ending_of("kill -PIPE $$").detail, "the decoder died of signal 13");
  std::signal(SIGPIPE, before);
}

TEST(Child, TellsHowItEnded) {
  EXPECT_EQ(ending_of("kill -KILL $$").cause, Cause::killed);
  EXPECT_EQ(ending_of("ulimit -c 0; kill -XCPU $$").cause, Cause::time);
  EXPECT_EQ(ending_of("ulimit -c 0; kill -SEGV $$").cause, Cause::crash);
}

TEST(Child, ComplainsInOnePrintableLineHoweverMuchItSays) {
  EXPECT_EQ(ending_of("yes | head -c 900000 >&2; printf 'bad \\033 byte\\n' >&2; exit 3").detail,
            "bad ? byte");
}

TEST(Child, IsGivenUpAtItsDeadlineEvenWithItsSocketClosed) {
  for (const char* script : {"exec sleep 100", "exec sleep 100 <&- >&- 2>&-"})
    EXPECT_EQ(ending_of(script, 20ms).cause, Cause::time);
}

TEST(Child, OutlivesTheThreadThatStartedItAndIsKilledAndReapedAfterAStop) {
  std::optional<Child> child;
  std::thread([&] {
    child.emplace(
        std::vector<std::string>{"/bin/sh", "-c", "read go; printf %10d $$ >&0; exec sleep 100"});
  }).join();
  child->send(Bytes{'\n'}, lasting(60s));
  Bytes pid(10);
  child->receive(pid, lasting(60s));
  std::stop_source stop;
  stop.request_stop();
  EXPECT_THROW(child->receive(pid, lasting(60s, stop.get_token())), Interrupted);
  child.reset();
  EXPECT_EQ(kill(std::stoi(std::string(pid.begin(), pid.end())), 0), -1);
}

}  // namespace
}  // namespace ribbon::renderer
