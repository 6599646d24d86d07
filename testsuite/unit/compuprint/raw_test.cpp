// Jobs in the printer's own language: their forms, their place, and what they leave behind.

#include <fmt/format.h>

#include <random>

#include "storage/note_file.h"
#include "testsuite/unit/compuprint/workbench.h"
#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon::testing {
namespace {

constexpr std::array every_set{"3046-escpk", "3046-ar", "3046-oki", "24-pin-80"};
using Forms = std::vector<Dots>;

Forms forms_in(const Machine& machine) {
  Forms forms;
  for (const Image& sheet : machine.environment.sheets) forms.push_back(dots_of(sheet));
  return forms;
}

/// A printer with forms of two inches, although its panel says eleven, and jobs that know it.
struct Counter {
  std::string model;
  Machine machine;
  ScratchDirectory state;
  storage::NoteFile note{state.path() / "note"};
  std::uint64_t jobs = 0;

  /// Narrow paper keeps a test quick.
  explicit Counter(const std::string& name, const Options& settings = {},
                   const std::string& paper = "custom_test_8.5x2in")
      : model(name), machine(name, settings, paper) {}

  /// Each job has a new conversation, as after a restart.
  std::string print(const std::function<std::string(Job&)>& fill, const Options& options = {}) {
    Job job(model, options);
    job.use_form(8.5, 2);
    job.feed.key = ++jobs;
    std::string said = fill(job);
    const auto conversation = job.driver.make_conversation();
    conversation->keep_notes_in(note);
    conversation->print({*machine.printer, machine.environment.time, {}}, job.feed);
    EXPECT_EQ(job.feed.remaining(), 0);
    return said;
  }
  std::string raw(const std::string& bytes, const Options& options = {},
                  const std::vector<PageRange>& ranges = {}) {
    return print(
        [&](Job& job) {
          job.ticket.page_ranges = ranges;
          return job.add_raw(bytes);
        },
        options);
  }
  void text(const std::u32string& characters) {
    print([&](Job& job) { return job.add_text(characters); });
  }
  [[nodiscard]] Forms forms() const {
    EXPECT_THAT(machine.environment.violations, IsEmpty());
    return forms_in(machine);
  }
};

Forms raw_forms(const std::string& model, const std::string& bytes, const Options& options = {},
                const std::vector<PageRange>& ranges = {}) {
  Counter counter(model);
  counter.raw(bytes, options, ranges);
  return counter.forms();
}

/// Half of it is anything, and half the stuff of commands.
std::string mess(std::minstd_rand& random, bool raster_is_known) {
  const std::string likely = "\033\033\033\033\x13\x93\x11\f\n\r\0\1\2*&(%?KDNSt7=>@\x27\x1C"s;
  std::string bytes(1 + random() % 40, 0);
  for (char& byte : bytes) {
    byte = random() % 2 == 0 ? static_cast<char>(random() >> 8) : likely[random() % likely.size()];
  }
  // A form length of the job's own moves the perforation, as the job asks.
  std::replace(bytes.begin(), bytes.end(), 'C', 'K');
  // The driver trusts an Epson to know ESC/P 2's raster, which the simulated one lacks.
  if (raster_is_known) std::erase(bytes, '.');
  return bytes;
}

TEST(RawJob, WhateverItsBytesTheNextJobPrintsAsOnAFreshPrinter) {
  std::minstd_rand random(27);
  for (const char* model : every_set) {
    Counter fresh(model);
    fresh.text(U"Total 12,50");
    fresh.raw("Total\r\f");
    const Forms expected = fresh.forms();
    for (int round = 0; round < 60; ++round) {
      const std::string bytes = mess(random, model == "24-pin-80"s);
      SCOPED_TRACE(model + " "s + ::testing::PrintToString(bytes));
      const bool raw = round % 2 == 1;
      // With the panel right, as it must be where the driver has lost the place on a form.
      Counter counter(model, {{"mode", "lenient"}, {"default-form-length", "2in"}},
                      "custom_test_1.5x2in");
      counter.raw(bytes, {{"raw-form-feed", raw ? "true" : "false"}});
      raw ? void(counter.raw("Total\r\f")) : counter.text(U"Total 12,50");
      const std::vector<Image>& sheets = counter.machine.environment.sheets;
      ASSERT_FALSE(sheets.empty());
      EXPECT_TRUE(dots_of(sheets.back()) == expected[round % 2]);
    }
  }
}

TEST(RawJob, ALetterOrACodeThatWouldDeselectThePrinterDoesNot) {
  EXPECT_EQ(raw_forms("3046-escpk", "\033@Contr\x93le\r\f"),
            raw_forms("3046-escpk", "\033@\0336Contr\x93le\r\f"));
  for (const char* model : {"3046-escpk", "3046-oki"}) {
    Counter counter(model);
    EXPECT_THAT(counter.raw("a\x13z\r\f"), HasSubstr("deselected"));
    EXPECT_EQ(counter.raw("a\x13hidden\f\x11z\r\f"), "");
    counter.machine.printer->write_some(as_bytes("\x13"), 1s, {});
    counter.raw("az\r\f");
    const Dots form = raw_forms(model, "az\r\f").at(0);
    EXPECT_THAT(counter.forms(), ElementsAre(form, form, form));
  }
}

TEST(RawJob, OneThatIsCutOffAnywhereCostsTheNextNothing) {
  const std::string whole =
      "\033@\033E\033D\4\x09\0a\tb\r\n\033*\x27\4\0"s + std::string(12, '\f') + "\r\f";
  Counter fresh("3046-escpk");
  fresh.text(U"next");
  for (std::size_t size = 1; size <= whole.size(); ++size) {
    Counter counter("3046-escpk", {}, "custom_test_1.5x2in");
    counter.raw(whole.substr(0, size));
    counter.text(U"next");
    EXPECT_EQ(counter.forms().size(), size < 10 ? 1U : 2U) << size;
    EXPECT_EQ(counter.forms().back(), fresh.forms().at(0)) << size;
  }
}

TEST(RawJob, AnotherGoesOnInItsOpenFormAndTextStartsANewOne) {
  for (const char* model : every_set) {
    SCOPED_TRACE(model);
    const std::string bold = model == "3046-oki"s ? "\033i" : "\033E";
    const std::string plain = model == "3046-oki"s ? "\033j" : "\033F";
    for (const char* offset : {"0", "10"}) {
      const Options options{{"offset-x", offset}, {"offset-y", offset}};
      Counter counter(model);
      counter.raw(bold + "one\r\n", options);
      counter.raw("two\r\n", options);
      counter.text(U"three");
      counter.raw("four\r\n", options);
      counter.raw("\f", options);
      counter.raw("\f", options);
      Counter expected(model);
      expected.raw(fmt::format("{}one{}\r\ntwo\r\f", bold, plain), options);
      expected.text(U"three");
      expected.raw("four\r\f\f", options);
      EXPECT_EQ(counter.forms().size(), 4U);
      EXPECT_TRUE(counter.forms() == expected.forms()) << offset;
    }
  }
}

TEST(RawJob, ItsFormsAreAsLongAsTheQueuesWhateverThePanelSays) {
  for (const char* model : every_set) {
    const std::string reset = model == "3046-oki"s ? "" : "\033@";
    const Forms forms =
        raw_forms(model, fmt::format("{0}a\r\fa\r\n{0}\fa{1}a\r\f", reset, std::string(12, '\n')));
    EXPECT_THAT(forms, ElementsAre(forms.at(0), forms.at(0), forms.at(0), forms.at(0))) << model;
  }
}

/// Five forms, each with settings from those before it.
std::string ledger(const std::string& form_end) {
  std::string job = "\033@\033M\033l\6\033P\0330\033D\x0A\x14\0"s;
  for (int form = 1; form <= 5; ++form) {
    job += fmt::format("Form {}\t12.50\r\n", form);
    job += form == 2 ? "\033E\033g" : form == 4 ? "\033@\0330\033l\2" : "";
    job += "\033*\x27\2\0\f\f\f\f\f\f sum\r"s + form_end;
  }
  return job;
}

TEST(RawJob, EachFormIsAPageWithTheSettingsOfThoseBefore) {
  for (const char* model : {"3046-escpk", "3046-ar", "24-pin-80"}) {
    for (const std::string& form_end : {"\f"s, std::string(15, '\n'), "\033J\xFF\033J\x54"s}) {
      SCOPED_TRACE(model + " "s + ::testing::PrintToString(form_end));
      const std::string job = ledger(form_end);
      Job counted(model);
      counted.use_form(8.5, 2);
      counted.add_raw(job);
      const Forms all = raw_forms(model, job);
      ASSERT_EQ(all.size(), 5U);
      EXPECT_EQ(counted.feed.remaining(), 5);
      EXPECT_TRUE(raw_forms(model, job, {}, {{3, 3}}) == Forms{all[2]});
      EXPECT_TRUE(raw_forms(model, job, {}, {{1, 1}, {4, 5}}) == (Forms{all[0], all[3], all[4]}));
    }
  }
}

TEST(RawJob, DownloadedGlyphsOutlastItsResetsAndReachAChosenForm) {
  const std::string job = "\033x\1\033&\0AA\0\1\0\xFF\0\xFF\033@x\r\f\033%\1A\r\f"s;
  EXPECT_EQ(raw_forms("3046-escpk", job, {}, {{2, 2}}).at(0).size(), 16U);
}

TEST(RawJob, OffsetsMoveEveryKindOfPrintInEverySet) {
  const std::string image = std::string(60, '\0') + "\xF0\1\2" + std::string(4257, '\0');
  const std::string escp =
      "\033@\n  a\tb\033-\1 c\033-\0\b_\r\n\033l\3\x0Ewide\nnot\033J\x0Bx\r\n"
      "\033Q\x0A"
      "a line that wraps\r\n\033@\033*\x27\xA0\5"s +
      image + "\r\f\n  full" + std::string(11, '\n');
  const std::string oki = "\n  a\033%3\0\x20\033X b\033Y\r\033%5\x1E\033%1\5\xA0"s + image +
                          "\r\f\n  full" + std::string(11, '\n');
  for (const char* model : every_set) {
    const std::string job = model == "3046-oki"s ? oki : escp;
    const Forms plain = raw_forms(model, job);
    ASSERT_EQ(plain.size(), 2U);
    for (const int sign : {1, -1}) {
      Counter counter(model);
      EXPECT_EQ(counter.raw(job, {{"offset-x", std::to_string(25 * sign)},
                                  {"offset-y", std::to_string(21 * sign)}}),
                "");
      EXPECT_TRUE(counter.forms() == (Forms{moved(plain[0], 36 * sign, 30 * sign),
                                            moved(plain[1], 36 * sign, 30 * sign)}))
          << model << " " << sign;
    }
  }
}

TEST(RawJob, AnOffsetGoesOnlyAsFarAsChangesNoBreak) {
  std::string job;
  for (int line = 0; line < 24; ++line) job += std::string(79, 'H') + "\r\n";
  Counter counter("3046-escpk");
  EXPECT_THAT(counter.raw(job, {{"offset-x", "100"}, {"offset-y", "100"}}),
              HasSubstr("2.5 mm right instead of 10 mm, and 0.8 mm down instead of 10 mm."));
  const Dots form = moved(raw_forms("3046-escpk", job).at(0), 36, 12);
  EXPECT_TRUE(counter.forms() == (Forms{form, form}));
}

TEST(RawJob, MovesThatWouldSwellWithoutBoundAreRefused) {
  std::string bytes = "\033-\1";
  for (int pass = 0; pass < 2000; ++pass) bytes += "\033$\x90\1x\r";
  Job job("3046-escpk", {{"offset-x", "10"}});
  job.add_raw(bytes);
  EXPECT_THAT([&] { job.encode(); }, ThrowsMessage<DocumentError>(HasSubstr("offsets")));
}

TEST(RawJob, TheFinishedFormsOfAStreamEndOutsideCommands) {
  Job job("3046-escpk");
  job.use_form(8.5, 2);
  const auto finished = [&](const std::string& data, bool raw) {
    const FinishedForms found = job.driver.finished_forms(as_bytes(data), raw, job.ticket);
    return std::pair(data.substr(0, found.size),
                     std::string(found.settings.begin(), found.settings.end()));
  };
  EXPECT_EQ(finished("\033@\033Ma\f\033Pb\033K\5\0\f\f"s, true),
            std::pair("\033@\033Ma\f"s, "\033@\033M"s));
  EXPECT_EQ(finished("a\r\n", true).first, "");
  const std::string full = "\033%-12345X@PJL JOB\n" + std::string(200, 'x') + std::string(12, '\n');
  EXPECT_EQ(finished(full + "more\n", false).first, full);
}

}  // namespace
}  // namespace ribbon::testing
