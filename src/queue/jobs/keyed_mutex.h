#pragma once

#include <condition_variable>
#include <mutex>
#include <set>

namespace ribbon::queue {

/// One mutex for each number.
class KeyedMutex {
 public:
  class Lock {
   public:
    Lock(KeyedMutex& owner, int key) : owner_(owner), key_(key) {
      std::unique_lock lock(owner_.mutex_);
      owner_.unlocked_.wait(lock, [this] { return owner_.locked_.insert(key_).second; });
    }
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;
    ~Lock() {
      const std::lock_guard lock(owner_.mutex_);
      owner_.locked_.erase(key_);
      owner_.unlocked_.notify_all();
    }

   private:
    KeyedMutex& owner_;
    const int key_;
  };

 private:
  std::mutex mutex_;
  std::condition_variable unlocked_;
  std::set<int> locked_;
};

}  // namespace ribbon::queue
