#include <gmock/gmock.h>

#include "testsuite/unit/support/lpd_doubles.h"

namespace ribbon::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using LpdJob = LpdDouble::Job;

const std::string receive = "\2forms\n";
const std::string binary("\0\3 1 x\n\f\0", 9);
const std::string control = lpd_control_file("Hhost\nPanna\nJInvoice\nldfA\nUdfA\nNinvoice.txt\n");
const std::string data = lpd_data_file("dfA", binary);
const LpdJob invoice{"anna", "Invoice", {binary}};

std::string acknowledgements(std::size_t count) { return std::string(count, '\0'); }

/// The outcome must not depend on how the network splits the bytes.
LpdDouble served(std::string_view input, std::string_view refusal = {}) {
  LpdDouble whole(input, input.size());
  const std::string said = whole.serve();
  EXPECT_EQ(said.empty(), refusal.empty()) << said;
  EXPECT_THAT(said, HasSubstr(std::string(refusal)));
  for (const std::size_t size : {1, 2, 7}) {
    LpdDouble split(input, size);
    EXPECT_EQ(split.serve(), said);
    EXPECT_EQ(split.replies, whole.replies);
    EXPECT_EQ(split.jobs, whole.jobs);
  }
  return whole;
}

TEST(Lpd, AJobIsStoredBeforeItsLastFileIsAcknowledgedWhicheverThatIs) {
  for (const std::string& files : {control + data, data + control}) {
    const LpdDouble server = served(receive + files);
    EXPECT_THAT(server.jobs, ElementsAre(invoice));
    EXPECT_EQ(server.replies, acknowledgements(4) + "[stored]" + acknowledgements(1));
  }
}

TEST(Lpd, AJobThatCannotBeStoredIsRefusedInPlaceOfThatAcknowledgement) {
  const std::string input = receive + control + data;
  LpdDouble server(input, 100);
  server.disk_is_full = true;
  EXPECT_EQ(server.serve(), "Full.");
  EXPECT_EQ(server.replies, acknowledgements(4) + "\1Full.\n");
}

TEST(Lpd, FilesPrintInTheControlFilesOrderAndAsOftenAsItSays) {
  const LpdDouble server =
      served(receive + lpd_data_file("dfB", "two") + lpd_control_file("fdfA\r\nfdfB\r\nodfA\r\n") +
             lpd_data_file("dfA", "one"));
  EXPECT_THAT(server.jobs, ElementsAre(LpdJob{"", "", {"one", "two", "one"}}));
}

TEST(Lpd, OneConnectionCarriesSeveralJobsWithTheSameFileNames) {
  const LpdDouble server = served(receive + control + data + '\0' + control +
                                  lpd_data_file("dfA", "second") + data + control);
  EXPECT_THAT(server.jobs, ElementsAre(invoice, LpdJob{"anna", "Invoice", {"second"}}, invoice));
}

TEST(Lpd, AFileOfUnknownSizeEndsWithTheConnection) {
  const std::string announced = receive + control;
  for (const char* size : {"0", "2147483647", "125899906843000"}) {
    const std::string streamed = std::string("\3") + size + " dfA\n" + binary;
    EXPECT_THAT(served(announced + streamed).jobs, ElementsAre(invoice));
    EXPECT_THAT(served(receive + streamed).jobs, ElementsAre(LpdJob{"", "", {binary}}));
  }
}

TEST(Lpd, AJobThatIsCutOffAnywhereIsNotPrinted) {
  const std::string input = receive + control + data;
  // The zero byte after the last file adds nothing, and some clients leave it out.
  for (std::size_t size = receive.size() + 1; size < input.size() - 1; ++size) {
    const std::string part = input.substr(0, size);
    LpdDouble server(part, 5);
    EXPECT_NE(server.serve(), "") << size;
    EXPECT_THAT(server.jobs, IsEmpty());
  }
  EXPECT_THAT(served(input.substr(0, input.size() - 1)).jobs, ElementsAre(invoice));
}

TEST(Lpd, AnAbortDropsWhatHasCome) {
  EXPECT_THAT(served(receive + data + "\1\n" + control, "before the job was whole").jobs,
              IsEmpty());
  EXPECT_THAT(served(receive + control + "\1\n").jobs, IsEmpty());
}

TEST(Lpd, TheNameIsTheJobsOrElseTheTitleOrElseTheSourceFiles) {
  EXPECT_EQ(legacy::lpd::parse_control_file("Na\nTb\nJc\nlx").name, "c");
  EXPECT_EQ(legacy::lpd::parse_control_file("Na\nTb\nJ\nlx").name, "b");
  EXPECT_EQ(legacy::lpd::parse_control_file("Na\nlx\nNb\nly").name, "a");
}

TEST(Lpd, BadInputIsRefusedWithItsCause) {
  std::string many_files;
  for (int number = 0; number <= 100; ++number) {
    many_files += lpd_data_file(std::to_string(number), "x");
  }
  const std::pair<std::string, const char*> cases[] = {
      {"GET / HTTP/1.1", "not an LPD command"},
      {"\2" + std::string(2000, 'q'), "not an LPD command"},
      {"\2other\n", "No such queue"},
      {"\5forms\n", "no user"},
      {receive + "\4x\n", "not an LPD command"},
      {receive + "\3-5 dfA\n", "its size and its name"},
      {receive + "\3" + "99999999999999999999999 dfA\n", "its size and its name"},
      {receive + "\3" + "5\n", "its size and its name"},
      {receive + "\2" + "300000 cfA\n", "larger than 256 KiB"},
      {receive + control + "\3" + "2 dfA\nlonger", "longer than the 2 bytes"},
      {receive + control + control, "second control file"},
      {receive + lpd_control_file("Panna\n"), "no file to print"},
      {receive + many_files, "100 files at most"},
  };
  for (const auto& [input, cause] : cases) EXPECT_THAT(served(input, cause).jobs, IsEmpty());
}

TEST(Lpd, StatusAndRemovalAreAnsweredInText) {
  EXPECT_EQ(served("\3forms\n").replies, "short");
  EXPECT_EQ(served("\4forms 12\tanna\r\n").replies, "long,12,anna");
  EXPECT_EQ(served("\5forms anna 12\n").replies, "remove as anna,12");
  EXPECT_EQ(served("\3other\n", "No such queue").replies, "No such queue.\n");
}

}  // namespace
}  // namespace ribbon::testing
