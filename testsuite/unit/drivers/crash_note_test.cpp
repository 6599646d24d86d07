#include "drivers/common/crash_note.h"

#include <gtest/gtest.h>

#include "core/stable_hash.h"
#include "storage/note_file.h"
#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon {
namespace {

struct CrashNoteTest : ::testing::Test {
  testing::ScratchDirectory state;
  std::filesystem::path path = state.path() / "printers" / "note";
  storage::NoteFile file{path};
  NoteEntries entries{{.kind = "sent",
                       .sheets = {{UINT64_MAX, 1}, {7, 2}},
                       .numbers = {{"id", 12}, {"count", -1}},
                       .texts = {{"serial-number", "A \"1\"\n"}}}};

  std::optional<NoteEntries> reopened(std::string_view family = "any") {
    return CrashNote(family).open(file);
  }
  void save(const NoteEntries& content) {
    CrashNote note("any");
    note.open(file);
    note.save(content, Survive::power_cut);
  }
};

TEST_F(CrashNoteTest, ComesBackWholeAndLeavesNoFileWhenEmpty) {
  EXPECT_EQ(reopened(), NoteEntries());
  save(entries);
  EXPECT_EQ(reopened(), entries);
  save({});
  EXPECT_TRUE(is_empty(path.parent_path()));
}

TEST_F(CrashNoteTest, NoPartOfADamagedOrLaterOneIsBelieved) {
  save(entries);
  const std::string whole = file.read().value_or("");
  for (std::size_t length = 0; length + 1 < whole.size(); ++length) {
    file.write(whole.substr(0, length), Survive::crash);
    EXPECT_EQ(reopened(), std::nullopt) << length;
  }
  file.write(R"({"version":4,"entries":[]})", Survive::crash);
  EXPECT_EQ(reopened(), std::nullopt);
  save({});
  EXPECT_FALSE(exists(path));
}

TEST_F(CrashNoteTest, OneThatCannotBeWrittenDoesNotLeaveTheOlderOne) {
  save(entries);
  create_directories(path.parent_path() / "note.new" / "in-the-way");
  save({{.kind = "later"}});
  EXPECT_EQ(reopened(), std::nullopt);
}

TEST_F(CrashNoteTest, TheReleasedFormatsAreRead) {
  const auto read = [&](std::string_view family, std::string_view text) {
    file.write(text, Survive::crash);
    return reopened(family);
  };
  EXPECT_EQ(read("selphy", "1 18446744073709551615 3 sent\n"),
            (NoteEntries{{"sent", {{UINT64_MAX, 1}}, {{"planes", 3}}, {}}}));
  EXPECT_EQ(read("mitsubishi", "1 7 1 12 -1 = 5 1 77 1 end\n"),
            (NoteEntries{{"sent",
                          {{5, 1}, {77, 1}},
                          {{"id", 7}, {"deck", 1}, {"error", 12}, {"lifetime-prints", -1}},
                          {{"serial-number", ""}}}}));
  EXPECT_EQ(read("compuprint", "2 nothing\nprogress 5 2 99 400\nhalt 5 2 99 30 form 61\n"),
            (NoteEntries{{"unfinished", {}, {}, {{"state", "nothing"}}},
                         {"progress", {{5, 2}}, {{"bytes", 400}}, {{"digest", "99"}}},
                         {"halt",
                          {{5, 2}},
                          {{"bytes", 30}, {"seconds", 61}},
                          {{"digest", "99"}, {"state", "form"}}}}));
}

TEST_F(CrashNoteTest, MovesWithItsPrinterAndIsFoundAfterAnInterruptedMove) {
  const std::filesystem::path moved = path.parent_path() / "moved";
  save(entries);
  EXPECT_FALSE(file.move_to(moved));
  EXPECT_FALSE(exists(path));

  storage::NoteFile after_restart(path);
  EXPECT_TRUE(after_restart.move_to(moved));
  EXPECT_EQ(CrashNote("any").open(after_restart), entries);
}

TEST(StableHash, IsFnv1a) {
  EXPECT_EQ(stable_hash(std::string_view("foobar")), 0x85944171F73967E8U);
  EXPECT_EQ(stable_hash(std::string_view("\xFF")), 0xAF64724C8602EB6EU);
}

}  // namespace
}  // namespace ribbon
