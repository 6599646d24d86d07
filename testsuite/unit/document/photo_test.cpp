// What ImageMagick cannot judge. testsuite/cli compares the pixels of each kind of file with it.

#include <gmock/gmock.h>
#include <jpeglib.h>
#include <png.h>

#include <random>

#include "testsuite/unit/document/reading.h"
#include "testsuite/unit/support/random_image.h"

namespace ribbon::document {
namespace {

using ::testing::HasSubstr;
using testing::pixels_of;
using testing::refusal;
using testing::StoredDocument;

constexpr PixelSize photo_size{67, 50};

Image photo_samples() {
  return testing::random_image({3 * photo_size.width, photo_size.height}, 1, 1);
}

std::string jpeg_file(bool progressive) {
  jpeg_error_mgr errors{};
  jpeg_compress_struct jpeg{.err = jpeg_std_error(&errors)};
  jpeg_create_compress(&jpeg);
  unsigned char* bytes = nullptr;
  unsigned long size = 0;
  jpeg_mem_dest(&jpeg, &bytes, &size);
  jpeg.image_width = photo_size.width;
  jpeg.image_height = photo_size.height;
  jpeg.input_components = 3;
  jpeg.in_color_space = JCS_RGB;
  jpeg_set_defaults(&jpeg);
  if (progressive) jpeg_simple_progression(&jpeg);
  jpeg_start_compress(&jpeg, TRUE);
  Image samples = photo_samples();
  for (int y = 0; y < photo_size.height; ++y) {
    JSAMPROW row = samples.row(0, y).data();
    jpeg_write_scanlines(&jpeg, &row, 1);
  }
  jpeg_finish_compress(&jpeg);
  jpeg_destroy_compress(&jpeg);
  std::string file(bytes, bytes + size);
  std::free(bytes);
  return file;
}

std::string png_file() {
  png_image png{.version = PNG_IMAGE_VERSION,
                .width = photo_size.width,
                .height = photo_size.height,
                .format = PNG_FORMAT_RGB};
  std::string file(PNG_IMAGE_PNG_SIZE_MAX(png), 0);
  png_alloc_size_t size = file.size();
  png_image_write_to_memory(&png, file.data(), &size, 0, photo_samples().plane(0).data(), 0,
                            nullptr);
  return file.substr(0, size);
}

Bytes decoded(const std::string& file) { return pixels_of(*StoredDocument(file)->page(0)); }

std::string with_size(std::string jpeg, const char* frame_marker, int side) {
  const std::size_t frame = jpeg.find(frame_marker);
  for (const std::size_t field : {frame + 5, frame + 7}) {
    jpeg[field] = static_cast<char>(side >> 8);
    jpeg[field + 1] = static_cast<char>(side);
  }
  return jpeg;
}

TEST(Photo, IsRefusedWhereverItIsCut) {
  for (const std::string& file : {jpeg_file(false), jpeg_file(true), png_file()}) {
    for (std::size_t size = 8; size < file.size() - 20; size += file.size() / 61) {
      EXPECT_THAT(refusal([&] { return decoded(file.substr(0, size)); }), HasSubstr("truncated"))
          << size << " of " << file.size();
    }
  }
}

TEST(Photo, WithRandomDamageIsDecodedOrRefusedInOneLine) {
  std::minstd_rand random(5);
  int refused = 0;
  for (const std::string& file : {jpeg_file(false), jpeg_file(true), png_file()}) {
    for (int round = 0; round < 100; ++round) {
      std::string damaged = file;
      damaged[random() % (round % 2 == 0 ? 700 : file.size())] = static_cast<char>(random() >> 8);
      const std::string outcome = refusal([&] { return decoded(damaged); });
      EXPECT_EQ(outcome.find('\n'), std::string::npos);
      refused += outcome == "accepted" ? 0 : 1;
    }
  }
  EXPECT_GT(refused, 100);
}

TEST(Photo, StopsWhenAsked) {
  std::stop_source stop;
  stop.request_stop();
  for (const std::string& file : {jpeg_file(false), jpeg_file(true), png_file()}) {
    EXPECT_THROW(pixels_of(*StoredDocument(file)->page(0), stop.get_token()), Interrupted);
  }
}

TEST(Jpeg, NeedsNoEndMarkerAndIgnoresWhatFollowsOne) {
  const std::string file = jpeg_file(false);
  EXPECT_EQ(decoded(file.substr(0, file.size() - 2)), decoded(file));
  EXPECT_EQ(decoded(file + jpeg_file(true) + "ftypmp42"), decoded(file));
}

TEST(Jpeg, IsRefusedWhenAnEndMarkerComesBeforeTheLastRow) {
  const std::string file = jpeg_file(false);
  EXPECT_THAT(refusal([&] { return decoded(file.substr(0, file.size() - 300) + "\xFF\xD9"); }),
              HasSubstr("premature end"));
}

TEST(Jpeg, IsDecodedAtTheSmallestScaleThatIsLargeEnough) {
  const StoredDocument document(jpeg_file(false));
  for (const auto& [wanted, width] : {std::pair{34, 67.0}, {33, 33.5}, {16, 16.75}, {2, 8.375}}) {
    const RowLayout layout = document->page(0)->rows({{wanted, 1}}, {})->layout();
    EXPECT_DOUBLE_EQ(layout.whole.width, width);
  }
}

TEST(Jpeg, LeavesOutCroppedRowsAndGivesTheOthersUnchanged) {
  for (const std::string& file : {jpeg_file(false), jpeg_file(true)}) {
    const StoredDocument document(file);
    const auto picture = document->page(0);
    for (const PixelSize size : {photo_size, PixelSize{33, 25}}) {
      const Bytes whole = testing::all_rows(*picture->rows({size, {0, 0, 1, size.height}}, {}));
      for (int y = 0; y < size.height; ++y) {
        const auto rows = picture->rows({size, {0, y, 1, 1}}, {});
        const RowLayout layout = rows->layout();
        EXPECT_LT(layout.size.height, 16);
        EXPECT_LE(layout.top, std::max(0, y - 4));
        EXPECT_GE(layout.top + layout.size.height, std::min(size.height, y + 5));
        const Bytes part = testing::all_rows(*rows);
        EXPECT_TRUE(std::equal(part.begin(), part.end(), &whole[layout.top * layout.row_bytes()]))
            << "row " << y << " of " << size.height;
      }
    }
  }
}

TEST(Jpeg, IsRefusedForDamageInRowsThatAreCroppedAway) {
  const std::string file = jpeg_file(false);
  const StoredDocument document(file.substr(0, file.size() - 100) + "\xFF\xD9");
  const auto picture = document->page(0);
  const auto top_row = [&] {
    return testing::all_rows(*picture->rows({photo_size, {0, 0, 1, 1}}, {}));
  };
  EXPECT_THAT(refusal(top_row), HasSubstr("premature end"));
}

TEST(Jpeg, PastALimitIsRefusedBeforeItIsDecoded) {
  EXPECT_THAT(
      refusal([] { return StoredDocument(with_size(jpeg_file(false), "\xFF\xC0", 16001)); }),
      HasSubstr("256 megapixels"));
  std::string full_chroma = with_size(jpeg_file(true), "\xFF\xC2", 15000);
  full_chroma[full_chroma.find("\xFF\xC2") + 11] = 0x11;
  EXPECT_THAT(refusal([&] {
                Bytes row(3 * 15000 / 8);
                StoredDocument(full_chroma)->page(0)->rows({{1, 1}}, {})->read(row);
              }),
              HasSubstr("too much memory"));
}

}  // namespace
}  // namespace ribbon::document
