#include "print/pages.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "document/document.h"
#include "document/input_file.h"
#include "document/text.h"
#include "imaging/compose.h"
#include "imaging/targets.h"
#include "print/formats.h"
#include "print/test_page.h"
#include "print/ticket.h"

namespace ribbon::print {
namespace {

/// Days of printing on a dot-matrix printer, and little enough to hold in memory.
constexpr std::uintmax_t largest_raw_job = 64 << 20;

RawPage read_raw(const std::filesystem::path& path) {
  const document::InputFile file(path);
  if (file.size() > largest_raw_job) {
    throw DocumentError(
        fmt::format("A raw job can be {} MiB at most: send it in parts.", largest_raw_job >> 20));
  }
  RawPage page{file.read(0, static_cast<std::size_t>(file.size()))};
  if (page.bytes.size() != file.size()) throw DocumentError("Cannot read the raw job.");
  return page;
}

}  // namespace

Pages::Pages(const Driver& driver, const std::vector<Source>& sources, const Ticket& ticket,
             std::stop_token stop)
    : stop_(std::move(stop)) {
  for (const Source& source : sources) open(driver, source, ticket);
  const int total = static_cast<int>(all_.size());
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

void Pages::open(const Driver& driver, const Source& source, Ticket ticket) {
  ticket.crop = with_options(ticket.crop, source.options);
  const Canvas canvas = driver.canvas(ticket);
  if (source.format == raw_format) {
    all_.emplace_back([file = source.file] { return read_raw(file); });
  } else if (source.format == text_format) {
    TypesetText text = driver.typeset(document::read_text(source.file), ticket);
    note_ = text.note;
    for (TextPage& page : text.pages) all_.emplace_back([form = std::move(page)] { return form; });
  } else if (source.format == alignment_page_format) {
    all_.emplace_back([=] { return imaging::alignment_target(canvas, ticket); });
  } else if (source.format == test_page_format) {
    all_.emplace_back([=, this] { return test_page(canvas, ticket, stop_); });
  } else {
    const std::shared_ptr<document::Document> document = document::open(source.file, stop_);
    for (int index = 0; index < document->page_count(); ++index) {
      all_.emplace_back(
          [=, this] { return imaging::compose(*document->page(index), canvas, ticket, stop_); });
    }
  }
}

Page Pages::make(int index) {
  const std::lock_guard lock(mutex_);
  return all_[selected_.at(index)]();
}

int count_sheets(const Driver& driver, const std::vector<Source>& sources, const Ticket& ticket,
                 const std::stop_token& stop) {
  return Pages(driver, sources, ticket, stop).count();
}

}  // namespace ribbon::print
