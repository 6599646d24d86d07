#include "web/guest/drafts.h"

#include <algorithm>

#include "web/web_error.h"

namespace ribbon::web {
namespace {

constexpr std::chrono::minutes draft_life{15};
constexpr std::size_t most_drafts = 128;

}  // namespace

Drafts::Drafts(std::uint64_t largest_document)
    : room_for_one_address_(3 * largest_document),
      expirer_([this](const std::stop_token& stop) { expire(stop); }) {}

void Drafts::add(Draft draft) {
  const std::lock_guard lock(mutex_);
  if (std::any_of(entries_.begin(), entries_.end(),
                  [&](const Entry& entry) { return entry.draft.id == draft.id; }))
    return;
  const std::string address = draft.address;
  entries_.push_back({std::move(draft), real_clock().now() + draft_life});
  while (count_from(address) > most_drafts_from_one_address ||
         size_from(address) > room_for_one_address_)
    drop_oldest_from(address);
  if (entries_.size() > most_drafts) {
    const auto has_fewer = [this](const Entry& one, const Entry& other) {
      return count_from(one.draft.address) < count_from(other.draft.address);
    };
    entries_.erase(std::max_element(entries_.begin(), entries_.end(), has_fewer));
  }
  added_.notify_all();
}

std::vector<Draft> Drafts::find(const std::vector<std::string>& ids) {
  const std::lock_guard lock(mutex_);
  return renew(ids);
}

std::vector<Draft> Drafts::take(const std::vector<std::string>& ids) {
  const std::lock_guard lock(mutex_);
  std::vector<Draft> drafts = renew(ids);
  entries_.remove_if([&](const Entry& entry) {
    return std::find(ids.begin(), ids.end(), entry.draft.id) != ids.end();
  });
  return drafts;
}

void Drafts::discard(const std::string& id) {
  const std::lock_guard lock(mutex_);
  entries_.remove_if([&](const Entry& entry) { return entry.draft.id == id; });
}

std::vector<Draft> Drafts::renew(const std::vector<std::string>& ids) {
  std::vector<Draft> drafts;
  for (const std::string& id : ids) {
    const auto entry = std::find_if(entries_.begin(), entries_.end(),
                                    [&](const Entry& each) { return each.draft.id == id; });
    if (entry == entries_.end()) {
      throw WebError(404, "That file has been printed or has expired: choose it again.",
                     "upload-gone");
    }
    entry->expires = real_clock().now() + draft_life;
    entries_.splice(entries_.end(), entries_, entry);
    drafts.push_back(entry->draft);
  }
  return drafts;
}

int Drafts::count_from(const std::string& address) const {
  return static_cast<int>(std::count_if(entries_.begin(), entries_.end(), [&](const Entry& entry) {
    return entry.draft.address == address;
  }));
}

std::uint64_t Drafts::size_from(const std::string& address) const {
  std::uint64_t size = 0;
  for (const Entry& entry : entries_) size += entry.draft.address == address ? entry.draft.size : 0;
  return size;
}

void Drafts::drop_oldest_from(const std::string& address) {
  entries_.erase(std::find_if(entries_.begin(), entries_.end(),
                              [&](const Entry& entry) { return entry.draft.address == address; }));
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
