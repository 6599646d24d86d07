// PDF, through Poppler's pdfinfo and pdftoppm.

#include <fmt/core.h>

#include <cmath>
#include <sstream>

#include "document/decoding.h"
#include "document/readers.h"

namespace ribbon::document {
namespace {

constexpr double points_per_inch = 72;

std::string poppler_program(const std::string& name) {
  if (const auto path = find_program(name)) return *path;
  throw DocumentError(
      fmt::format("PDF needs the program {}, which is missing. Install poppler-utils.", name));
}

/// Poppler rebuilds what it can of a cut file, and would print some of the pages without a word.
/// Anything but more objects may follow the end marker, since mailers and scanners pad files.
void check_pdf_is_whole(const InputFile& file) {
  constexpr std::size_t tail_bytes = 64 * 1024;
  const Bytes bytes =
      file.read(file.size() - std::min<std::uint64_t>(file.size(), tail_bytes), tail_bytes);
  const std::string_view tail = as_text(bytes);
  const std::size_t end = tail.rfind("%%EOF");
  if (end == std::string_view::npos || tail.find(" obj", end) != std::string_view::npos) {
    throw truncated("PDF");
  }
}

std::istringstream words_of(const std::string& line) {
  std::istringstream words(line);
  words.imbue(std::locale::classic());
  return words;
}

/// The upright size of each page, in inches.
std::vector<Extent> measure_pdf(const InputFile& file, const ChildLimits& limits,
                                const std::stop_token& stop) {
  Child child({poppler_program("pdfinfo"), "-f", "1", "-l", std::to_string(max_pages), file.path()},
              "The PDF file", limits, stop);
  std::vector<Extent> pages;
  std::size_t count = 0;
  bool forbidden = false;
  while (const std::optional<std::string> line = child.line()) {
    std::istringstream words = words_of(*line);
    std::string key;
    words >> key;
    if (key == "Pages:") {
      // The title and the like come before this line, and may imitate any other.
      pages.clear();
      words >> count;
    } else if (key == "Encrypted:") {
      forbidden = line->find("print:no") != std::string::npos;
    } else if (int number = 0; key == "Page" && words >> number >> key) {
      Extent points;
      int degrees = 0;
      if (key == "size:" && pages.size() < max_pages &&
          words >> points.width >> key >> points.height) {
        pages.push_back({points.width / points_per_inch, points.height / points_per_inch});
      } else if (key == "rot:" && words >> degrees && degrees % 180 != 0 && !pages.empty()) {
        std::swap(pages.back().width, pages.back().height);
      }
    }
  }
  if (!child.finish()) {
    if (child.complaint().find("Incorrect password") == std::string::npos) {
      throw damaged("PDF", child.complaint());
    }
    throw PasswordError("The PDF file is encrypted. Send a copy without a password.");
  }
  if (forbidden) {
    throw DocumentError(
        "The PDF file is encrypted and forbids printing. Send a copy that allows it.");
  }
  if (count > max_pages) throw too_many_pages();
  if (count == 0 || pages.size() != count) throw damaged("PDF", "pages are missing");
  for (std::size_t i = 0; i < count; ++i) {
    const auto sensible = [](double inches) { return inches >= 0.01 && inches <= 1000; };
    if (!sensible(pages[i].width) || !sensible(pages[i].height)) {
      throw damaged("PDF", fmt::format("page {} has no usable size", i + 1));
    }
  }
  return pages;
}

std::vector<std::string> pdftoppm_command(const InputFile& file, int number, Extent inches,
                                          const RowRequest& request) {
  // A page at true size is seldom a whole number of dots, but must keep the printer's resolution.
  const auto dpi = [&](int dots, double length) {
    const double whole = std::round(dots / length);
    const bool true_size = request.crisp && std::abs(whole * length - dots) <= 0.5;
    return fmt::format("{:.6f}", true_size ? whole : dots / length);
  };
  // Without the second option, a rotated page is clipped when the two resolutions differ.
  std::vector<std::string> command{poppler_program("pdftoppm"), "-cropbox",
                                   "-scale-dimension-before-rotation"};
  const auto add = [&](const char* option, const auto& value) {
    command.insert(command.end(), {option, fmt::format("{}", value)});
  };
  add("-f", number);
  add("-l", number);
  add("-rx", dpi(request.size.width, inches.width));
  add("-ry", dpi(request.size.height, inches.height));
  add("-x", request.region.x);
  add("-y", request.region.y);
  add("-W", request.region.width);
  add("-H", request.region.height);
  // Shapes stay smoothed: a hard fill takes every dot that it touches, which fattens a bar code.
  if (request.crisp) add("-aa", "no");
  if (request.gray) command.emplace_back("-gray");
  command.push_back(file.path());
  return command;
}

class PdfRows : public Rows {
 public:
  PdfRows(const InputFile& file, int number, Extent inches, const RowRequest& request,
          const ChildLimits& limits, const std::stop_token& stop)
      : child_(pdftoppm_command(file, number, inches, request),
               fmt::format("Page {} of the PDF file", number), limits, stop),
        layout_(full_size_layout(request.size, request.gray ? 1 : 3)),
        rows_left_(request.region.height) {
    layout_.size = {request.region.width, request.region.height};
    layout_.left = request.region.x;
    layout_.top = request.region.y;
    if (child_.line() != (request.gray ? "P5" : "P6") ||
        child_.line() != fmt::format("{} {}", layout_.size.width, layout_.size.height) ||
        child_.line() != "255") {
      fail();
    }
  }

  [[nodiscard]] RowLayout layout() const override { return layout_; }

  void read(std::span<std::uint8_t> rows) override {
    rows_left_ -= rows.size() / layout_.row_bytes();
    if (!child_.fill(rows) || (rows_left_ == 0 && !child_.finish())) fail();
  }

 private:
  [[noreturn]] void fail() {
    throw damaged("PDF", child_.finish() ? "a page cannot be drawn" : child_.complaint());
  }

  Child child_;
  RowLayout layout_;
  std::size_t rows_left_;
};

class PdfDocument : public Document {
 public:
  PdfDocument(SharedFile file, const ChildLimits& limits, const std::stop_token& stop)
      : file_(std::move(file)), limits_(limits), pages_(measure_pdf(*file_, limits, stop)) {}

  [[nodiscard]] int page_count() const override { return static_cast<int>(pages_.size()); }

  std::unique_ptr<Picture> page(int index) override {
    return make_picture({.kind = PictureInfo::Kind::drawn_page, .inches = pages_.at(index)},
                        [this, index](const RowRequest& request, const std::stop_token& stop) {
                          return std::make_unique<PdfRows>(*file_, index + 1, pages_[index],
                                                           request, limits_, stop);
                        });
  }

 private:
  SharedFile file_;
  ChildLimits limits_;
  std::vector<Extent> pages_;
};

}  // namespace

std::unique_ptr<Document> open_pdf(const SharedFile& file, const std::stop_token& stop,
                                   const ChildLimits& limits) {
  check_pdf_is_whole(*file);
  return std::make_unique<PdfDocument>(file, limits, stop);
}

}  // namespace ribbon::document
