#include "print/sheets.h"

#include <fmt/format.h>

#include <algorithm>

namespace ribbon::print {

Sheets::Sheets(const Driver& driver, const std::vector<Source>& sources, Ticket ticket,
               const std::stop_token& stop, Guard guard, const renderer::Priority& priority)
    : ticket_(std::move(ticket)),
      guard_(std::move(guard)),
      pages_(driver, sources, ticket_, stop, priority),
      note_(pages_.note()) {
  ticket_.drawn_here = std::all_of(sources.begin(), sources.end(), [](const Source& source) {
    return source.format == "application/pdf";
  });
  constexpr int most_sheets = 1'000'000;
  if (pages_.count() > most_sheets / ticket_.copies) {
    throw DocumentError(fmt::format("A job can have {} sheets at most: split it.", most_sheets));
  }
}

std::string Sheets::note() const {
  const std::lock_guard lock(mutex_);
  return note_;
}

std::vector<PlacedPicture> Sheets::pictures(int sheet) const {
  const std::lock_guard lock(mutex_);
  const auto found = pictures_.find(page_for(sheet));
  return found != pictures_.end() ? found->second : std::vector<PlacedPicture>();
}

std::shared_ptr<const Page> Sheets::page(int sheet) {
  return finish(sheet, std::launch::deferred, [] { return false; });
}

std::shared_ptr<const Page> Sheets::page(int sheet, const std::function<bool()>& give_up) {
  return finish(sheet, in_background, give_up);
}

std::shared_ptr<const Page> Sheets::page_if_made(int sheet) {
  if (sheet >= total()) return nullptr;
  const FuturePage page = begin(sheet, in_background);
  try {
    return has_come(page) ? page.get() : nullptr;
  } catch (const std::exception&) {
    return nullptr;  // It is thrown again when the sheet's turn comes.
  }
}

void Sheets::keep_from(int sheet) {
  const std::lock_guard lock(mutex_);
  std::erase_if(made_, [&](const auto& entry) {
    // Two panels of two.
    for (int kept = sheet; kept < std::min(sheet + 4, total()); ++kept) {
      if (page_for(kept) == entry.first) return false;
    }
    return has_come(entry.second);
  });
  std::erase_if(pictures_, [&](const auto& entry) { return !made_.contains(entry.first); });
}

int Sheets::page_for(int sheet) const {
  return (ticket_.collate ? sheet : sheet / ticket_.copies) % pages_.count();
}

Sheets::FuturePage Sheets::begin(int sheet, std::launch how) {
  const int index = page_for(sheet);
  const std::lock_guard lock(mutex_);
  if (const auto found = made_.find(index); found != made_.end()) return found->second;
  return made_[index] = std::async(how, [this, index] { return make(index); });
}

std::shared_ptr<const Page> Sheets::finish(int sheet, std::launch how,
                                           const std::function<bool()>& give_up) {
  const FuturePage page = begin(sheet, how);
  try {
    return await(page, give_up);
  } catch (const std::exception&) {
    const std::lock_guard lock(mutex_);
    const auto failed = made_.find(page_for(sheet));
    if (has_come(page) && failed != made_.end() && has_come(failed->second)) made_.erase(failed);
    throw;
  }
}

std::shared_ptr<const Page> Sheets::make(int index) {
  const std::lock_guard alone(making_);
  const std::shared_ptr<void> held = guard_ ? guard_() : nullptr;
  std::vector<PlacedPicture> laid;
  auto page = std::make_shared<const Page>(pages_.make(index, &laid));
  const std::lock_guard lock(mutex_);
  pictures_[index] = std::move(laid);
  note_ = pages_.note();
  return page;
}

}  // namespace ribbon::print
