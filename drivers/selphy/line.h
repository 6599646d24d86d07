#pragma once

#include "core/driver.h"
#include "drivers/selphy/reading.h"

namespace ribbon::selphy {

/// Reads and writes with deadlines, which shrink when no job is printing or the job is stopping.
class Line {
 public:
  /// `feed` is null between jobs.
  Line(const Link& link, Family family, SheetFeed* feed)
      : link_(link), family_(family), feed_(feed) {}

  [[nodiscard]] TimePoint now() const { return link_.clock.now(); }

  /// The next status. The first after a pause may be an old one.
  [[nodiscard]] Reading read() const;
  /// Returns false, with part unsent, if the printer stops taking data and either shows an error or
  /// is no longer worth waiting for because the job is stopping.
  [[nodiscard]] bool write(ByteView bytes) const;
  /// Passes the status to the job, now and during later writes.
  void report(Status status);

 private:
  [[nodiscard]] bool stopping() const { return feed_ != nullptr && feed_->stop_requested(); }
  [[nodiscard]] bool hurried() const { return feed_ == nullptr || stopping(); }
  [[nodiscard]] Frame read_frame() const;

  const Link& link_;
  Family family_;
  SheetFeed* feed_;
  std::optional<Status> status_;
};

}  // namespace ribbon::selphy
