#include <gmock/gmock.h>

#include "testsuite/unit/document/pdf_file.h"
#include "testsuite/unit/document/reading.h"

namespace ribbon::document {
namespace {

using ::testing::HasSubstr;
using testing::pdf_file;
using testing::PdfPage;
using testing::refusal;
using testing::StoredDocument;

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

TEST(Pdf, DrawsAFileThatIsTooLargeToHoldInMemory) {
  const PdfPage padded{black_left_half.entries,
                       std::string(std::size_t{9} << 20, ' ') + black_left_half.content};
  const StoredDocument document(pdf_file({padded}));
  const auto rows = document->page(0)->rows({{720, 180}, {358, 179, 4, 1}, true, true}, {});
  EXPECT_EQ(testing::all_rows(*rows), (Bytes{0, 0, 255, 255}));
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

}  // namespace
}  // namespace ribbon::document
