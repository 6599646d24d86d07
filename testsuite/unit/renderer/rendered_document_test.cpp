#include "renderer/rendered_document.h"

#include <gmock/gmock.h>

#include <csignal>
#include <fstream>

#include "renderer/confinement.h"
#include "testsuite/unit/document/pdf_file.h"
#include "testsuite/unit/document/reading.h"

namespace ribbon::renderer {
namespace {

using ::testing::HasSubstr;
using ::testing::SizeIs;

Canvas gray_square(int side) {
  return {{side, side}, {72, 72}, {0, 0, side, side}, {0, 0, side, side}, 1};
}

std::vector<pid_t> own_children() {
  std::vector<pid_t> children;
  for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
    pid_t pid = 0;
    pid_t parent = 0;
    std::string word;
    std::ifstream(entry.path() / "stat") >> pid >> word >> word >> parent;
    if (parent == getpid()) children.push_back(pid);
  }
  return children;
}

class Rendering : public ::testing::Test {
 protected:
  static int middle_of(RenderedDocument& document, int page, int side = 20) {
    return document.draw(page, gray_square(side), {}).image.row(0, side / 2)[side / 2];
  }

  testing::ScratchDirectory directory;
  Subject black_then_white{
      directory.write("file", testing::pdf_file({{"/MediaBox[0 0 72 72]", "0 0 72 72 re f"},
                                                 {"/MediaBox[0 0 72 72]", ""}})),
      "application/pdf"};
};

TEST_F(Rendering, KeepsOneRendererForAllPagesWithNoBudgetHeldBetweenThem) {
  Pool pool({4000 * mebibyte});
  {
    RenderedDocument document(black_then_white, Urgency::print, {}, pool);
    EXPECT_EQ(document.page_count(), 2);
    const std::vector<pid_t> first = own_children();
    EXPECT_THAT(first, SizeIs(1));
    Budget::Turn(pool.budget(), Urgency::preview, "PDF").acquire(pool.most_memory(), {});
    EXPECT_EQ(middle_of(document, 1), 255);
    EXPECT_EQ(middle_of(document, 0), 0);
    // Under a sanitizer it is too large to be kept.
    if (confines_fully()) {
      EXPECT_EQ(own_children(), first);
    }
  }
  EXPECT_THAT(own_children(), SizeIs(0));
}

TEST_F(Rendering, OutlastsAShutdownSignalAndReplacesARendererThatWasKilledAtRest) {
  RenderedDocument document(black_then_white, Urgency::print, {});
  EXPECT_EQ(document.page_count(), 2);
  const pid_t pid = own_children().at(0);
  int score = 0;
  std::ifstream("/proc/" + std::to_string(pid) + "/oom_score_adj") >> score;
  EXPECT_EQ(score, 1000);
  kill(pid, SIGTERM);
  EXPECT_EQ(middle_of(document, 0), 0);
  EXPECT_EQ(own_children().at(0), pid);
  kill(pid, SIGKILL);
  EXPECT_EQ(middle_of(document, 1), 255);
}

TEST_F(Rendering, EndsRestingRenderersThatTheMachineHasNoRoomFor) {
  Pool pool({80 * mebibyte});
  std::list<RenderedDocument> documents;
  for (int i = 0; i < 6; ++i)
    documents.emplace_back(black_then_white, Urgency::print, std::stop_token{}, pool).page_count();
  EXPECT_LT(own_children().size(), 5U);
  EXPECT_EQ(middle_of(documents.front(), 0), 0);
}

TEST_F(Rendering, GivesAPageAllTheMemoryBeforeCallingItTooLarge) {
  if (!confines_fully()) GTEST_SKIP() << "A sanitizer or an emulator is in the way.";
  Pool pool({80 * mebibyte});
  ASSERT_LT(pool.usual_memory(), 50 * mebibyte);
  RenderedDocument document(black_then_white, Urgency::print, {}, pool);
  EXPECT_THAT(testing::refusal([&] { return middle_of(document, 1, 9000); }),
              HasSubstr("Page 2 of the PDF file is too large for this computer: it needs more "
                        "than 70 MiB"));
  EXPECT_EQ(middle_of(document, 0), 0);
}

TEST_F(Rendering, GivesUpAPageThatTakesTooLong) {
  std::string slow;
  for (int i = 0; i < 40000; ++i) slow += "0 0 m 72 71 l 0 72 l 71 0 l f\n";
  Pool pool({.memory = 1000 * mebibyte, .slowness = 0.001});
  RenderedDocument document(
      {directory.write("slow", testing::pdf_file({{"/MediaBox[0 0 72 72]", slow}})),
       "application/pdf"},
      Urgency::print, {}, pool);
  EXPECT_THAT(testing::refusal([&] { return middle_of(document, 0, 4000); }),
              HasSubstr("Page 1 of the PDF file takes too long"));
}

TEST_F(Rendering, StartsAnotherRendererForAFileThatTheFirstMayNotRead) {
  RenderedDocument document(black_then_white, Urgency::print, {});
  EXPECT_EQ(document.page_count(), 2);
  const pid_t first = own_children().at(0);
  document.draw(0, gray_square(20),
                {.adjustments = {.printer_profile = directory.write("unused.icc", "")}});
  EXPECT_THAT(own_children(), ::testing::Not(::testing::Contains(first)));
}

TEST_F(Rendering, TellsTheOwnersBadProfileFromTheGuestsBadFile) {
  Canvas colour = gray_square(20);
  colour.channels = 3;
  const Ticket ticket{.adjustments = {.printer_profile = directory.write("bad.icc", "no")}};
  EXPECT_THROW(RenderedDocument(black_then_white, Urgency::print, {}).draw(0, colour, ticket),
               OptionError);
  const Subject cut{directory.write("cut", "\xFF\xD8\xFF"), "image/jpeg"};
  EXPECT_THROW(RenderedDocument(cut, Urgency::print, {}).draw(0, colour, {}), DocumentError);
}

}  // namespace
}  // namespace ribbon::renderer
