#include "legacy/untyped_data.h"

#include <gtest/gtest.h>

#include "print/catalogue.h"
#include "print/formats.h"

namespace ribbon::legacy {
namespace {

using namespace std::string_view_literals;

const Model& compuprint() { return print::find_driver("compuprint_3046-escpk").model(); }

TEST(FirstLine, IsTheFirstWithWordsOnItAndHasNoCommands) {
  const std::pair<std::string_view, std::string_view> cases[] = {
      {"\033@\033CB\r\n=======\r\n  \033EInvoice \t 17\033F \r\nTotal", "Invoice 17"},
      {"No.\033$AB17", "No. 17"},
      {"\033%-12345X@PJL JOB\r\n@PJL ENTER LANGUAGE=ESCP\r\nWrapped\f", "Wrapped"},
      {"São João\n", "São João"},
      {"Rechnung f\x81r M\x81ller\n", "Rechnung für Müller"},
      {"\xFF\xFEH\0i\0\n\0"sv, "Hi"},
      {"%PDF-1.4\nwords", ""},
      {"\f", ""},
  };
  for (const auto& [data, line] : cases) EXPECT_EQ(first_line(data, compuprint(), {}), line);
  EXPECT_EQ(first_line(std::string(200, 'x'), compuprint(), {}), std::string(60, 'x'));
  EXPECT_EQ(first_line("\xC9\xC2\xD4\x15\xC1", compuprint(), {{"text-encoding", "cp037"}}), "IBM");
}

TEST(UntypedData, WhatFollowsTheLastFormMayUseNoPaper) {
  for (const auto data : {"\033@"sv, "\r\0\x1A"sv, "\033%-12345X@PJL EOJ\r\n\033%-12345X"sv}) {
    EXPECT_FALSE(uses_paper(data, compuprint(), true));
  }
  for (const auto data : {"\f"sv, "x"sv, "\033J\x10"sv, "\033K\3\0\1\1\1"sv, "\033K\3"sv}) {
    EXPECT_TRUE(uses_paper(data, compuprint(), false));
  }
  EXPECT_TRUE(uses_paper("\r\n", compuprint(), true));
  EXPECT_FALSE(uses_paper("\r\n", compuprint(), false));
}

TEST(UntypedData, OnlyFormFeedsAloneAreLabelledRaw) {
  EXPECT_EQ(label_for("\r\f", compuprint()), print::raw_format);
  EXPECT_EQ(label_for("\fText", compuprint()), print::automatic_format);
  EXPECT_EQ(label_for("\f", print::find_driver("canon_selphy-cp10").model()),
            print::automatic_format);
}

}  // namespace
}  // namespace ribbon::legacy
