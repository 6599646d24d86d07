#include "queue/workers/preparation.h"

#include "print/ticket.h"
#include "queue/intake/documents.h"

namespace ribbon::queue {

Preparation::Preparation(Work work, const MarkPreparing& mark_preparing,
                         const std::filesystem::path& state_directory)
    : work_(std::move(work)), priority_(renderer::Urgency::print, work_.sender) {
  const auto mark = [mark_preparing, id = work_.first.job] { return mark_preparing(id); };
  sheets_ = std::async(print::in_background, [this, mark, state_directory] {
    Ticket ticket = print::make_ticket(*work_.driver, work_.options, state_directory);
    const std::shared_ptr<void> marked = mark();
    auto sheets =
        std::make_unique<print::Sheets>(*work_.driver, sources_of(work_.documents),
                                        std::move(ticket), stop_.get_token(), mark, priority_);
    // So that a bad document fails before any paper moves.
    if (work_.first.sheet < sheets->total()) sheets->page(work_.first.sheet);
    return sheets;
  });
}

bool Preparation::serves(const Work& work) const {
  return !failed_ && work.first.job == work_.first.job && work.driver == work_.driver &&
         work.options == work_.options;
}

print::Sheets& Preparation::sheets(const std::function<bool()>& give_up) {
  try {
    return *print::await(std::shared_future(sheets_), give_up);
  } catch (const Interrupted&) {
    throw;
  } catch (const std::exception&) {
    failed_ = true;
    throw;
  }
}

print::Sheets* Preparation::sheets_within(Duration patience) {
  try {
    return sheets_.wait_for(patience) == std::future_status::ready ? sheets_.get().get() : nullptr;
  } catch (const std::exception&) {
    return nullptr;  // It is thrown again when the job's turn comes.
  }
}

bool Preparation::is_under_way() const {
  return sheets_.wait_for(Duration::zero()) == std::future_status::timeout;
}

std::shared_ptr<Preparation> Preparations::find(const Work& work) {
  const std::lock_guard lock(mutex_);
  std::erase_if(all_, [](const auto& each) { return each.expired(); });
  for (const auto& each : all_) {
    if (auto found = each.lock(); found && found->serves(work)) return found;
  }
  return nullptr;
}

std::shared_ptr<Preparation> Preparations::find_or_begin(const Work& work) {
  const std::lock_guard lock(mutex_);
  if (auto found = find(work)) return found;
  auto begun = std::make_shared<Preparation>(work, mark_preparing_, state_directory_);
  all_.push_back(begun);
  return begun;
}

void Preparations::put_in_background(const std::shared_ptr<Preparation>& preparation) {
  const std::lock_guard lock(mutex_);
  background_.insert(preparation);
}

bool Preparations::bring_to_foreground(const std::shared_ptr<Preparation>& preparation) {
  const std::lock_guard lock(mutex_);
  if (preparation->is_slow() && background_.contains(preparation)) return false;
  background_.erase(preparation);
  return true;
}

void Preparations::prune_background(const WorkSource& queue) {
  // Ending one waits for its renderer, so the copy outlasts the lock.
  std::unique_lock lock(mutex_);
  const std::set<std::shared_ptr<Preparation>> all = background_;
  lock.unlock();
  for (const auto& each : all) {
    if (queue.is_in_line(each->job_id())) continue;
    const std::lock_guard again(mutex_);
    background_.erase(each);
  }
}

Ticket Preparations::ticket_for(const Work& work) const {
  return print::make_ticket(*work.driver, work.options, state_directory_);
}

}  // namespace ribbon::queue
