#include "ipp/subscriptions.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/refusal.h"

namespace ribbon::ipp {
namespace {

using Kind = queue::Event::Kind;

struct EventName {
  Kind kind;
  const char* keyword;
};

/// An event goes by the first of its names that was subscribed to.
constexpr EventName event_names[] = {
    {Kind::job_created, "job-created"},
    {Kind::job_created, "job-state-changed"},
    {Kind::job_completed, "job-completed"},
    {Kind::job_completed, "job-state-changed"},
    {Kind::job_state_changed, "job-state-changed"},
    {Kind::job_progress, "job-progress"},
    {Kind::printer_state_changed, "printer-stopped"},
    {Kind::printer_state_changed, "printer-state-changed"},
    {Kind::printer_media_changed, "printer-media-changed"},
    {Kind::printer_media_changed, "printer-config-changed"},
    {Kind::printer_config_changed, "printer-config-changed"},
    {Kind::queue_added, "printer-created"},
    {Kind::queue_removed, "printer-deleted"},
};

const char* subscribed_name(const Subscription& subscription, const queue::Event& event) {
  const bool stopped = event.queue->config.paused && !event.queue->printing;
  for (const EventName& name : event_names) {
    if (name.kind != event.kind ||
        (name.keyword == std::string_view("printer-stopped") && !stopped))
      continue;
    if (subscription.keywords.contains(name.keyword) || subscription.keywords.contains("all"))
      return name.keyword;
  }
  return nullptr;
}

void offer(Subscription& subscription, const queue::Event& event) {
  constexpr std::size_t most_notifications = 100;
  const bool for_all_queues = subscription.queue_uuid.empty();
  if (event.sequence <= subscription.seen) return;
  subscription.seen = event.sequence;
  if (subscription.complete ||
      (!for_all_queues && subscription.queue_uuid != event.queue->config.uuid) ||
      (subscription.job_id != 0 && event.job && event.job->id != subscription.job_id)) {
    return;
  }
  if (const char* keyword = subscribed_name(subscription, event)) {
    if (subscription.notifications.size() == most_notifications)
      subscription.notifications.pop_front();
    subscription.notifications.push_back({++subscription.last_number, keyword, event});
  }
  if ((event.kind == Kind::job_completed && subscription.job_id != 0) ||
      (event.kind == Kind::queue_removed && !for_all_queues)) {
    subscription.complete = true;
    subscription.ends = event.time + event_life;
  }
}

}  // namespace

std::vector<std::string> event_keywords() {
  std::set<std::string> keywords{"all", "none"};
  for (const EventName& name : event_names) keywords.insert(name.keyword);
  return {keywords.begin(), keywords.end()};
}

Subscriptions::Subscriptions(const queue::EventLog& events)
    : events_(events), follower_([this](const std::stop_token& stop) {
        for (std::uint64_t seen = 0; !stop.stop_requested();) {
          try {
            const std::vector<queue::Event> news = events_.after(seen, event_life, stop);
            if (!news.empty()) seen = news.back().sequence;
            const std::lock_guard lock(mutex_);
            catch_up();
          } catch (const std::bad_alloc&) {
            real_clock().sleep(std::chrono::seconds(1), stop);
          }
        }
      }) {}

/// A subscription that has ended is kept so that its last events can be fetched. The oldest of
/// those gives way to a new one, or a guest's eleventh print could not be followed.
bool Subscriptions::make_room(int most, const std::function<bool(const Subscription&)>& counts) {
  const auto counted = [&](const auto& entry) { return counts(entry.second); };
  if (std::ranges::count_if(by_id_, counted) < most) return true;
  const auto ended = std::ranges::find_if(
      by_id_, [&](const auto& entry) { return counted(entry) && entry.second.complete; });
  if (ended == by_id_.end()) return false;
  by_id_.erase(ended);
  return true;
}

std::optional<int> Subscriptions::add(Subscription subscription) {
  constexpr int most = 100;
  constexpr int most_for_guests = 50;
  constexpr int most_for_one_guest = 10;
  const auto of_guests = [](const Subscription& other) { return other.guest; };
  const auto of_this_guest = [&](const Subscription& other) {
    return other.guest && other.subscriber.is_same_device(subscription.subscriber);
  };
  const std::lock_guard lock(mutex_);
  catch_up();
  if (subscription.guest &&
      !(make_room(most_for_one_guest, of_this_guest) && make_room(most_for_guests, of_guests))) {
    return std::nullopt;
  }
  if (std::ssize(by_id_) >= most) return std::nullopt;
  subscription.id = ++highest_id_;
  if (subscription.job_id == 0) subscription.ends = real_clock().now() + subscription.lease;
  by_id_[highest_id_] = std::move(subscription);
  catch_up();
  return highest_id_;
}

Subscription Subscriptions::find(int id) {
  const std::lock_guard lock(mutex_);
  return at(id);
}

std::vector<Subscription> Subscriptions::all() {
  const std::lock_guard lock(mutex_);
  catch_up();
  std::vector<Subscription> list;
  list.reserve(by_id_.size());
  for (const auto& [id, subscription] : by_id_) list.push_back(subscription);
  return list;
}

void Subscriptions::renew(int id, std::chrono::seconds lease) {
  const std::lock_guard lock(mutex_);
  Subscription& subscription = at(id);
  if (subscription.job_id != 0 || subscription.complete) {
    throw Refusal(Refusal::Cause::not_possible,
                  fmt::format("Subscription {} has no lease to renew.", id));
  }
  subscription.lease = lease;
  subscription.ends = real_clock().now() + lease;
}

void Subscriptions::cancel(int id) {
  const std::lock_guard lock(mutex_);
  by_id_.erase(id);
}

Subscription& Subscriptions::at(int id) {
  catch_up();
  const auto found = by_id_.find(id);
  if (found == by_id_.end()) {
    throw Refusal(Refusal::Cause::not_found, fmt::format("There is no subscription {}.", id));
  }
  return found->second;
}

void Subscriptions::catch_up() {
  const TimePoint now = real_clock().now();
  std::erase_if(by_id_, [&](const auto& entry) { return entry.second.ends <= now; });
  for (auto& [id, subscription] : by_id_) {
    for (const queue::Event& event : events_.after(subscription.seen)) offer(subscription, event);
    auto& kept = subscription.notifications;
    while (!kept.empty() && kept.front().event.time + event_life <= now) kept.pop_front();
  }
}

}  // namespace ribbon::ipp
