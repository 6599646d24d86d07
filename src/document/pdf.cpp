// PDF, through Poppler's core. Its stable interfaces and its programs draw with Splash only for the
// screen, and do not tell which characters had no font.

#include <Annot.h>
#include <ErrorCodes.h>
#include <GfxFont.h>
#include <GfxState.h>
#include <GlobalParams.h>
#include <OptionalContent.h>
#include <PDFDoc.h>
#include <SplashOutputDev.h>
#include <fmt/format.h>
#include <splash/SplashBitmap.h>

#include <algorithm>
#include <cmath>

#include "document/decoding.h"
#include "document/missing_fonts.h"
#include "document/poppler_versions.h"
#include "document/readers.h"

namespace ribbon::document {
namespace {

constexpr double points_per_inch = 72;
constexpr std::uint64_t most_bytes_in_memory = 8 << 20;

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

/// What Poppler has complained of. Its callback takes no pointer of ours.
struct PopplerComplaints {
  std::string last;
  bool lacks_encodings = false;
};
thread_local PopplerComplaints complaints;

void start_poppler() {
  if (!globalParams) globalParams = std::make_unique<GlobalParams>();
  complaints = {};
  setErrorCallback([](ErrorCategory, Goffset, const char* message) {
    complaints.last = std::string_view(message).substr(0, 160);
    if (complaints.last.starts_with("Missing language pack")) complaints.lacks_encodings = true;
  });
}

/// Passwords come in UTF-8, but PDF before 2.0 keeps them in what is nearly Latin-1.
std::string in_latin_1(const std::string& text) {
  std::string narrow;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto lead = static_cast<unsigned char>(text[i]);
    const bool pair = (lead & 0xFE) == 0xC2 && i + 1 < text.size();
    narrow += pair ? static_cast<char>(lead << 6 | (text[++i] & 0x3F)) : text[i];
  }
  return narrow;
}

/// From `contents`, or from the file if that is empty.
std::unique_ptr<PDFDoc> parse_pdf(const InputFile& file, ByteView contents,
                                  const std::optional<GooString>& key) {
  if (contents.empty())
    return std::make_unique<PDFDoc>(std::make_unique<GooString>(file.path().string()), key, key);
  return parse_pdf_in_memory(as_text(contents), key);
}

std::unique_ptr<PDFDoc> unlock_pdf(const InputFile& file, ByteView contents,
                                   const std::string& password) {
  // A job has one password for all its documents, so one that needs none must open too.
  for (const std::string& attempt : {password, in_latin_1(password), std::string()}) {
    std::optional<GooString> key;
    if (!attempt.empty()) key.emplace(attempt);
    std::unique_ptr<PDFDoc> pdf = parse_pdf(file, contents, key);
    if (pdf->isOk()) return pdf;
    if (pdf->getErrorCode() != errEncrypted) throw damaged("PDF", complaints.last);
  }
  throw PasswordError(
      password.empty()
          ? "The PDF file is encrypted. Give its password, or send a copy without a password."
          : "The PDF file is encrypted, and the password is wrong. Send it again with "
            "the right one.");
}

/// The upright size of each page, in inches.
std::vector<Extent> measure_pdf(PDFDoc& pdf) {
  const int count = pdf.getNumPages();
  if (count > max_pages) throw too_many_pages();
  if (count <= 0) throw damaged("PDF", "pages are missing");
  std::vector<Extent> pages;
  for (int number = 1; number <= count; ++number) {
    const ::Page* page = pdf.getPage(number);
    if (page == nullptr) throw damaged("PDF", "pages are missing");
    Extent size{page->getCropWidth() / points_per_inch, page->getCropHeight() / points_per_inch};
    if (page->getRotate() % 180 != 0) std::swap(size.width, size.height);
    const auto sensible = [](double inches) { return inches >= 0.01 && inches <= 1000; };
    if (!sensible(size.width) || !sensible(size.height))
      throw damaged("PDF", fmt::format("page {} has no usable size", number));
    pages.push_back(size);
  }
  return pages;
}

void switch_layers_for_paper(PDFDoc& pdf) {
  const OCGs* layers = pdf.getOptContentConfig();
  if (layers == nullptr) return;
  for (const auto& [reference, layer] : layers->getOCGs()) {
    using Layer = OptionalContentGroup;
    if (layer->getPrintState() == Layer::ocUsageOn) layer->setState(Layer::On);
    if (layer->getPrintState() == Layer::ocUsageOff) layer->setState(Layer::Off);
  }
}

/// Splash, watching for characters that come out as boxes or not at all.
class PaperDevice : public SplashDevice<> {
 public:
  PaperDevice(PDFDoc& pdf, const RowRequest& request, MissingFonts& missing)
      : SplashDevice(request.gray ? splashModeMono8 : splashModeRGB8, 4, white()),
        pdf_(pdf),
        missing_(missing) {
    // Shapes stay smoothed: a hard fill takes every dot that it touches, which fattens a bar code.
    setFontAntialias(!request.crisp);
    setVectorAntialias(true);
    startDoc(&pdf);
  }

