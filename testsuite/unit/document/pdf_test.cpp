#include <fmt/core.h>
#include <gmock/gmock.h>

#include "document/readers.h"
#include "testsuite/unit/document/reading.h"

namespace ribbon::document {
namespace {

using ::testing::HasSubstr;
using testing::refusal;
using testing::StoredDocument;

struct PdfPage {
  std::string entries;
  std::string content;
};

std::string pdf_file(const std::vector<PdfPage>& pages, const std::string& title = "") {
  std::vector<std::string> objects{"<</Type/Catalog/Pages 2 0 R>>", "",
                                   "<</Title(" + title + ")>>"};
  std::string kids;
  for (const PdfPage& page : pages) {
    kids += fmt::format("{} 0 R ", objects.size() + 1);
    objects.push_back(fmt::format("<</Type/Page/Parent 2 0 R{}/Contents {} 0 R>>", page.entries,
                                  objects.size() + 2));
    objects.push_back(
        fmt::format("<</Length {}>>stream\n{}\nendstream", page.content.size(), page.content));
  }
  objects[1] = fmt::format("<</Type/Pages/Count {}/Kids[{}]>>", pages.size(), kids);
  std::string file = "%PDF-1.4\n";
  std::string table = fmt::format("xref\n0 {}\n0000000000 65535 f \n", objects.size() + 1);
  for (std::size_t i = 0; i < objects.size(); ++i) {
    table += fmt::format("{:010} 00000 n \n", file.size());
    file += fmt::format("{} 0 obj\n{}\nendobj\n", i + 1, objects[i]);
  }
  return fmt::format("{}{}trailer<</Size {}/Root 1 0 R/Info 3 0 R>>\nstartxref\n{}\n%%EOF\n", file,
                     table, objects.size() + 1, file.size());
}

const PdfPage black_left_half{"/MediaBox[0 0 144 72]", "0 0 72 72 re f"};

TEST(Pdf, MeasuresEachPageUprightAndByItsCropBox) {
  const StoredDocument document(pdf_file({black_left_half,
                                          {"/MediaBox[0 0 144 72]/Rotate 270"},
                                          {"/MediaBox[0 0 720 720]/CropBox[72 72 288 360]"}},
                                         "x\\nPages: 9\\nPage 1 size: 5 x 5 pts"));
  ASSERT_EQ(document->page_count(), 3);
  for (const auto& [index, width, height] : {std::tuple{0, 2, 1}, {1, 1, 2}, {2, 3, 4}}) {
    EXPECT_DOUBLE_EQ(document->page(index)->info().inches.value().width, width);
    EXPECT_DOUBLE_EQ(document->page(index)->info().inches.value().height, height);
  }
}

TEST(Pdf, DrawsJustTheRegionAtTheResolutionOfEachAxis) {
  const StoredDocument document(pdf_file(
      {black_left_half, {black_left_half.entries + "/Rotate 90", black_left_half.content}}));
  const auto region = [&](int index, PixelSize size, PixelRect part) {
    return testing::all_rows(*document->page(index)->rows({size, part, true, true}, {}));
  };
  EXPECT_EQ(region(0, {720, 180}, {358, 179, 4, 1}), (Bytes{0, 0, 255, 255}));
  EXPECT_EQ(region(1, {360, 360}, {359, 178, 1, 4}), (Bytes{0, 0, 255, 255}));
}

TEST(Pdf, IsRefusedWhenCutButNotWhenPadded) {
  const std::string file = pdf_file({black_left_half, black_left_half});
  for (const std::string& cut : {file.substr(0, file.find("xref")), file + "8 0 obj\n<</Ty"}) {
    EXPECT_THAT(refusal([&] { return StoredDocument(cut); }), HasSubstr("truncated"));
  }
  EXPECT_EQ(StoredDocument(file + std::string(500, '\0'))->page_count(), 2);
}

TEST(Pdf, IsRefusedWhenItHasNoPagesOrLacksOne) {
  std::string lacking = pdf_file({black_left_half});
  lacking.replace(lacking.find("Count 1"), 7, "Count 2");
  for (const std::string& file : {std::string("%PDF-1.4\nnothing\n%%EOF"), pdf_file({}), lacking}) {
    EXPECT_THAT(refusal([&] { return StoredDocument(file); }), HasSubstr("damaged"));
  }
}

TEST(Pdf, IsRefusedWhenAPagePassesItsTimeOrMemory) {
  std::string slow;
  for (int i = 0; i < 20000; ++i) slow += "0 0 m 144 71 l 0 72 l 143 0 l f\n";
  const testing::ScratchDirectory directory;
  const auto file = std::make_shared<InputFile>(
      directory.write("slow.pdf", pdf_file({{black_left_half.entries, slow}})));
  const auto draw = [&](int side, const ChildLimits& limits) {
    return refusal([&] {
      return open_pdf(file, {}, limits)->page(0)->rows({{side, side}, {0, 0, side, side}}, {});
    });
  };
  EXPECT_THAT(draw(4000, {.processor_time = std::chrono::seconds(1)}),
              HasSubstr("Page 1 of the PDF file takes too long"));
  EXPECT_THAT(draw(20000, {.memory_mebibytes = 300}), HasSubstr("more than 300 MiB"));
}

}  // namespace
}  // namespace ribbon::document
