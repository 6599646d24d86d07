#pragma once

#include <deque>

namespace ribbon::simulators::d70_family {

/// The three bytes of a job's state.
namespace job_state {
inline constexpr int none = 0x000000;
inline constexpr int receiving = 0x100000;
inline constexpr int queued = 0x200000;
inline constexpr int printing = 0x500000;  ///< With the step in the next half byte.
inline constexpr int ended = 0x800000;     ///< With any error code in the second byte.
inline constexpr int bad_header = 0x808000;
inline constexpr int no_memory = 0x808010;
inline constexpr int wrong_media = 0x809000;
inline constexpr int after_failure = 0x809010;
inline constexpr int timed_out = 0x80A000;
inline constexpr int cancelled = 0x80A010;
inline constexpr int disconnected = 0x80A020;
}  // namespace job_state

/// The states of the printer's latest jobs.
class JobRecords {
 public:
  [[nodiscard]] int latest() const { return records_.empty() ? 0 : records_.back().id; }
  [[nodiscard]] int state_of(int id) const;
  void record(int id, int state);
  void clear() { records_.clear(); }

 private:
  struct Record {
    int id;
    int state;
  };

  std::deque<Record> records_;
};

}  // namespace ribbon::simulators::d70_family