  void drawChar(GfxState* state, double x, double y, double dx, double dy, double origin_x,
                double origin_y, CharCode code, int bytes, const Unicode* text,
                int length) override {
    // The text behind a scan is invisible.
    constexpr int invisible = 3;
    if (state->getFont() && state->getRender() != invisible)
      check_font(*state->getFont(), {text, static_cast<std::size_t>(length)});
    SplashOutputDev::drawChar(state, x, y, dx, dy, origin_x, origin_y, code, bytes, text, length);
  }

 private:
  static SplashColorPtr white() {
    static SplashColor color{255, 255, 255};
    return color;
  }

  void check_font(GfxFont& font, std::span<const Unicode> text) {
    if (Ref stream{}; font.getType() == fontType3 || font.getEmbeddedFontID(&stream)) return;
    const auto [entry, is_new] = substitutes_.try_emplace(*font.getID());
    auto& [file, face] = entry->second;
    if (is_new) {
      if (const auto found = font.locateFont(pdf_.getXRef(), nullptr))
        entry->second = {found->path, found->fontNum};
    }
    const std::string name = font.getName().value_or("");
    // These two have encodings of their own, so Unicode says nothing of their substitutes.
    if (!file.empty() && (name.starts_with("Symbol") || name == "ZapfDingbats")) return;
    if (text.size() == 1) missing_.check(name, file, face, text[0]);
    if (text.empty() && font.isCIDFont()) missing_.add_unreadable(name);
  }

  PDFDoc& pdf_;
  MissingFonts& missing_;
  std::map<Ref, std::pair<std::string, int>> substitutes_;
};

class PdfRows : public Rows {
 public:
  PdfRows(std::unique_ptr<SplashBitmap> bitmap, const RowRequest& request)
      : bitmap_(std::move(bitmap)), layout_(full_size_layout(request.size, request.gray ? 1 : 3)) {
    layout_.size = {request.region.width, request.region.height};
    layout_.left = request.region.x;
    layout_.top = request.region.y;
    if (PixelSize{bitmap_->getWidth(), bitmap_->getHeight()} != layout_.size)
      throw damaged("PDF", "a page cannot be drawn");
  }

  [[nodiscard]] RowLayout layout() const override { return layout_; }

  void read(std::span<std::uint8_t> rows) override {
    for (; !rows.empty(); rows = rows.subspan(layout_.row_bytes())) {
      std::copy_n(bitmap_->getDataPtr() + y_++ * bitmap_->getRowSize(), layout_.row_bytes(),
                  rows.begin());
    }
  }

 private:
  std::unique_ptr<SplashBitmap> bitmap_;
  RowLayout layout_;
  std::ptrdiff_t y_ = 0;
};

class PdfDocument : public Document {
 public:
  PdfDocument(const InputFile& file, const std::string& password)
      : pdf_(unlock_pdf(file, {}, password)) {
    if (!pdf_->okToPrint()) {
      throw DocumentError(
          "The PDF file is encrypted and forbids printing. Send a copy that allows it.");
    }
    // Poppler reads a file 256 bytes at a time, which is a tenth of the time that a photo takes.
    // Longer documents stay on the disk, so that their memory does not grow with their length.
    if (pdf_->getNumPages() == 1 && file.size() <= most_bytes_in_memory) {
      contents_ = file.read_all();
      pdf_ = unlock_pdf(file, contents_, password);
    }
    pages_ = measure_pdf(*pdf_);
    switch_layers_for_paper(*pdf_);
  }

  [[nodiscard]] int page_count() const override { return static_cast<int>(pages_.size()); }
  [[nodiscard]] std::string note() const override { return missing_.note(); }

  std::unique_ptr<Picture> page(int index) override {
    return make_picture({.kind = PictureInfo::Kind::drawn_page, .inches = pages_.at(index)},
                        [this, index](const RowRequest& request, const std::stop_token&) {
                          return std::make_unique<PdfRows>(draw(index, request), request);
                        });
  }

 private:
  std::unique_ptr<SplashBitmap> draw(int index, const RowRequest& request) {
    // A page at true size is seldom a whole number of dots, but must keep the printer's resolution.
    const auto dpi = [&](int dots, double length) {
      const double whole = std::round(dots / length);
      return request.crisp && std::abs(whole * length - dots) <= 0.5 ? whole : dots / length;
    };
    // Poppler goes by each annotation's print flag, which many writers also set on links.
    const auto is_for_paper = [](Annot* annotation, void*) {
      return annotation->getType() != Annot::typeLink;
    };
    constexpr bool media_box = false;
    constexpr bool crop = false;
    constexpr bool printing = true;
    const PixelRect& region = request.region;
    PaperDevice device(*pdf_, request, missing_);
    pdf_->displayPageSlice(&device, index + 1, dpi(request.size.width, pages_[index].width),
                           dpi(request.size.height, pages_[index].height), 0, media_box, crop,
                           printing, region.x, region.y, region.width, region.height, nullptr,
                           nullptr, is_for_paper);
    if (complaints.lacks_encodings) missing_.add_missing_encodings();
    return std::unique_ptr<SplashBitmap>(device.takeBitmap());
  }

  Bytes contents_;
  std::unique_ptr<PDFDoc> pdf_;
  std::vector<Extent> pages_;
  MissingFonts missing_;
};

}  // namespace

std::unique_ptr<Document> open_pdf(const InputFile& file, const std::string& password) {
  check_pdf_is_whole(file);
  start_poppler();
  return std::make_unique<PdfDocument>(file, password);
}

}  // namespace ribbon::document
