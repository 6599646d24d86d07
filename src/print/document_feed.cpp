#include "print/document_feed.h"

#include <fmt/core.h>

#include "core/error.h"

namespace ribbon::print {

DocumentFeed::DocumentFeed(const Driver& driver, const Source& source, Ticket ticket,
                           Progress progress)
    : ticket_(std::move(ticket)),
      progress_(std::move(progress)),
      pages_(driver, source, ticket_, progress_.stop) {
  ticket_.drawn_here = source.format == "application/pdf";
  constexpr int most_sheets = 1'000'000;
  if (pages_.count() > most_sheets / ticket_.copies) {
    throw DocumentError(fmt::format("A job can have {} sheets at most: split it.", most_sheets));
  }
  if (remaining() > 0) begin_page(0, std::launch::deferred).get();
}

std::shared_ptr<const Page> DocumentFeed::peek(int ahead) {
  auto page = begin_page(ahead, std::launch::deferred).get();
  if (progress_.work_ahead && ahead + 1 < remaining()) begin_page(ahead + 1, std::launch::async);
  return page;
}

void DocumentFeed::printed(int count) {
  progress_.sheets_done += count;
  on_printed_(progress_.sheets_done);
  std::erase_if(made_, [this](const auto& entry) {
    return !(remaining() > 0 && entry.first == page_for(0)) &&
           !(remaining() > 1 && entry.first == page_for(1));
  });
}

int DocumentFeed::page_for(int ahead) const {
  const int sheet = progress_.sheets_done + ahead;
  return ticket_.collate ? sheet % pages_.count() : sheet / ticket_.copies;
}

const DocumentFeed::FuturePage& DocumentFeed::begin_page(int ahead, std::launch how) {
  const int index = page_for(ahead);
  FuturePage& page = made_[index];
  if (!page.valid()) {
    page =
        std::async(how, [this, index] { return std::make_shared<const Page>(pages_.make(index)); });
  }
  return page;
}

}  // namespace ribbon::print
