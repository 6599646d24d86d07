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

TEST(PlainText, BlanksOutWhatWouldTurnTextAroundButKeepsRightToLeftScripts) {
  for (const int code : {0x2028, 0x202A, 0x202E, 0x2066, 0x2069}) {
    const std::string control{'\xE2', static_cast<char>(0x80 | (code >> 6 & 0x3F)),
                              static_cast<char>(0x80 | (code & 0x3F))};
    EXPECT_EQ(plain_text("photo" + control + "gpj.exe"), "photo gpj.exe");
  }
  // The joiners belong to Persian and to emoji.
  for (const char* text : {"\u05E9\u05DC\u05D5\u05DD", "\u200C\u200D", "\u2027\u202F\u2030"})
    EXPECT_EQ(plain_text(text), text);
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
