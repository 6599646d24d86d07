// Text with the commands that old programs put into it.

#include <random>

#include "testsuite/unit/compuprint/workbench.h"

namespace ribbon::testing {
namespace {

Dots form_of(std::u32string_view text, const std::string& model = "3046-escpk",
             const Options& options = {}) {
  Job job(model, options);
  job.use_form(8.5, 2);
  job.add_text(text);
  return printed(model, job.encode());
}

/// What the printer itself makes of the commands.
Dots obeyed(const std::string& bytes) {
  return printed("3046-escpk", "\033x\1\033C\x0C" + bytes + "\r\f");
}

TEST(Codes, TextComesOutAsThePrinterWouldPrintIt) {
  for (const std::string& text :
       {"Total \033-1100.00\033-0 due"s, "a \033-\1b c\033-\0 d"s, "Due \033W1250.00\033W0 now"s,
        "\033E5\033F \0334123\0335 \033Gx\033H y"s, "\x0Ewide\x14 not \x0Ewide\r\nnot"s,
        "a\033Mb c\033gd e\033Pf"s, "\x0Fsmall print\x12 large"s, "\033!\xB9\061\033!\0 2"s,
        "a\0330\r\nb\0333\x50\r\nc\033A\5\r\nd\033+\x21\r\ne\0332\r\nf"s,
        "12\033$\x3C\00050\033\\\x24\0007\033J\x28x"s, "\033R\2[\\]\033R\0[\\]"s}) {
    const Bytes bytes = as_bytes(text);
    EXPECT_TRUE(form_of(std::u32string(bytes.begin(), bytes.end())) == obeyed(text)) << text;
  }
}

TEST(Codes, EverySetCarriesThemOutInItsOwnCommands) {
  const std::u32string text =
      U"\033E1\033F \033-12\033-0 \033W13\033W0 \033G4\033H \033M5 6\0330\n7";
  for (const char* model : {"3046-ar", "3046-oki", "24-pin-80"}) {
    EXPECT_TRUE(form_of(text, model) == form_of(text)) << model;
  }
  EXPECT_THAT(Job("3046-oki").add_text(U"\0334a"), HasSubstr("no italics"));
  EXPECT_THAT(Job("3046-ar").add_text(U"\x0Fz"), HasSubstr("narrowest pitch"));
}

TEST(Codes, OtherSequencesAreLeftOutWholeWithANote) {
  for (const std::u32string& sequence :
       {U"\033CB"s, U"\033C\0001"s, U"\033l5"s, U"\033D123\0"s, U"\033K\3\0001\n\f"s,
        U"\033*\x27\1\000123"s, U"\033(U\1\0001"s, U"\033&\0AA0\0010123"s, U"\033S1"s,
        U"\033X1\025\0"s, U"\033.\1\n\n\1\x10\0\xFF\061"s, U"\033[1;32m"s, U"\033(B"s,
        U"\033&l6d66F"s, U"\033(s3B"s, U"\033[@\4\0001234"s, U"\033]0;title\a"s, U"\034!1"s}) {
    Job with("3046-escpk");
    Job without("3046-escpk");
    EXPECT_THAT(with.add_text(U"12" + sequence + U".50"), HasSubstr("Left out"));
    without.add_text(U"12.50");
    EXPECT_EQ(with.encode(), without.encode()) << sequence.size();
  }
}

TEST(Codes, OverstrikingMakesBoldAndUnderlining) {
  EXPECT_TRUE(form_of(U"T\bTO\bO _\b12\b_") == form_of(U"\033ETO\033F \033-112"));
  EXPECT_TRUE(form_of(U"A 9\rA 9\r___") == form_of(U"\033-1\033EA\033F \033E9"));
  EXPECT_TRUE(form_of(U"Name\r      12") == form_of(U"Name  12"));
  EXPECT_TRUE(form_of(U"€\b€") == form_of(U"\033E€"));
  EXPECT_TRUE(form_of(U"€\b€", "3046-escpk", {{"missing-characters", "respell"}}) ==
              form_of(U"\033EEUR"));
  EXPECT_TRUE(form_of(U"0\b/ 1") == obeyed("0\b/ 1"));
}

TEST(Codes, TheLineAndTheFormHoldWhatThePitchAndSpacingAllow) {
  const auto forms = [](const std::u32string& text) {
    Job job("3046-escpk");
    job.add_text(text);
    return job.feed.remaining();
  };
  const std::u32string report = repeated(repeated(U"x", 132) + U"\n", 66);
  EXPECT_EQ(forms(report), 2);
  EXPECT_EQ(forms(U"\x0F" + report), 1);
  EXPECT_EQ(forms(U"\0330" + repeated(U"x\n", 88)), 1);
  EXPECT_EQ(forms(U"\033W1" + repeated(repeated(U"x", 41) + U"\n", 34)), 2);
}

TEST(Codes, NoMixtureOfThemBreaksARuleOfThePrinter) {
  constexpr std::u32string_view alphabet =
      U"\033\033\033\b\t\n\r\f\x0E\x0F\x12\x14\1!$+-0345AEGJMWg\\_ x€";
  std::minstd_rand random(1);
  for (int round = 0; round < 24; ++round) {
    const char* model = each_set[round % each_set.size()];
    std::u32string text = U"a";
    for (int i = 0; i < 200; ++i) text += alphabet[random() % alphabet.size()];
    Job job(model);
    job.use_form(3, 2);
    job.add_text(text);
    Machine machine(model, {}, "custom_test_3x2in");
    EXPECT_THAT(machine.replay(job.encode()).environment.violations, IsEmpty()) << round;
    EXPECT_EQ(std::ssize(machine.environment.sheets), job.feed.remaining()) << round;
  }
}

TEST(Codes, DoubleStrikeAppliesToAllText) {
  for (const char* model : each_set) {
    EXPECT_TRUE(form_of(U"a\033Hb\033@c", model, {{"double-strike", "true"}}) ==
                form_of(U"\033Gabc"));
  }
}

TEST(Codes, AChinesePrinterCanBeToldToLeaveThatMode) {
  for (const char* wish : {"false", "true"}) {
    Job job("3046-escpk", {{"leave-chinese-mode", wish}});
    job.add_text(U"ü");
    EXPECT_EQ(Machine("3046-escpk", {{"chinese", "true"}})
                  .replay(job.encode())
                  .environment.violations.empty(),
              wish == "true"s);
  }
}

TEST(Epson, GetsOnlyCommandsThatItsLqPrintersHave) {
  for (const char* model : {"24-pin-80", "24-pin-136"}) {
    EXPECT_TRUE(driver_of(model).model().experimental);
    for (const Resolution dpi : driver_of(model).model().resolutions) {
      Job job(model);
      job.use_form(2, 1);
      job.ticket.resolution = dpi;
      job.add_text(U"\x0F\033EGrüße ┌─┐ §");
      job.feed.add(Image(job.white_page().size(), 1, 128));
      Machine machine(model, {{"mode", "pedantic"}}, "custom_test_2x1in");
      EXPECT_THAT(machine.replay(job.encode()).environment.violations, IsEmpty());
      EXPECT_EQ(machine.environment.sheets.size(), 2U);
    }
    // Only ESC/P 2 can state this length.
    Job odd(model, {{"form-length", "3967/360in"}});
    EXPECT_THROW(odd.driver.check(odd.ticket), OptionError);
  }
}

}  // namespace
}  // namespace ribbon::testing
