#include "legacy/lpd/queue_spooler.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/plain_text.h"
#include "core/refusal.h"
#include "legacy/untyped_data.h"
#include "queue/describe.h"

namespace ribbon::legacy::lpd {
namespace {

std::string rank_of(const queue::Job& job) {
  if (job.state == queue::JobState::printing) return "active";
  if (job.place == 0) return job.is_held() ? "held" : "waits";
  return std::to_string(job.place);
}

}  // namespace

void QueueSpooler::choose_queue(std::string_view name) {
  const std::string wanted = plain_text(guessed_utf8(name));
  queue_ = queues_.find(wanted);
  // Clients that are not told a name ask for this one.
  if (!queue_ && wanted == "lp") queue_ = queues_.default_queue();
  if (!queue_) {
    throw Refusal(Refusal::Cause::not_found, fmt::format("There is no queue \"{}\".", wanted));
  }
}

void QueueSpooler::check_room() {
  (void)queue_->admit({.sender = sender_for({}), .guest = !peer_.this_machine});
}

void QueueSpooler::begin_file(const std::string& name, std::uint64_t size) {
  arriving_ = (files_[name] = queues_.spool().create(size)).get();
}

void QueueSpooler::append(std::string_view bytes) { arriving_->append(bytes_of(bytes)); }

void QueueSpooler::discard_file(const std::string& name) { files_.erase(name); }

void QueueSpooler::print(const ControlFile& control) {
  constexpr std::size_t most_prints_of_several_files = 100;
  const Model& model = queue_->driver().model();
  queue::JobRequest request{.name = guessed_utf8(control.name),
                            .sender = sender_for(control.user),
                            .guest = !peer_.this_machine};
  std::vector<std::string> prints = control.prints;
  if (prints.size() > 1 && std::ranges::count(prints, prints.front()) == std::ssize(prints)) {
    request.options["copies"] = std::to_string(prints.size());
    prints.resize(1);
  } else if (prints.size() > most_prints_of_several_files) {
    throw Refusal(Refusal::Cause::too_large,
                  fmt::format("A job can have {} files at most, copies included: split it.",
                              most_prints_of_several_files));
  }
  queue::CheckedJob job = queue_->admit(request);

  std::vector<queue::Upload> documents;
  for (auto print = prints.begin(); print != prints.end(); ++print) {
    std::unique_ptr<storage::SpoolFile>& file = files_.at(*print);
    const std::string head = head_of(file->path());
    if (job.request.name.empty()) job.request.name = first_line(head, model, job.options);
    const bool comes_again = std::find(print + 1, prints.end(), *print) != prints.end();
    documents.push_back({comes_again ? queues_.spool().copy(file->path()) : std::move(file),
                         std::string(label_for(head, model))});
  }
  queue_->submit(job, std::move(documents));
}

std::string QueueSpooler::status(const Selection& selection, bool in_full) {
  const queue::Snapshot now = queue_->snapshot();
  std::string text = fmt::format("{}: {}\n", queue_->name(), queue::describe(now));
  const std::vector<queue::Job> jobs = waiting_jobs(selection);
  if (jobs.empty()) return text + "no entries\n";  // Scripts look for these words of BSD's.
  const auto row = [](const auto& rank, const auto& user, const auto& id, const auto& name) {
    return fmt::format("{:<6} {:<10} {:<4} {}\n", rank, user, id, name);
  };
  text += row("Rank", "Owner", "Job", "Files");
  for (const queue::Job& job : jobs) {
    const bool visible = may_see(job);
    text += row(rank_of(job), visible ? job.sender.user : "-", job.id, visible ? job.name : "-");
    if (in_full && visible) text += fmt::format("{:7}{}\n", "", queue::describe(job, now));
  }
  return text;
}

std::string QueueSpooler::remove(const std::string& user, const Selection& selection) {
  const queue::Sender asking = sender_for(user);
  std::vector<queue::Job> jobs = waiting_jobs(selection);
  if (selection.empty()) {
    std::erase_if(jobs, [&](const queue::Job& job) { return !job.sender.belongs_to_user(asking); });
    if (jobs.size() > 1) jobs.resize(1);
  }
  std::string text;
  for (const queue::Job& job : jobs) {
    if (!peer_.this_machine && !job.sender.belongs_to_user(asking)) {
      text += fmt::format("Job {} is someone else's: only its sender or the owner can cancel it.\n",
                          job.id);
      continue;
    }
    try {
      text += queue_->cancel(job.id).value_or(fmt::format("Job {} is cancelled.", job.id)) + '\n';
    } catch (const Refusal& ended_meanwhile) {
      text += fmt::format("{}\n", ended_meanwhile.what());
    }
  }
  return text.empty() ? "No such job is waiting.\n" : text;
}

queue::Sender QueueSpooler::sender_for(std::string_view user) const {
  return access::sender_of(peer_, user.empty() ? "guest" : plain_text(guessed_utf8(user)));
}

bool QueueSpooler::may_see(const queue::Job& job) const {
  return peer_.this_machine || job.sender.belongs_to(access::sender_of(peer_, {}));
}

std::vector<queue::Job> QueueSpooler::waiting_jobs(const Selection& selection) const {
  std::vector<queue::Job> jobs = queue_->jobs();
  std::erase_if(jobs, [&](const queue::Job& job) {
    const auto names_it = [&](const std::string& word) {
      return word == std::to_string(job.id) || (may_see(job) && word == job.sender.user);
    };
    return job.is_finished() || !(selection.empty() || std::ranges::any_of(selection, names_it));
  });
  std::ranges::stable_sort(jobs, [](const queue::Job& a, const queue::Job& b) {
    return a.place != 0 && (b.place == 0 || a.place < b.place);
  });
  return jobs;
}

}  // namespace ribbon::legacy::lpd
