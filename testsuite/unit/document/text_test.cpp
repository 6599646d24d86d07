#include "document/text.h"

#include <gmock/gmock.h>
#include <iconv.h>

#include "testsuite/unit/document/reading.h"

namespace ribbon::document {
namespace {

using namespace std::string_view_literals;

std::u32string text_of(std::string_view content) {
  const testing::ScratchDirectory directory;
  return read_text(directory.write("text", content));
}

std::string saved_as(const char* encoding, std::u32string text) {
  std::string bytes(text.size() * 4, 0);
  char* from = reinterpret_cast<char*>(text.data());
  char* to = bytes.data();
  std::size_t from_left = bytes.size();
  std::size_t to_left = bytes.size();
  iconv_t converter = iconv_open(encoding, "WCHAR_T");
  EXPECT_EQ(iconv(converter, &from, &from_left, &to, &to_left), 0U) << encoding;
  iconv_close(converter);
  return bytes.substr(0, bytes.size() - to_left);
}

TEST(Text, ReadsEachUnicodeEncodingWithOrWithoutAMark) {
  for (const char* encoding : {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
    for (const std::u32string text : {U"Größe: 5 € 😀\n", U"Счёт на оплату\n", U"OK"}) {
      EXPECT_EQ(text_of(saved_as(encoding, text)), text) << encoding;
      EXPECT_EQ(text_of(saved_as(encoding, U"\uFEFF" + text)), text) << encoding;
    }
  }
}

TEST(Text, ReadsWindows1252) {
  for (const std::u32string text : {U"€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ¡ÿ", U"café", U"Maß“ für Öl"}) {
    EXPECT_EQ(text_of(saved_as("CP1252", text)), text);
  }
}

TEST(Text, LooksAtTheWholeFileToChooseAnEncoding) {
  EXPECT_EQ(text_of(std::string(10000, 'x') + "\xE9 "), std::u32string(10000, 'x') + U"é ");
}

TEST(Text, ReplacesOnlyTheBadBytesOfDamagedUtf8) {
  EXPECT_EQ(text_of("äö\xFFü\xED\xA0\x80ß\xE2\x82"), U"äö\uFFFDü\uFFFDß\uFFFD");
}

TEST(Text, TurnsEveryLineEndingIntoALineFeed) {
  EXPECT_EQ(text_of("a\r\nb\rc\nd\r\r\ne\u0085f\u2028g\r\r"), U"a\nb\nc\nd\ne\nf\ng\n\n");
}

TEST(Text, DropsATrailingCtrlZAndKeepsOtherControls) {
  EXPECT_EQ(text_of("a\t\033@\x1A\fb\n\x1A\x1A"), U"a\t\033@\x1A\fb\n");
  EXPECT_EQ(text_of("\xFF\xFEx\0\x1A"sv), U"x");
  EXPECT_EQ(text_of(""), U"");
}

TEST(Text, RefusesAFilePastTheLimit) {
  const testing::ScratchDirectory directory;
  const std::filesystem::path path = directory.write("text", "x");
  std::filesystem::resize_file(path, (16 << 20) + 1);
  EXPECT_THAT(testing::refusal([&] { return read_text(path); }), ::testing::HasSubstr("16 MiB"));
}

}  // namespace
}  // namespace ribbon::document
