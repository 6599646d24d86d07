#include "drivers/compuprint/characters.h"
#include "testsuite/unit/compuprint/workbench.h"

namespace ribbon::testing {
namespace {

using Lines = std::vector<std::u32string>;
using Pages = std::vector<Lines>;

Pages pages_of(std::u32string_view text, const Options& options = {},
               const std::string& model = "3046-escpk") {
  const Job job(model, options);
  Pages pages;
  for (const TextPage& page : job.driver.typeset(text, job.ticket).pages) {
    Lines& lines = pages.emplace_back();
    for (const TextRun& run : page.runs) {
      lines.resize(run.y * job.ticket.integer("lpi") / 360 + 1);
      lines.back().resize(run.x / (360 / job.ticket.integer("cpi")), U' ');
      lines.back() += run.text;
    }
  }
  return pages;
}

Dots dots_of_text(const std::string& model, std::u32string_view text, const Options& options = {},
                  const Options& settings = {}) {
  Job job(model, options);
  job.use_form(8.5, 2);
  job.add_text(text);
  return printed(model, job.encode(), settings);
}

TEST(Text, IsSentAsCharactersAndTheLastLineEndsWithoutAFeed) {
  Job job("3046-escpk", {{"cpi", "20"}, {"lpi", "8"}});
  job.ticket.quality = Quality::draft;
  job.add_text(U"Für\n [1] §\n");
  EXPECT_THAT(job.encode(), ::testing::EndsWith("\033x\0\033t\1\0336\033M\x0F"
                                                "F\x81r\r\0330\n\0333\0"
                                                " \033R\0[1] \033R\1]\r\f\033@"s));
}

TEST(Text, AFullPageTakesOneFormWithOrWithoutAFormFeed) {
  const std::u32string full = repeated(U"line\n", 66);
  EXPECT_EQ(pages_of(full).size(), 1U);
  EXPECT_EQ(pages_of(full + U"\f\n").size(), 1U);
  EXPECT_EQ(pages_of(full + U"\f" + full + U"\f").size(), 2U);
  EXPECT_EQ(pages_of(full + U"more").size(), 2U);
  EXPECT_EQ(pages_of(repeated(U"line\n", 88), {{"lpi", "8"}}).size(), 1U);
}

TEST(Text, NoFormIsBlank) {
  EXPECT_EQ(pages_of(U"\fa\f\f\nb\n\f\n \n\x1A"), (Pages{{U"a"}, {U"", U"b"}}));
  EXPECT_THAT([] { pages_of(U" \n\f\n"); }, ThrowsMessage<DocumentError>(HasSubstr("blank")));
}

TEST(Text, AReportPaddedToTheFormKeepsItsPagesUnderAnOffset) {
  const std::u32string page = U"head\n" + repeated(U"\n", 65);
  EXPECT_EQ(pages_of(page + page, {{"offset-y", "200"}}), (Pages{{U"head"}, {U"head"}}));
  EXPECT_EQ(pages_of(repeated(U"line\n", 66), {{"offset-y", "200"}}).at(0).size(), 61U);
}

TEST(Text, LongLinesWrapAsAsked) {
  const auto wrapped = [](const char* wrap) {
    return pages_of(U"one two three\n  abcdefghijkl\n0123456789  \n",
                    {{"text-margin-right", "70"}, {"text-wrap", wrap}})[0];
  };
  EXPECT_EQ(wrapped("word"), (Lines{U"one two", U"three", U"  abcdefgh", U"ijkl", U"0123456789"}));
  EXPECT_EQ(wrapped("character"),
            (Lines{U"one two th", U"ree", U"  abcdefgh", U"ijkl", U"0123456789"}));
  EXPECT_EQ(wrapped("none"), (Lines{U"one two th", U"  abcdefgh", U"0123456789"}));
  EXPECT_EQ(Job("3046-ar", {{"text-wrap", "none"}}).add_text(repeated(U"x", 81)),
            "Cut 1 long line at column 80.");
}

TEST(Text, EachPitchFillsTheLineAndTheSimulatorAgreesOnItsWidth) {
  for (const auto& [cpi, columns, cell] :
       {std::tuple{"10", 80, 36}, std::tuple{"12", 96, 30}, std::tuple{"15", 120, 24},
        std::tuple{"17", 137, 21}, std::tuple{"20", 160, 18}}) {
    const std::u32string text = repeated(U"H", columns + 1);
    EXPECT_EQ(pages_of(text, {{"cpi", cpi}}), (Pages{{text.substr(1), U"H"}}));
    EXPECT_EQ(dots_of_text("3046-escpk", repeated(U" ", columns - 1) + U"H", {{"cpi", cpi}}),
              moved(dots_of_text("3046-escpk", U"H", {{"cpi", cpi}}), (columns - 1) * cell, 0));
  }
}

TEST(Text, TabsStopEveryEightColumnsOrAsSet) {
  EXPECT_EQ(pages_of(U"€\tb\t\tc"), (Pages{{U"EUR     b               c"}}));
  EXPECT_EQ(pages_of(U"a\tb", {{"tab-width", "4"}}), (Pages{{U"a   b"}}));
}

TEST(Text, WhatThePrinterLacksIsTransliteratedAndNoted) {
  EXPECT_EQ(pages_of(U"“Łódź” – 5 €… 漢 Cafe\u0301\u00A0q\u0323\u200B"),
            (Pages{{U"\"Lódz\" - 5 EUR... ? Café q"}}));
  EXPECT_EQ(pages_of(U"мир 24 ℃"), (Pages{{U"mir 24 °C"}}));
  EXPECT_EQ(pages_of(U"Grüße ┌─┐ Ça", {}, "3046-oki"), (Pages{{U"Grusse +-+ Ca"}}));
  EXPECT_EQ(pages_of(U"Grüße ┌─┐ Ça", {}, "3046-ar"), (Pages{{U"Grüße ┌─┐ Ca"}}));
  EXPECT_EQ(Job("3046-escpk").add_text(U"5 €"), "Replaced what the printer lacks: € as EUR.");
  EXPECT_THAT(Job("3046-escpk").add_text(U"абвгдежзик"), HasSubstr(" and 4 more."));
  EXPECT_EQ(Job("3046-escpk").add_text(U"Cafe\u0301 ½ Øre"), "");
}

TEST(Text, ControlCodesNeverBecomeCommands) {
  std::u32string text = U"a";
  for (char32_t code = 0; code < 0xA0; ++code) {
    const bool layout = (code >= U'\b' && code <= U'\r') || code == 0x85;
    if ((code < 0x20 || code >= 0x7F) && !layout) text += code;
  }
  for (const char* model : each_set) {
    Job with(model);
    Job without(model);
    EXPECT_THAT(with.add_text(text + U"\033@\033[1;32mb"), HasSubstr("control codes"));
    without.add_text(U"ab");
    EXPECT_EQ(with.encode(), without.encode());
  }
}

TEST(Text, ACharacterLooksTheSameThroughEveryNationalSetAndPc437) {
  std::u32string letters = U"\n";
  for (const auto& nation : compuprint::national_sets) letters += nation.glyphs;
  std::erase(letters, U'₩');
  const Dots expected = dots_of_text("3046-escpk", letters);
  EXPECT_TRUE(dots_of_text("3046-ar", letters) == expected);
  for (const auto& nation : compuprint::national_sets) {
    const Options options{{"national-set", nation.keyword}, {"code-page", "none"}};
    EXPECT_TRUE(dots_of_text("3046-escpk", letters, options) == expected) << nation.keyword;

    Job job("3046-escpk", options);
    EXPECT_EQ(job.add_text(nation.glyphs), "");
    EXPECT_THAT(job.encode(), HasSubstr("#$@[\\]^`{|}~\r"));
  }
}

TEST(Text, MarginsAndOffsetsMoveItInEverySet) {
  for (const char* model : each_set) {
    const Dots plain = dots_of_text(model, U"\n  Total");
    EXPECT_EQ(dots_of_text(model, U"\n  Total",
                           {{"text-margin-left", "3"},
                            {"text-margin-top", "2"},
                            {"offset-x", "10"},
                            {"offset-y", "21"}}),
              moved(plain, 3 * 36 + 14, 2 * 60 + 30));
    EXPECT_EQ(dots_of_text(model, U"\n  Total", {{"offset-x", "-10"}, {"offset-y", "-21"}}),
              moved(plain, -14, -30));
  }
}

TEST(Text, AnOffsetNeverPushesItOffTheForm) {
  const Options options{{"offset-x", "-100"}, {"offset-y", "-100"}};
  EXPECT_EQ(dots_of_text("3046-ar", U"\n Total", options), dots_of_text("3046-ar", U"Total"));
  EXPECT_THAT(Job("3046-ar", options).add_text(U"Total"), HasSubstr("less than the offset"));
}

TEST(Text, MarginsThatLeaveNoRoomAreRefused) {
  EXPECT_THROW(pages_of(U"a", {{"text-margin-left", "80"}}), OptionError);
  EXPECT_THROW(pages_of(U"a", {{"text-margin-top", "33"}, {"text-margin-bottom", "33"}}),
               OptionError);
}

TEST(Text, AnAutomaticLineFeedDoesNotDoubleSpaceIt) {
  EXPECT_EQ(dots_of_text("3046-ar", U"a\nb\n\nc", {}, {{"auto-lf", "true"}}),
            dots_of_text("3046-ar", U"a\nb\n\nc"));
}

}  // namespace
}  // namespace ribbon::testing
