#include "print/pages.h"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "core/error.h"
#include "document/document.h"
#include "document/text.h"
#include "imaging/compose.h"
#include "imaging/targets.h"
#include "print/formats.h"
#include "print/test_page.h"

namespace ribbon::print {
namespace {

/// Days of printing on a dot-matrix printer, and little enough to hold in memory.
constexpr std::uintmax_t largest_raw_job = 64 << 20;

RawPage read_raw(const std::filesystem::path& file) {
  const std::uintmax_t size = file_size(file);
  if (size > largest_raw_job) {
    throw DocumentError(
        fmt::format("A raw job can be {} MiB at most: send it in parts.", largest_raw_job >> 20));
  }
  RawPage page{Bytes(static_cast<std::size_t>(size))};
  if (!std::ifstream(file, std::ios::binary)
           .read(reinterpret_cast<char*>(page.bytes.data()), static_cast<std::streamsize>(size))) {
    throw DocumentError("Cannot read the raw job.");
  }
  return page;
}

}  // namespace

Pages::Pages(const Driver& driver, const Source& source, const Ticket& ticket, std::stop_token stop)
    : stop_(std::move(stop)) {
  const int total = open(driver, source, ticket);
  const auto& ranges = ticket.page_ranges;
  for (int page = 1; page <= total; ++page) {
    const auto holds = [&](PageRange range) { return range.first <= page && page <= range.last; };
    if (ranges.empty() || std::any_of(ranges.begin(), ranges.end(), holds))
      selected_.push_back(page - 1);
  }
  if (total == 0) throw DocumentError("The document has nothing to print.");
  if (selected_.empty()) {
    throw DocumentError(
        fmt::format("page-ranges selects nothing: the document ends at page {}.", total));
  }
}

int Pages::open(const Driver& driver, const Source& source, const Ticket& ticket) {
  if (source.format == raw_format) {
    make_ = [file = source.file](int) { return read_raw(file); };
    return 1;
  }
  if (source.format == text_format) {
    TypesetText text = driver.typeset(document::read_text(source.file), ticket);
    note_ = text.note;
    const int total = static_cast<int>(text.pages.size());
    make_ = [pages = std::move(text.pages)](int index) { return pages[index]; };
    return total;
  }
  const Canvas canvas = driver.canvas(ticket);
  if (source.format == alignment_page_format) {
    make_ = [=](int) { return imaging::alignment_target(canvas, ticket); };
    return 1;
  }
  if (source.format == test_page_format) {
    make_ = [=, this](int) { return test_page(canvas, ticket, stop_); };
    return 1;
  }
  const std::shared_ptr<document::Document> document = document::open(source.file, stop_);
  make_ = [=, this](int index) {
    return imaging::compose(*document->page(index), canvas, ticket, stop_);
  };
  return document->page_count();
}

Page Pages::make(int index) {
  const std::lock_guard lock(mutex_);
  return make_(selected_.at(index));
}

}  // namespace ribbon::print
