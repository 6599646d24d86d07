#pragma once

#include <functional>

#include "print/pages.h"
#include "queue/settings.h"

namespace ribbon::queue {

/// A guest's job, to be counted for a limit or for the owner who is to approve it.
struct GuestDocuments {
  Options options;
  std::vector<print::Source> sources;
  bool complete = true;  ///< No more documents will follow.
  std::string sender;
  /// Whether nobody wants the result any more. It may be empty.
  std::function<bool()> abandoned;
  /// Of the first sources, which were counted when they came. The count adds those of the others.
  std::vector<int> pages;
};

/// 0 if the sheets need not be known, or cannot be known before all the documents are there. It
/// gives way to printing, and so can take long: no lock may be held. Throws Refusal if it takes too
/// long or is abandoned, and otherwise as print::Pages does.
int count_guest_sheets(GuestDocuments& job, const Settings& settings, Clock& clock);

}  // namespace ribbon::queue
