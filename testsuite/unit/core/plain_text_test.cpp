#include "core/plain_text.h"

#include <gtest/gtest.h>

#include <random>

namespace ribbon {
namespace {

TEST(PlainText, KeepsLettersAndBlanksOutControls) {
  EXPECT_EQ(plain_text("Zoë's <b>€5</b>"), "Zoë's <b>€5</b>");
  EXPECT_EQ(plain_text("a\nb\x1b[0m\x7f\xc2\x9b"), "a b [0m  ");
  EXPECT_EQ(plain_text("\xff"), "\uFFFD");
}

TEST(PlainText, CutsBetweenCharacters) { EXPECT_EQ(plain_text("€€€", 8), "€€"); }

TEST(PlainText, GivesTextThatItLeavesAlone) {
  std::minstd_rand random(1);
  for (int round = 0; round < 2000; ++round) {
    std::string bytes(random() % 24, '\0');
    for (char& byte : bytes) byte = static_cast<char>(random() >> 8);
    const std::string text = plain_text(bytes, 16);
    ASSERT_LE(text.size(), 16U);
    ASSERT_EQ(plain_text(text), text);
  }
}

}  // namespace
}  // namespace ribbon
