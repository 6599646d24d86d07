// What clients send to be printed.

#include <algorithm>

#include "document/format.h"
#include "document/heif_boxes.h"
#include "document/readers.h"
#include "document/text.h"
#include "imaging/compose.h"
#include "print/ticket.h"
#include "testsuite/fuzz/target.h"
#include "testsuite/unit/support/test_feed.h"

namespace ribbon::fuzz {
namespace {

using namespace std::string_literals;

/// The model, the job's options and the file.
void typeset(std::string_view input) {
  const Driver& driver = take_driver(input, "compuprint");
  testing::TestFeed feed(print::make_ticket(driver, take_options(input), scratch()));
  for (TextPage& page :
       driver.typeset(document::read_text(as_file(input)).characters, feed.ticket()).pages) {
    for (const TextRun& run : page.runs) {
      require(run.text.find_first_of(U"\033\f\n\r") == run.text.npos,
              "text does not become a command");
    }
    feed.add(std::move(page));
  }
  driver.encode(feed, [](ByteView) {});
}

Seeds texts() {
  return {"\0\nInvoice\t12,50 \u20AC\r\n\fe\u0301 \u4E2D \u250C\u2500 _\bA\033E\x1A"s,
          "\1media=custom_label_4x2in\n\xFF\xFEH\0i\0\x3D\xD8\0\xDE\n\0"s,
          "\2\n\0\0\xFE\xFF\0\0\0A\0\0\x20\x28"s, "\3\nna\xEFve \x80 " + std::string(150, 'w')};
}

/// The model, the job's options and a job in the printer's language.
void pass_raw(std::string_view input) {
  const Driver& driver = take_driver(input, "compuprint");
  testing::TestFeed feed(print::make_ticket(driver, take_options(input), scratch()));
  const auto job = std::make_shared<const Bytes>(input.begin(), input.end());
  if (job->empty()) return;
  require(driver.finished_forms(*job, true, feed.ticket()).size <= job->size(),
          "finished forms lie within the data");
  std::size_t begin = 0;
  for (const std::size_t end : driver.split_raw(*job, feed.ticket()).ends) {
    require(end >= begin && end <= job->size(), "forms follow each other");
    feed.add(RawPage{job, begin, end});
    begin = end;
  }
  require(begin == job->size(), "every byte belongs to a form");
  driver.encode(feed, [](ByteView) {});
}

Seeds raw_jobs() {
  return {"\0offset-x=25 offset-y=-9\n\033@\033l\4\033D\x09\0a\tb\r\n\033K\2\0\0\f\r\f\x93"s,
          "\1form-length=2in page-ranges=1\n\033N\2\033B\3\0a\v\033J\xFF\033J\xFFz\033~"s,
          "\2offset-x=-5\n\033%3\0\x09\033%1\0\1abc\r\033%5\x10\f"s};
}

/// A byte that chooses the layout, and the file.
void draw_raster(std::string_view input) {
  const std::size_t layout = take_byte(input);
  const Canvas canvas{
      {48, 64}, {30, 20}, {2, 2, 44, 60}, {4, 4, 40, 56}, layout % 2 == 0 ? 3 : 1, layout % 2 == 0};
  const Ticket ticket{.borderless = layout / 2 % 2 == 0,
                      .scaling = static_cast<Scaling>(layout / 4 % 5),
                      .orientation = static_cast<Orientation>(layout / 20 % 5)};
  const auto raster =
      document::open_raster(std::make_shared<document::InputFile>(as_file(input)), {});
  const auto page = raster->page(raster->page_count() - 1);
  const PixelSize size = page->info().size;
  if (std::int64_t{size.width} * size.height > 1 << 18) return;  // Only slower.
  require(imaging::compose(*page, canvas, ticket, {}).size() == canvas.size,
          "a page has the size of the canvas");
}

/// A page header of `length` bytes, with a byte at each of the offsets.
std::string page_header(std::size_t length, std::initializer_list<std::pair<int, char>> fields) {
  std::string header(length, '\0');
  for (const auto& field : fields) header[field.first] = field.second;
  return header;
}

// Four by three gray pixels: a repeated row with a run and two literals, then a blank row.
const std::string gray_rows = "\1\1\x40\xFF\x10\x20\0\x80"s;

Seeds pwg_rasters() {
  const auto file = [](char bits, char space, const std::string& rows) {
    return "\0RaS2"s +
           page_header(1796,
                       {{279, 72}, {283, 72}, {375, 4}, {379, 3}, {391, bits}, {403, space}}) +
           rows;
  };
  return {file(8, 18, gray_rows), file(1, 3, "\2\0\xA0"s), file(32, 6, "\2\3CMYK")};
}

Seeds apple_rasters() {
  const auto page = [](char bits, char space) {
    return page_header(32, {{0, bits}, {1, space}, {15, 4}, {19, 3}, {23, 72}});
  };
  const std::string start = "\0UNIRAST\0\0\0\0\0"s;
  return {start + page(8, 0) + gray_rows + page(24, 1) + "\2\3RGB",
          start + page(48, 3) + "\2\3RrGgBb"};
}

const std::string heic_boxes =
    "\0\0\0\x10"s + "ftypheic\0\0\0\0\0\0\0\x08meta\0\0\0\1mdat\0\0\0\0\0\0\0\x14HEVC"s;

}  // namespace

std::vector<Target> document_targets() {
  return {
      {"text", typeset, texts},
      {"raw", pass_raw, raw_jobs},
      {"pwg-raster", draw_raster, pwg_rasters},
      {"apple-raster", draw_raster, apple_rasters},
      {"sniffing", [](std::string_view input) { (void)document::sniff(as_bytes(input)); },
       [] { return Seeds{heic_boxes, "junk %PDF-1.4 1 0 obj", "P5\n1 1\n255\n", "H\0i\0!\0"s}; }},
      {"heic-boxes",
       [](std::string_view input) {
         Bytes file(input.begin(), input.end());
         (void)document::is_cut_short(file);
         (void)document::primary_attitude(file);
         (void)document::exif_block(file);
         document::hide_shared_references(file);
       },
       [] { return Seeds{heic_boxes}; }},
  };
}

}  // namespace ribbon::fuzz
