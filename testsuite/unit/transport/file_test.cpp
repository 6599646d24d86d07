#include "testsuite/unit/support/scratch_directory.h"
#include "testsuite/unit/transport/support.h"
#include "transport/text.h"

namespace ribbon::transport {
namespace {

void write_job(const std::filesystem::path& path, std::string_view text) {
  const auto port = open("file://" + path.string(), {});
  Link{*port, real_clock(), {}}.write(Bytes(text.begin(), text.end()), 1s);
}

TEST(File, AFileIsAppendedTo) {
  const testing::ScratchDirectory folder;
  write_job(folder.path() / "out", "one ");
  write_job(folder.path() / "out", "two");
  EXPECT_EQ(kernel_file(folder.path() / "out"), "one two");
}

TEST(File, AFolderGetsAFileForEachJob) {
  const testing::ScratchDirectory folder;
  write_job(folder.path(), "one");
  write_job(folder.path(), "two");
  EXPECT_EQ(kernel_file(folder.path() / "job-0001.prn"), "one");
  EXPECT_EQ(kernel_file(folder.path() / "job-0002.prn"), "two");
}

TEST(File, AMissingFolderAndAFullDiskAreSaidSo) {
  const testing::ScratchDirectory folder;
  EXPECT_THAT(failure_of([&] { write_job(folder.path() / "missing/out", "x"); }),
              HasSubstr("Cannot write to"));
  EXPECT_THAT(failure_of([] { write_job("/dev/full", "x"); }), HasSubstr("the disk has room"));
}

TEST(File, SerialAndParallelUrisOpenNothingElse) {
  const testing::ScratchDirectory folder;
  const auto file = folder.write("precious", "as it was");
  std::filesystem::create_symlink(file, folder.path() / "link");
  std::filesystem::create_symlink("/dev/null", folder.path() / "null");
  for (const std::string scheme : {"serial", "parallel"}) {
    const std::string prefix = scheme + "://" + folder.path().string();
    for (const char* name : {"/precious", "/link", "/null", "/."}) {
      EXPECT_THAT(failure_to_open(prefix + name), HasSubstr("is not a " + scheme + " port"));
    }
    EXPECT_THAT(failure_to_open(prefix + "/new"), HasSubstr("plug it in"));
  }
  EXPECT_EQ(kernel_file(file), "as it was");
  EXPECT_FALSE(std::filesystem::exists(folder.path() / "new"));
}

}  // namespace
}  // namespace ribbon::transport
