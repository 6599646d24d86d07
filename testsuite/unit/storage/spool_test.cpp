#include "storage/spool.h"

#include <gtest/gtest.h>

#include "core/refusal.h"
#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon::storage {
namespace {

TEST(Spool, ACopyIsNotWrittenAgainButCountsAndOutlivesItsOriginal) {
  const testing::ScratchDirectory directory;
  Spool spool(directory.path() / "spool", {.spool_size = 250}, [] {});
  auto original = spool.create();
  original->append(Bytes(100, 'x'));
  const auto copy = spool.copy(original->path());
  copy->finish();
  EXPECT_TRUE(equivalent(original->path(), copy->path()));
  EXPECT_THROW(spool.copy(original->path()), Refusal);
  original.reset();
  EXPECT_EQ(file_size(copy->path()), 100U);
}

}  // namespace
}  // namespace ribbon::storage
