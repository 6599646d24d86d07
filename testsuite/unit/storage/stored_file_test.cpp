#include "storage/stored_file.h"

#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "storage/stored_number.h"
#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon::storage {
namespace {

struct StoredFileTest : ::testing::Test {
  testing::ScratchDirectory directory;
  StoredFile file{directory.path() / "a.json", 1};
  int warnings = 0;

  /// -1 if there is no good copy.
  int load() {
    int number = -1;
    file.load([&](const nlohmann::json& json) { read_number(json.at("number"), number); },
              [&](LogLevel, std::string_view) { ++warnings; });
    return number;
  }
};

TEST_F(StoredFileTest, IgnoresAWriteThatWasCutShort) {
  file.save({{"number", 1}});
  directory.write("a.json.new", R"({"number": 2)");
  EXPECT_EQ(load(), 1);
  EXPECT_EQ(warnings, 0);
}

TEST_F(StoredFileTest, LosesNothingToOneDamagedCopyAndMendsIt) {
  file.save({{"number", 1}});
  file.save({{"number", 2}});
  directory.write("a.json", R"({"version": 1, "number": "two"})");
  EXPECT_EQ(load(), 2);
  directory.write("a.json.spare", "");
  EXPECT_EQ(load(), 2);
  EXPECT_EQ(warnings, 1);
}

TEST_F(StoredFileTest, TakesANumberThatIsNoIntegerForDamage) {
  for (const char* damaged :
       {R"({"version": 1, "number": 88888888888880000000002222222222})",
        R"({"version": 1, "number": 2.5})", R"({"version": 1e30})",
        R"({"version": 1, "number": 4294967298})", R"({"version": 1, "number": -2147483649})",
        R"({"version": 4294967297, "number": 1})"}) {
    file.save({{"number", 7}});
    directory.write("a.json", damaged);
    EXPECT_EQ(load(), 7) << damaged;
  }
  EXPECT_EQ(warnings, 6);
}

TEST_F(StoredFileTest, SetsBothCopiesAsideWhenBothAreDamaged) {
  directory.write("a.json", "[");
  directory.write("a.json.spare", "[]");
  EXPECT_EQ(load(), -1);
  EXPECT_TRUE(exists(directory.path() / "a.json.damaged"));
  EXPECT_TRUE(exists(directory.path() / "a.json.spare.damaged"));
}

}  // namespace
}  // namespace ribbon::storage
