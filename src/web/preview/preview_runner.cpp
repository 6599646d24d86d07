#include "web/preview/preview_runner.h"

#include <sys/resource.h>

#include <algorithm>
#include <future>

#include "core/clock.h"
#include "core/refusal.h"

namespace ribbon::web {

class PreviewRunner::Turn {
 public:
  explicit Turn(PreviewRunner& runner) : runner_(runner) {}
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
  ~Turn() {
    const std::lock_guard lock(runner_.running_mutex_);
    if (is_running_) runner_.running_.erase(place_);
    runner_.one_ended_.notify_all();
  }

  bool take_within(Duration patience, const renderer::Priority& priority) {
    constexpr std::size_t most_at_once = 4;
    auto& running = runner_.running_;
    const auto lets_pass = [&](const renderer::Priority& other) {
      return other.is_slow() && other.sender() != priority.sender();
    };
    std::unique_lock lock(runner_.running_mutex_);
    if (runner_.one_ended_.wait_for(lock, patience, [&] {
          return running.size() < most_at_once &&
                 std::all_of(running.begin(), running.end(), lets_pass);
        })) {
      place_ = running.insert(running.end(), priority);
      is_running_ = true;
    }
    return is_running_;
  }

 private:
  PreviewRunner& runner_;
  std::list<renderer::Priority>::iterator place_;
  bool is_running_ = false;
};

void PreviewRunner::run(const std::function<void(const std::stop_token&)>& work,
                        const std::function<bool()>& abandoned,
                        const renderer::Priority& priority) {
  constexpr std::chrono::seconds patience{30};
  constexpr std::chrono::milliseconds glance{100};
  TimePoint deadline = real_clock().now() + patience;
  const auto give_up = [&] { return real_clock().now() > deadline || abandoned(); };
  const auto too_slow = [] {
    return Refusal(Refusal::Cause::too_many,
                   "The preview is taking too long. You can print without it.");
  };

  Turn turn(*this);
  while (!turn.take_within(glance, priority)) {
    if (give_up()) throw too_slow();
  }
  deadline = real_clock().now() + patience;
  std::stop_source stop;
  // On Linux a priority belongs to one thread and to what it starts, and cannot be raised again.
  std::future<void> done = std::async(std::launch::async, [&] {
    constexpr int background = 10;
    setpriority(PRIO_PROCESS, 0, background);
    work(stop.get_token());
  });
  while (done.wait_for(glance) == std::future_status::timeout) {
    if (!give_up()) continue;
    stop.request_stop();
    done.wait();
    throw too_slow();
  }
  done.get();
}

std::string PreviewRunner::thumbnail(const std::shared_ptr<const storage::SpoolFile>& document,
                                     int page, const std::function<std::string()>& make) {
  constexpr std::size_t most_thumbnails = 100;
  std::unique_lock lock(thumbnails_mutex_);
  std::erase_if(thumbnails_, [](const Thumbnail& each) { return each.document.expired(); });
  for (const Thumbnail& each : thumbnails_) {
    if (each.document.lock() == document && each.page == page) return each.jpeg;
  }
  lock.unlock();
  std::string jpeg = make();
  lock.lock();
  if (thumbnails_.size() == most_thumbnails) thumbnails_.pop_front();
  thumbnails_.push_back({document, page, jpeg});
  return jpeg;
}

}  // namespace ribbon::web
