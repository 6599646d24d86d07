#pragma once

#include <functional>
#include <map>
#include <set>
#include <thread>

#include "queue/events.h"

namespace ribbon::ipp {

inline constexpr std::chrono::seconds usual_lease = std::chrono::hours(1);
inline constexpr std::chrono::seconds longest_lease = std::chrono::hours(24);
inline constexpr std::chrono::seconds event_life = std::chrono::minutes(5);

/// The values of notify-events.
std::vector<std::string> event_keywords();

struct Notification {
  int number = 0;  ///< From 1, within its subscription.
  std::string keyword;
  queue::Event event;
};

struct Subscription {
  std::string queue_uuid;  ///< Empty for all queues.
  int job_id = 0;          ///< 0 for all jobs.
  queue::Sender subscriber;
  bool guest = false;
  std::set<std::string> keywords;
  std::string user_data;
  std::chrono::seconds lease = usual_lease;  ///< A job's subscription has none.
  /// The number of the last event that has been looked at for it.
  std::uint64_t seen = 0;

  int id = 0;
  TimePoint ends = TimePoint::max();
  bool complete = false;  ///< Its job or its queue has gone, so nothing more will come.
  int last_number = 0;
  std::deque<Notification> notifications;
};

/// The subscriptions, each collecting its events. They are not stored. Any thread may use it.
class Subscriptions {
 public:
  explicit Subscriptions(const queue::EventLog& events);

  /// Returns its ID, or nothing if there are too many.
  std::optional<int> add(Subscription subscription);
  /// As of now. Throws Refusal if there is none, as renew() does.
  Subscription find(int id);
  std::vector<Subscription> all();
  void renew(int id, std::chrono::seconds lease);
  void cancel(int id);

 private:
  /// Hands out the new events, and drops what has expired.
  void catch_up();
  Subscription& at(int id);
  /// Whether there is room for one more among those that the function `counts`.
  bool make_room(int most, const std::function<bool(const Subscription&)>& counts);

  const queue::EventLog& events_;
  std::mutex mutex_;
  std::map<int, Subscription> by_id_;
  int highest_id_ = 0;
  /// The log is short, and a subscriber may not ask again for minutes.
  std::jthread follower_;
};

}  // namespace ribbon::ipp
