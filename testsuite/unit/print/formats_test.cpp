#include "print/formats.h"

#include <gmock/gmock.h>

#include <random>

#include "core/error.h"
#include "drivers/compuprint/compuprint.h"
#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon::print {
namespace {

using namespace std::string_literals;

std::string detected(const std::string& content, std::string_view label = automatic_format,
                     const Options& options = {}, std::string_view set = "escpk") {
  static const Drivers all = compuprint::drivers();
  const testing::ScratchDirectory directory;
  const auto driver = std::find_if(all.begin(), all.end(), [&](const auto& each) {
    return each->model().driver_name.ends_with(set);
  });
  try {
    return detect_format((*driver)->model(), directory.write("file", content), label, options);
  } catch (const DocumentError& error) {
    return error.what();
  }
}

TEST(Formats, UntypedDataThatIsPlainlyAPrinterJobIsRaw) {
  for (const std::string& job : {"\033@INVOICE\r\n\f"s, "\033CBINVOICE\r\n"s,
                                 "\033@\033*\x27\0\x08"s + std::string(6144, '\1') + "\r\f"}) {
    EXPECT_EQ(detected(job), raw_format);
  }
  EXPECT_EQ(detected("\033I\033%5\x10Total\r\f", automatic_format, {}, "oki"), raw_format);
}

TEST(Formats, TextStaysTextUnlessTheQueueSaysRaw) {
  for (const char* text : {"Total\n", "\033ETotal\033F\n", "\033[1mTotal\033(B\033[m\n"}) {
    EXPECT_EQ(detected(text), text_format);
    EXPECT_EQ(detected(text, automatic_format, {{"untyped-data", "raw"}}), raw_format);
    EXPECT_EQ(detected(text, text_format, {{"untyped-data", "raw"}}), text_format);
  }
  EXPECT_EQ(detected("\033@Total\r\n", text_format), text_format);
  EXPECT_EQ(detected("\033@Total\r\n", automatic_format, {}, "oki"), text_format);
  EXPECT_EQ(detected("%PDF-1.4\n", automatic_format, {{"untyped-data", "raw"}}), "application/pdf");
}

TEST(Formats, AResetDoesNotTurnOffTheEncodingAndAQueueCanForceText) {
  const Options cp850{{"text-encoding", "cp850"}};
  EXPECT_EQ(detected("\033@S\xC6o\r\n", automatic_format, cp850), text_format);
  EXPECT_EQ(detected("\033@\033CBS\xC6o\r\n", automatic_format, cp850), raw_format);
  EXPECT_EQ(detected("\033@\033CBS\xC6o\r\n", automatic_format, {{"untyped-data", "text"}}),
            text_format);
  EXPECT_EQ(detected("%PDF-1.4\n", automatic_format, {{"untyped-data", "text"}}),
            "application/pdf");
}

TEST(Formats, WhatIsInsideAPjlWrapperDecides) {
  const std::string start = "\033%-12345X@PJL JOB NAME=\"INV\"\r\n";
  EXPECT_EQ(detected(start + "Total\r\n\f\033%-12345X"), text_format);
  EXPECT_EQ(detected(start + "Total\r\n", automatic_format, {{"untyped-data", "raw"}}), raw_format);
  EXPECT_EQ(detected(start + "\033@Total\r\n"), raw_format);
  EXPECT_THAT(detected(start + "\033E\033&l0O"), ::testing::HasSubstr("a PCL job"));
  EXPECT_EQ(detected(start), "The document is empty.");
}

TEST(Formats, TextWithALogoOrWithPaddingIsStillText) {
  for (const std::string& text :
       {"\033@\033K\0\x18"s + std::string(6144, '\1') + "\rTotal\r\n",
        "Total 12.50\r\n\f\x1A"s + std::string(100, '\0'), "Total 12.50\r\n\x1A\1\2\3\4\5\6\1\2"s,
        "Total 12.50"s + std::string(69, '\0') + "\r\n"}) {
    EXPECT_EQ(detected(text, text_format), text_format) << text.size();
  }
}

TEST(Formats, WhatIsNotTextIsRefusedWhateverItsLabel) {
  const std::string bmp = "BM6\x10\0\0\0\0\0\0006\0\0\0(\0\0\0"s + std::string(4000, '\xFF');
  for (const std::string_view label : {automatic_format, text_format}) {
    EXPECT_THAT(detected(bmp, label), ::testing::HasSubstr("a BMP picture"));
    EXPECT_THAT(detected("\1\0\2\0"s + std::string(4000, '\xF0'), label),
                ::testing::HasSubstr("send JPEG"));
    std::minstd_rand random(1);
    for (int round = 0; round < 300; ++round) {
      std::string noise(round % 2 == 0 ? 512 : 4096, 0);
      for (char& byte : noise) byte = static_cast<char>(random() >> 8);
      EXPECT_THAT(detected(noise, label), ::testing::HasSubstr("send JPEG")) << round;
    }
  }
  EXPECT_EQ(detected("%!PS\nshowpage\n", text_format), text_format);
}

TEST(Formats, ACharsetStaysWithTheFormat) {
  EXPECT_EQ(detected("x", "Text/Plain; charset=\"IBM852\"; format=flowed"),
            "text/plain;charset=ibm852");
  EXPECT_EQ(detected("x", "application/octet-stream;charset=cp852"), "text/plain;charset=cp852");
  EXPECT_THAT(detected("x", "text/plain;charset=klingon"),
              ::testing::HasSubstr("\"klingon\" is unknown"));
  const Options queue{{"text-encoding", "cp850"}};
  EXPECT_EQ(named_encoding("text/plain;charset=cp852", queue), "cp852");
  EXPECT_EQ(named_encoding("text/plain;charset=us-ascii", queue), "cp850");
  EXPECT_EQ(named_encoding("text/plain", {{"text-encoding", "auto"}}), "");
}

}  // namespace
}  // namespace ribbon::print
