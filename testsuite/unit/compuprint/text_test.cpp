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
}

TEST(Text, AnOffsetChangesNoBreakAndTheNoteSaysHowFarItMoved) {
  const std::u32string full = repeated(repeated(U"x", 80) + U"\n", 66);
  const Options options{{"offset-x", "20"}, {"offset-y", "20"}};
  EXPECT_EQ(pages_of(full, options), pages_of(full));
  EXPECT_THAT(Job("3046-escpk", options).add_text(full),
              HasSubstr("0 mm right instead of 2 mm, and 0.8 mm down instead of 2 mm."));
  // The wide head reaches into the paper's margin.
  EXPECT_THAT(Job("3056-escpk", options).add_text(full), HasSubstr("form: 0.8 mm down instead"));
}

TEST(Text, EmptyFormsAreNotedOrKept) {
  const std::u32string full = repeated(U"x\n", 66);
  for (const std::u32string& text :
       {U"1\n\f\f3\n\f"s, U"1\f\n\n\f3"s, U"1"s + repeated(U"\n", 132) + U"3"}) {
    EXPECT_EQ(Job("3046-ar").add_text(text), "Left out 1 empty form: empty-forms=keep feeds it.");
    EXPECT_EQ(pages_of(text, {{"empty-forms", "keep"}}), (Pages{{U"1"}, {}, {U"3"}}));
  }
  const std::vector two_full_forms{full + U"\f" + full, full + U"\n\f" + full + U"\f\n"};
  for (const std::u32string& text : two_full_forms) {
    EXPECT_EQ(Job("3046-ar").add_text(text), "");
    EXPECT_EQ(pages_of(text, {{"empty-forms", "keep"}}).size(), 2U);
  }
}

TEST(Text, AWrappedLineIsNotedWithAPitchThatWouldFit) {
  const std::u32string wide = repeated(repeated(U"x", 132) + U"\n", 2);
  EXPECT_EQ(Job("3046-escpk").add_text(wide),
            "Wrapped 2 long lines at column 80: cpi=17 would fit 132 columns.");
  EXPECT_EQ(Job("3046-oki").add_text(wide), "Wrapped 2 long lines at column 80.");
}

TEST(Text, WhatThePrinterLacksIsDrawnInItsOwnCell) {
  for (const auto& [model, cpi] : {std::pair{"3046-escpk", 10},
                                   {"3046-escpk", 17},
                                   {"24-pin-80", 20},
                                   {"3046-ar", 15},
                                   {"3046-oki", 12}}) {
    SCOPED_TRACE(::testing::Message() << model << " " << cpi);
    const Options options{{"cpi", std::to_string(cpi)}};
    const int cell = 360 / cpi;
    std::set<Dots> shapes{dots_of_text(model, U"a", options), dots_of_text(model, U"L", options),
                          dots_of_text(model, U"?", options)};
    for (const char32_t letter : U"ãõŁźśęЖλ€"s) {
      const Dots alone = dots_of_text(model, {&letter, 1}, options);
      EXPECT_TRUE(shapes.insert(alone).second);
      EXPECT_TRUE(
          std::ranges::all_of(alone, [&](auto dot) { return dot.first >= 0 && dot.first < cell; }));
    }
    Dots line = dots_of_text(model, U"ŁЖ€ ãa€H", options);
    std::erase_if(line, [&](auto dot) { return dot.first < 7 * cell; });
    EXPECT_EQ(line, dots_of_text(model, U"       H", options));

    Job job(model, options);
    EXPECT_EQ(job.add_text(U"São João, Łódź, Ελλάδα, Москва: 5 €"), "");
  }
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
            "Cut 1 long line at column 80: cpi=12 would fit 81 columns.");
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
  EXPECT_EQ(pages_of(U"€\tb\t\tc"), (Pages{{U"€       b               c"}}));
  EXPECT_EQ(pages_of(U"a\tb", {{"tab-width", "4"}}), (Pages{{U"a   b"}}));
}

TEST(Text, WhatThePrinterLacksIsRespelledAndNotedIfAskedOrIfNoFontHasIt) {
  const Options respell{{"missing-characters", "respell"}};
  EXPECT_EQ(pages_of(U"“Łódź” – 5 €… 漢 Cafe\u0301\u00A0q\u0323\u200B", respell),
            (Pages{{U"\"Lódz\" - 5 EUR... ? Café q"}}));
  EXPECT_EQ(pages_of(U"мир 24 ℃", respell), (Pages{{U"mir 24 °C"}}));
  EXPECT_EQ(pages_of(U"Grüße ┌─┐ Ça", respell, "3046-oki"), (Pages{{U"Grusse +-+ Ca"}}));
  EXPECT_EQ(pages_of(U"Grüße ┌─┐ Ça", respell, "3046-ar"), (Pages{{U"Grüße ┌─┐ Ca"}}));
  EXPECT_EQ(Job("3046-escpk", {{"code-page", "none"}}).add_text(U"5 €"),
            "Replaced what the printer lacks: € as EUR.");
  EXPECT_THAT(Job("3046-escpk", respell).add_text(U"абвгдежзик"), HasSubstr(" and 4 more."));
  EXPECT_EQ(Job("3046-escpk", respell).add_text(U"Cafe\u0301 ½ Øre"), "");
  EXPECT_EQ(Job("3046-escpk").add_text(U"\U00013000"),
            "Replaced what the printer lacks: \U00013000 as ?.");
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
