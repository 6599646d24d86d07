#include "renderer/budget.h"

#include <algorithm>
#include <set>
#include <vector>

#include "core/error.h"

namespace ribbon::renderer {
namespace {

constexpr int lowest_level = 4;
constexpr std::chrono::minutes demotion_time{10};

}  // namespace

void Budget::schedule() {
  turns_.sort([](const Turn* a, const Turn* b) { return a->arrival_ < b->arrival_; });
  std::set<Origin> seen;
  for (Turn* turn : turns_) turn->follows_its_like_ = !seen.insert(turn->origin_).second;
  turns_.sort([](const Turn* a, const Turn* b) { return a->rank() < b->rank(); });
  for (Turn* turn : turns_) {
    if (turn->state_ != Turn::State::waiting) continue;
    if (turn->wanted_ > turn->held_ + free_) return make_room_for(*turn);
    free_ -= turn->wanted_ - turn->held_;
    turn->held_ = turn->wanted_;
    turn->state_ = Turn::State::running;
    changed_.notify_all();
  }
}

void Budget::make_room_for(const Turn& turn) {
  using enum Turn::State;
  // Those that could lose only time come before those that would lose their work.
  std::vector<Turn*> in_the_way;
  std::vector<Turn*> paused;
  for (auto other = turns_.rbegin(); *other != &turn; ++other) {
    if ((*other)->state_ == waiting) {
      if ((*other)->held_ > 0) paused.push_back(*other);
    } else if ((*other)->state_ != running || (*other)->rank() > turn.rank()) {
      in_the_way.push_back(*other);
    }
  }
  in_the_way.insert(in_the_way.end(), paused.begin(), paused.end());

  std::uint64_t room = turn.held_ + free_;
  const auto last = std::find_if(in_the_way.begin(), in_the_way.end(), [&](const Turn* other) {
    return (room += other->held_) >= turn.wanted_;
  });
  if (last == in_the_way.end()) return;  // It must wait for its equals in any case.
  for (auto other = in_the_way.begin(); other <= last; ++other) {
    if ((*other)->state_ == running) (*other)->state_ = giving_way;
    if ((*other)->state_ == waiting) (*other)->state_ = evicted;
  }
  changed_.notify_all();
}

Budget::Turn::Turn(Budget& budget, Priority priority, std::string_view format)
    : budget_(budget),
      priority_(std::move(priority)),
      origin_(priority_.sender(), format, priority_.urgency()) {
  const std::lock_guard lock(budget_.mutex_);
  const TimePoint now = budget_.clock_.now();
  std::erase_if(budget_.demoted_, [&](const auto& entry) { return entry.second <= now; });
  demoted_ = budget_.demoted_.contains(origin_);
  priority_.set_slow(demoted_);
  arrival_ = ++budget_.arrivals_;
  budget_.turns_.push_back(this);
}

Budget::Turn::~Turn() {
  const std::lock_guard lock(budget_.mutex_);
  if (used_ >= budget_.quick_time_ && !excused_ && !priority_.sender().empty())
    budget_.demoted_[origin_] = budget_.clock_.now() + demotion_time;
  priority_.set_slow(false);
  budget_.turns_.remove(this);
  budget_.free_ += held_;
  budget_.schedule();
}

void Budget::Turn::acquire(std::uint64_t bytes, const std::stop_token& stop) {
  std::unique_lock lock(budget_.mutex_);
  wanted_ = bytes;
  wait_holding(0, stop, lock);
}

bool Budget::Turn::charge(Duration processor_time, Duration elapsed) {
  const std::lock_guard lock(budget_.mutex_);
  const int before = level();
  used_ += processor_time;
  elapsed_ += elapsed;
  if (used_ >= budget_.quick_time_) priority_.set_slow(true);
  if (level() != before) budget_.schedule();
  return state_ == State::giving_way;
}

bool Budget::Turn::pause(std::uint64_t filled, const std::stop_token& stop) {
  std::unique_lock lock(budget_.mutex_);
  if (wait_holding(std::min(filled, held_), stop, lock)) return true;
  was_evicted_ = true;
  return false;
}

bool Budget::Turn::wait_holding(std::uint64_t bytes, const std::stop_token& stop,
                                std::unique_lock<std::mutex>& lock) {
  budget_.free_ += held_ - bytes;
  held_ = bytes;
  state_ = State::waiting;
  budget_.schedule();
  if (!budget_.changed_.wait(lock, stop, [this] { return state_ != State::waiting; }))
    throw Interrupted();
  return state_ != State::evicted;
}

int Budget::Turn::level() const {
  // On a busy machine a page gives up the renderer sooner. That does not make it slow, since the
  // order of jobs must not depend on the load.
  const Duration taken = std::max(used_, elapsed_ / 2);
  int level = 0;
  for (Duration end = budget_.quick_time_; taken >= end && level < lowest_level; end *= 4) ++level;
  return level;
}

int Budget::Turn::rank() const {
  // A print that has had to start again gives way only to quick prints, for a good while. Otherwise
  // previews could keep a large photo from ever being finished.
  const bool printing = priority_.urgency() == Urgency::print;
  if (was_evicted_ && printing && !demoted_ && level() < lowest_level - 1) return 1;
  // The queues ask for few prints at a time, but a client can ask for a count on each connection.
  const bool behind = demoted_ || (follows_its_like_ && !printing);
  constexpr int ranks_in_a_level = 4;
  return (level() + (behind ? lowest_level + 1 : 0)) * ranks_in_a_level +
         (printing ? 0 : 1 + static_cast<int>(priority_.urgency()));
}

}  // namespace ribbon::renderer
