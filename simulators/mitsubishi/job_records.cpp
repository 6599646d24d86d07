#include "simulators/mitsubishi/job_records.h"

namespace ribbon::simulators::d70_family {

int JobRecords::state_of(int id) const {
  for (const Record& record : records_) {
    if (record.id == id) return record.state;
  }
  return job_state::none;
}

void JobRecords::record(int id, int state) {
  if (state == job_state::receiving) {
    std::erase_if(records_, [id](const Record& old) { return old.id == id; });
  }
  for (Record& record : records_) {
    if (record.id == id) {
      record.state = state;
      return;
    }
  }
  constexpr std::size_t records_kept = 170;
  records_.push_back({id, state});
  if (records_.size() > records_kept) records_.pop_front();
}

}  // namespace ribbon::simulators::d70_family
