#include "print/document_feed.h"

namespace ribbon::print {

DocumentFeed::DocumentFeed(const Driver& driver, const std::vector<Source>& sources, Ticket ticket,
                           const std::stop_token& stop)
    : stop_(stop), sheets_(driver, sources, std::move(ticket), stop) {
  sheets_.page(0);
}

}  // namespace ribbon::print
