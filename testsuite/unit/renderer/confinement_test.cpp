#include "renderer/confinement.h"

#include <fcntl.h>
#include <gtest/gtest.h>
#include <linux/landlock.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>

#include <thread>

#include "renderer/launch.h"
#include "renderer/machine.h"
#include "renderer/messages.h"
#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon::renderer {
namespace {

class ConfinementDeathTest : public ::testing::Test {
 protected:
  void SetUp() override {
    if (!confines_fully()) GTEST_SKIP() << "A sanitizer or an emulator is in the way.";
  }
};

TEST_F(ConfinementDeathTest, LeavesReadingAndThreadsButNoWritingSocketOrProcess) {
  const testing::ScratchDirectory directory;
  const std::string file = directory.write("file", "text");
  const auto attempts = [&] {
    confine(1000 * mebibyte, {file});
    const auto tell = [](const char* name, bool works) { std::fputs(works ? name : "", stderr); };
    std::thread([&] { tell("thread ", true); }).join();
    tell("read ", open(file.c_str(), O_RDONLY) >= 0);
    tell("write ", open(file.c_str(), O_WRONLY) >= 0);
    tell("empty ", open(file.c_str(), O_RDONLY | O_TRUNC) >= 0);
    tell("create ", open((file + "2").c_str(), O_RDONLY | O_CREAT, 0600) >= 0);
    tell("remove ", unlink(file.c_str()) == 0);
    tell("socket ", socket(AF_INET, SOCK_DGRAM, 0) >= 0 || socket(AF_UNIX, SOCK_STREAM, 0) >= 0);
    tell("fork ", fork() >= 0);
    _exit(0);
  };
  EXPECT_EXIT(attempts(), ::testing::ExitedWithCode(0), "^thread read $");
}

TEST_F(ConfinementDeathTest, LeavesOnlyItsDocumentAndTheSystemsFilesToRead) {
  if (syscall(SYS_landlock_create_ruleset, nullptr, 0, LANDLOCK_CREATE_RULESET_VERSION) < 0)
    GTEST_SKIP() << "The kernel has no Landlock.";
  EXPECT_TRUE(probe_protections().landlock);
  const testing::ScratchDirectory directory;
  const std::filesystem::path own = directory.write("1.document", "text");
  const std::filesystem::path others = directory.write("2.document", "text");
  const auto attempts = [&] {
    const auto servers = "/proc/" + std::to_string(getppid()) + "/environ";
    confine(1000 * mebibyte, {own, own.parent_path() / "missing"});
    const auto tell = [](const char* name, const std::filesystem::path& file) {
      std::fputs(open(file.c_str(), O_RDONLY) >= 0 ? name : "", stderr);
    };
    tell("own ", own);
    std::thread([&] { tell("others ", others); }).join();
    tell("folder ", own.parent_path());
    tell("passwords ", "/etc/passwd");
    tell("server ", servers);
    tell("fonts ", "/usr/share/fonts");
    _exit(0);
  };
  EXPECT_EXIT(attempts(), ::testing::ExitedWithCode(0), "^own fonts $");
}

TEST_F(ConfinementDeathTest, EndsAProcessThatPassesItsMemoryOrTime) {
  const auto swell = [] {
    confine(100 * mebibyte, {});
    _exit(Bytes(200 * mebibyte, 1).back());
  };
  EXPECT_EXIT(swell(), ::testing::ExitedWithCode(out_of_memory_status), "");
  const auto spin = [] {
    confine(1000 * mebibyte, {});
    allow_processor_time({});
    while (getpid() > 0) {
    }
  };
  EXPECT_EXIT(spin(), ::testing::KilledBySignal(SIGXCPU), "");
}

}  // namespace
}  // namespace ribbon::renderer
