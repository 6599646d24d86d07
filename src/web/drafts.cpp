#include "web/drafts.h"

#include <algorithm>

#include "queue/refusal.h"

namespace ribbon::web {
namespace {

constexpr std::chrono::minutes draft_life{15};
constexpr std::size_t most_drafts = 64;
constexpr int most_drafts_from_one_address = 3;

}  // namespace

Drafts::Drafts() : expirer_([this](const std::stop_token& stop) { expire(stop); }) {}

void Drafts::add(Draft draft) {
  const std::lock_guard lock(mutex_);
  const auto from_there = [&](const Entry& entry) { return entry.draft.address == draft.address; };
  if (std::count_if(entries_.begin(), entries_.end(), from_there) == most_drafts_from_one_address)
    entries_.erase(std::find_if(entries_.begin(), entries_.end(), from_there));
  if (entries_.size() == most_drafts) entries_.pop_front();
  entries_.push_back({std::move(draft), real_clock().now() + draft_life});
  added_.notify_all();
}

Draft Drafts::find(const std::string& id) {
  const std::lock_guard lock(mutex_);
  entries_.splice(entries_.end(), entries_, locate(id));
  entries_.back().expires = real_clock().now() + draft_life;
  return entries_.back().draft;
}

Draft Drafts::remove(const std::string& id) {
  const std::lock_guard lock(mutex_);
  const auto entry = locate(id);
  Draft draft = std::move(entry->draft);
  entries_.erase(entry);
  return draft;
}

std::list<Drafts::Entry>::iterator Drafts::locate(const std::string& id) {
  const auto entry = std::find_if(entries_.begin(), entries_.end(),
                                  [&](const Entry& each) { return each.draft.id == id; });
  if (entry == entries_.end()) {
    throw queue::Refusal(queue::Refusal::Cause::not_found,
                         "That file has been printed or has expired: choose it again.");
  }
  return entry;
}

void Drafts::expire(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (!stop.stop_requested() && added_.wait(lock, stop, [this] { return !entries_.empty(); })) {
    const TimePoint next = entries_.front().expires;
    added_.wait_until(lock, stop, next, [] { return false; });
    entries_.remove_if([](const Entry& entry) { return entry.expires <= real_clock().now(); });
  }
}

}  // namespace ribbon::web
