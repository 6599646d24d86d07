#include "queue/pool_limits.h"

#include <algorithm>

namespace ribbon::queue {
namespace {

using Cores = std::vector<std::shared_ptr<QueueCore>>;

Cores linked_queues(const QueueCore& queue) {
  Cores cores;
  for (const auto& link : queue.with_lock([&] { return queue.linked; })) {
    const auto other = link.lock();
    if (other && other->with_lock([&] { return !other->state.closed; })) cores.push_back(other);
  }
  return cores;
}

/// The pools that the queue is a member of, or the queue itself if it is a pool.
std::vector<std::shared_ptr<const QueueCore>> pools_over(const QueueCore& queue) {
  if (!queue.view) return {queue.shared_from_this()};
  const Cores pools = linked_queues(queue);
  return {pools.begin(), pools.end()};
}

Settings settings_of(const QueueCore& queue) {
  return queue.with_lock([&] { return queue.state.settings(); });
}

/// The values of `own`, with each of the pool's limits that is stricter.
Options with_stricter_limits(const Settings& own, const Settings& pool) {
  Options values = own.values();
  if (pool.get("guest-approval") == "true") values["guest-approval"] = "true";
  for (const char* const name : {"guest-sheets", "guest-copies"}) {
    const int limit = pool.number(name);
    if (limit > 0 && (own.number(name) == 0 || limit < own.number(name)))
      values[name] = pool.get(name);
  }
  return values;
}

}  // namespace

void link_pool(const std::shared_ptr<QueueCore>& pool, const Cores& members) {
  const Cores before = linked_queues(*pool);
  // The new links come first, so that a member that stays is never without the pool's limits.
  for (const auto& member : members) {
    if (std::ranges::count(before, member) == 0)
      member->with_lock([&] { member->linked.emplace_back(pool); });
  }
  pool->with_lock([&] { pool->linked.assign(members.begin(), members.end()); });
  for (const auto& old : before) {
    if (std::ranges::count(members, old) > 0) continue;
    old->with_lock([&] {
      std::erase_if(old->linked, [&](const auto& link) {
        return !link.owner_before(pool) && !pool.owner_before(link);
      });
    });
  }
}

Settings settings_for_guests(const QueueCore& queue) {
  const Settings own = settings_of(queue);
  const auto with = [&](const Options& values) {
    return Settings(own.driver(), values, own.state_directory());
  };
  Options values = own.values();
  for (const auto& pool : pools_over(queue)) {
    values = with_stricter_limits(with(values), settings_of(*pool));
    // A pool's trip counter has only its own sheets, so guests must print through the pool.
    if (queue.view && settings_of(*pool).number("event-sheets") > 0)
      values["guest-printing"] = "false";
  }
  return with(values);
}

std::string pool_for_guests(const QueueCore& queue) {
  if (!queue.view) return {};
  for (const auto& pool : linked_queues(queue)) {
    const Settings settings = settings_of(*pool);
    const Config config = pool->with_lock([&] { return pool->state.config; });
    const Settings unlimited(settings.driver(), {}, settings.state_directory());
    const bool limits =
        !with_stricter_limits(unlimited, settings).empty() || settings.number("event-sheets") > 0;
    if (limits && config.accepting && settings.get("guest-printing") == "true") return config.name;
  }
  return {};
}

GuestTerms terms_for(const QueueCore& queue, const JobRequest& request) {
  if (!request.guest) return {};
  const Settings settings = settings_for_guests(queue);
  GuestTerms terms{.approval = settings.get("guest-approval") == "true"};
  if (const int own = settings_of(queue).number("guest-sheets"); own > 0 && queue.view)
    terms.allowances.push_back({own});
  for (const auto& pool : pools_over(queue)) {
    Allowance shared{settings_of(*pool).number("guest-sheets")};
    if (shared.limit == 0) continue;
    const auto count_in = [&](const QueueCore& other) {
      if (&other == &queue) return;
      for (const Spending each :
           other.with_lock([&] { return other.admission.spending_of(request.sender); })) {
        shared.spent_elsewhere.push_back(each);
      }
    };
    count_in(*pool);
    for (const auto& member : linked_queues(*pool)) count_in(*member);
    terms.allowances.push_back(std::move(shared));
  }
  return terms;
}

std::unique_lock<std::mutex> lock_pool_allowances(const QueueCore& queue, bool guest) {
  const auto limits_sheets = [](const auto& pool) {
    return settings_of(*pool).number("guest-sheets") > 0;
  };
  if (!guest || std::ranges::none_of(pools_over(queue), limits_sheets)) return {};
  return std::unique_lock(queue.context.pool_allowances_mutex);
}

}  // namespace ribbon::queue
