#include <random>

#include "testsuite/unit/compuprint/workbench.h"

namespace ribbon::testing {
namespace {

/// One dot under the top pin.
std::string one_dot() { return "\033*\x27\1\0\x80\0\0\r"s; }

std::vector<std::string> violations_of(const std::string& model, std::string_view job,
                                       const char* mode = "strict") {
  return Machine(model, {{"mode", mode}}, "custom_test_8.5x1in").replay(job).environment.violations;
}

TEST(Simulator, MovesAsEachCommandSays) {
  const std::vector<std::tuple<std::string, int, int>> moves{
      {"\n", 0, 60},
      {"\0330\n", 0, 45},
      {"\0330\0332\n", 0, 60},
      {"\0333\7\n", 0, 14},
      {"\033+\7\n", 0, 7},
      {"\033A\7\n", 0, 42},
      {" \033J\x0A\033j\4", 36, 12},
      {"\033j\4", 0, 0},
      {"\t", 288, 0},
      {"\033D\2\5\0\033M\t\t"s, 180, 0},
      {"\033l\3\r\033$\6\0"s, 144, 0},
      {"\033x\1  \033\\\xFF\xFF", 70, 0},
      {"\033\\\2\0"s, 6, 0},
      {"\v", 0, 60},
      {" \033B\0\v"s, 0, 0},
      {"\033B\2\5\0\v\v"s, 0, 300},
      {"\033b\1\3\0\033/\1\v"s, 0, 180},
      {"  \b", 36, 0},
      {" x\x7F", 36, 0},
      {"xx\x18", 0, 0},
      {"\033M \033g \033P ", 90, 0},
      {"\x0F \033M \x12 \033P\033\x0F ", 90, 0},
      {"\x0E \x14 \033\x0E \033W\0 "s, 216, 0},
      {"\x0E\n ", 36, 60},
      {"\033W\1\033 \2 ", 84, 0},
      {"\033!\x25 ", 36, 0},
      {"\033M\033p\1 ", 36, 0},
      {"\033Q\2   ", 36, 60},
      {"\x13 \033J\x09\x11 ", 36, 0},
      {"\033K\1\0\0\033L\1\0\0\033Y\1\0\0\033Z\2\0\0\0"s, 15, 0},
      {"\033?K\x26\033K\1\0\0\0\0"s, 4, 0},
      {"\033M\033l\5\033@ ", 36, 0},
      {"\7\033<\0338\0339\033s\1\033U\1\033k\2", 0, 0},
  };
  for (const auto& [commands, x, y] : moves) {
    EXPECT_EQ(printed("3046-escpk", commands + one_dot()), (Dots{{x, y}}))
        << ::testing::PrintToString(commands);
  }
  EXPECT_EQ(printed("3046-ar", "\033X\2\x10\n\n\033v\n\033f\033J\1" + one_dot()), (Dots{{72, 62}}));
}

TEST(Simulator, MovesAsEachOkiCommandSays) {
  const std::vector<std::tuple<std::string, int, int>> moves{
      {"\033%5\x0A", 0, 30},       {"\0338\n\0336\n", 0, 105},
      {"\033%9\0\7\n"s, 0, 21},    {"\033%3\1\1\033%4\0\2"s, 510, 0},
      {" \033%6\0\x09"s, 18, 0},   {"\033B \033H \033U \033R \b", 138, 0},
      {"\033%2\0\1\0\0\0"s, 4, 0}, {"x\x18\x13 \x11", 0, 0},
  };
  for (const auto& [commands, x, y] : moves) {
    EXPECT_EQ(printed("3046-oki", commands + "\033%1\0\1\x80\0\0\r"s), (Dots{{x, y}}))
        << ::testing::PrintToString(commands);
  }
}

TEST(Simulator, StartsTheNextFormWhereEachCommandSays) {
  for (const std::string& commands :
       {"\033C\6\f"s, "\033C\0\1\f"s, "\033(C\2\0\x68\1\f"s, "\033(U\1\0\x3C\033(C\2\0\x3C\0\f"s,
        "\033C\6\033N\2\n\n\n\n"s, "\033C\6\033N\2\033O\n\n\n\n\n\n"s, "\033C\6\033B\1\0\v\v"s}) {
    EXPECT_EQ(printed("3046-escpk", commands + one_dot()), (Dots{{0, 360}}))
        << ::testing::PrintToString(commands);
  }
}

TEST(Simulator, EachEffectChangesTheGlyphUntilItIsSwitchedOff) {
  const std::vector<std::pair<std::string, std::string>> effects{
      {"\033x\1", "\033x\0"s},
      {"\0334", "\0335"},
      {"\033E", "\033F"},
      {"\033G", "\033H"},
      {"\033q\1", "\033q\0"s},
      {"\033q\2", "\033q\0"s},
      {"\033w\1", "\033w\0"s},
      {"\033W\1", "\033W\0"s},
      {"\033-\1", "\033-\0"s},
      {"\033S\0"s, "\033T"},
      {"\033S\1", "\033T"},
      {"\033R\2", "\033R\0"s},
      {"\033>", "\033#"},
      {"\033!\x58", "\033!\0"s},
      {"\033(-\3\0\1\2\6"s, "\033(-\3\0\1\2\0"s},
  };
  const Dots plain = printed("3046-escpk", "\n[");
  std::set<Dots> looks{plain};
  for (const auto& [on, off] : effects) {
    EXPECT_TRUE(looks.insert(printed("3046-escpk", on + "\n[")).second) << on;
    EXPECT_EQ(printed("3046-escpk", on + off + "\n["), plain) << off;
  }
  EXPECT_EQ(printed("3046-escpk", "\033=\n\xDB"), plain);
  EXPECT_EQ(printed("3046-escpk", "\033t\0\xDB"s), printed("3046-escpk", "\0334["));
}

TEST(Simulator, DrawsEveryCharacterInBothQualities) {
  for (const std::string& quality : {"\033x\0"s, "\033x\1"s}) {
    std::string job = quality + "\0336";
    for (int code = '!'; code < 0xFF; ++code) {
      if (code != 0x7F) job += {static_cast<char>(code), '\r', '\n'};
    }
    Machine machine("3046-escpk", {}, "custom_test_1x1in");
    std::size_t lines = 0;
    for (const Image& sheet : machine.replay(job).environment.sheets) {
      std::set<int> inked;
      for (const auto& [x, y] : dots_of(sheet)) inked.insert(y / 60);
      lines += inked.size();
    }
    EXPECT_EQ(lines, 94U + 127);
  }
}

TEST(Simulator, PrintsDownloadedGlyphs) {
  const std::string download = "\033x\1\033:\0\0\0\033&\0AA\2\1\3\0\0\1\033@\033x\1"s;
  EXPECT_EQ(printed("3046-escpk", download + "\033%\1A"), (Dots{{2, 46}}));
  EXPECT_EQ(printed("3046-escpk", download + "\033t\2\xC1"), (Dots{{2, 46}}));
  EXPECT_EQ(printed("3046-escpk", download + "\033%\1B"), printed("3046-escpk", "\033x\1B"));
}

TEST(Simulator, ReportsWhatTheManualForbidsUnlessLenient) {
  const std::vector<std::tuple<const char*, std::string, const char*>> breaches{
      {"3046-escpk", "\033r", "no such command"},
      {"3046-escpk", "\033(G\1\0\1"s, "no such command"},
      {"3046-escpk", "\x1C&", "no such command"},
      {"3046-escpk", "\033f", "no such command"},
      {"3046-ar", "\033$\1\0"s, "no such command"},
      {"3046-ar", "\033q\1", "no such command"},
      {"3046-ar", "\x12", "no such command"},
      {"3046-ar", "\033(C\2\0\x68\1"s, "no such command"},
      {"3046-ar", "\x81", "control codes"},
      {"3046-escpk", "\033A\x56", "out of range"},
      {"3046-escpk", "\033Q\x51", "out of range"},
      {"3046-escpk", "\033N\x42", "out of range"},
      {"3046-escpk", "\033(U\2\0\x0A\0"s, "length field"},
      {"3046-escpk", "\033D\5\4", "do not rise"},
      {"3046-escpk", "\033Babcdefghijklmnopq\0"s, "too many"},
      {"3046-escpk", "\033C\0\x17"s, "22 in"},
      {"3046-escpk", "\0333\0\033C\1"s, "22 in"},
      {"3046-escpk", "\033*\x48\1\0\f\f\f\f\f\f"s, "image mode"},
      {"3046-escpk", "\033*\x28\2\0\1\0\0\1\0\0"s, "neighbouring"},
      {"3046-escpk", "\033Q\1\033K\7\0abcdefg"s, "right margin"},
      {"3046-escpk", "\033(B\7\0\0\2\0\x40\0\0x"s, "bar code"},
      {"3046-oki", "\033F66", "unknown"},
      {"3046-oki", "\033@", "no such command"},
      {"3046-oki", "\033%5\x80", "up to 127"},
      {"3046-oki", "\xE9", "ASCII"},
  };
  for (const auto& [model, job, complaint] : breaches) {
    EXPECT_THAT(violations_of(model, job), ElementsAre(HasSubstr(complaint)));
    EXPECT_THAT(violations_of(model, job, "lenient"), IsEmpty());
  }
  EXPECT_THAT(violations_of("3046-ar", "\033*\x27\2\0abc"s, "lenient"),
              ElementsAre(HasSubstr("ends inside a command")));
}

TEST(Simulator, ReportsRisksOnlyWhenPedantic) {
  for (const std::string& job :
       {"\f"s, "\033k\1"s, "\033x1"s, "\033l\0"s, "\033R\x0D"s, "\033D\0\t"s, " \n\f"s,
        "\n\n\n\n\n\n\033C\6"s, "\n\033@\f"s, "\n"s}) {
    EXPECT_EQ(violations_of("3046-escpk", job, "pedantic").size(), 1U) << job;
    EXPECT_THAT(violations_of("3046-escpk", job), IsEmpty());
  }
}

TEST(Simulator, AJobThatEndsInMidFormStillShowsAsASheet) {
  for (const char* model : each_set) {
    Machine machine(model);
    machine.replay("Total\r\n12");
    ASSERT_EQ(machine.environment.sheets.size(), 1U);
    EXPECT_EQ(machine.environment.sheets[0].size(), (PixelSize{3060, 3960}));
    EXPECT_EQ(dots_of(machine.environment.sheets[0]).back().second / 60, 1);
  }
}

TEST(Simulator, APowerCutCanLoseTheTopOfForm) {
  for (const auto& [setting, y] : {std::pair{"kept", 0}, std::pair{"lost", 60}}) {
    Machine machine("3046-ar", {{"top-of-form", setting}, {"default-form-length", "1in"}},
                    "custom_test_2x1in");
    machine.printer->write_some(as_bytes("\npending"), {}, {});
    machine.printer->power_off();
    machine.replay("\f" + one_dot());
    EXPECT_EQ(dots_of(machine.environment.sheets.at(0)), Dots{});
    EXPECT_EQ(dots_of(machine.environment.sheets.at(1)), (Dots{{0, y}}));
  }
}

TEST(Simulator, RefusesASettingByName) {
  for (const auto& [name, value] : Options{{"colour", "red"},
                                           {"mode", "lax"},
                                           {"form-length", "11"},
                                           {"default-form-length", "1/0in"}}) {
    const Options settings{{name, value}};
    EXPECT_THAT([&] { Machine("3046-ar", settings); }, ThrowsMessage<OptionError>(HasSubstr(name)));
  }
  EXPECT_THROW(Machine("3046-ar", {}, "no-such-paper"), OptionError);
  EXPECT_EQ(Machine("9999-ar").printer, nullptr);
}

TEST(Simulator, SurvivesNoiseAndReportsIt) {
  for (const char* model : each_set) {
    for (unsigned seed = 1; seed <= 100; ++seed) {
      std::minstd_rand random(seed);
      std::string noise;
      while (noise.size() < 400) {
        noise += {'\033', static_cast<char>(random() % 128), static_cast<char>(random() % 256),
                  static_cast<char>(random() % 4)};
      }
      EXPECT_FALSE(
          Machine(model, {}, "custom_test_1x1in").replay(noise).environment.violations.empty());
    }
  }
}

}  // namespace
}  // namespace ribbon::testing
