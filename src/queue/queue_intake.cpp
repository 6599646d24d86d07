// How jobs and their documents come into a queue.

#include <fmt/format.h>

#include <algorithm>

#include "core/plain_text.h"
#include "core/refusal.h"
#include "print/formats.h"
#include "print/option_specs.h"
#include "print/option_values.h"
#include "print/ticket.h"
#include "queue/queue.h"
#include "queue/scheduling/allowance.h"

namespace ribbon::queue {
namespace {

constexpr std::size_t most_documents = 100;

void check_document_count(std::size_t count) {
  if (count <= most_documents) return;
  throw Refusal(Refusal::Cause::too_large,
                fmt::format("A job can have {} documents at most: split it.", most_documents));
}

print::Source source_of(const Upload& document) {
  return {document.file->path(), document.format, document.password, document.options};
}

std::vector<Upload> only(Upload document) {
  std::vector<Upload> documents;
  documents.push_back(std::move(document));
  return documents;
}

}  // namespace

std::vector<print::Source> sources_of(const std::vector<StoredDocument>& documents) {
  std::vector<print::Source> sources;
  sources.reserve(documents.size());
  for (const StoredDocument& document : documents)
    sources.push_back(
        {document.file->path(), document.format, document.password, document.options});
  return sources;
}

CheckedJob Queue::check_request(const JobRequest& request) const {
  std::unique_lock lock(mutex_);
  check_room();
  const Settings defaults = current_settings();
  const Status status = printers_status();
  lock.unlock();
  Options options = defaults.for_job(request.options, status, request.guest);
  std::set<std::string> chosen = defaults.departures(options);
  return {request, std::move(options), std::move(chosen)};
}

Options Queue::check(const JobRequest& request) const { return check_request(request).options; }

CheckedJob Queue::admit(const JobRequest& request) const {
  CheckedJob checked = check_request(request);
  const std::lock_guard lock(mutex_);
  check_allowance(new_job(checked));
  return checked;
}

void Queue::check_room() const {
  if (closed_ || !config_.accepting) {
    throw Refusal(Refusal::Cause::not_accepting, "The printer is not accepting jobs.");
  }
  if (jobs_.unfinished() >= context_.limits.waiting_jobs) {
    throw Refusal(
        Refusal::Cause::too_many,
        fmt::format("{} jobs are waiting, which is the limit: try again when some have printed.",
                    jobs_.unfinished()));
  }
}

void Queue::check_allowance(const Job& job) const {
  const int limit = current_settings().number("guest-sheets");
  if (!job.guest || limit == 0) return;
  std::vector<Spending> spent;
  for (const auto& [id, other] : jobs_.all()) {
    if (id == job.id || !other.guest || other.sender.address != job.sender.address) continue;
    spent.push_back({other.came, other.is_finished() ? other.sheets_done : other.least_sheets()});
  }
  check_guest_sheets(limit, std::move(spent), job.least_sheets(), jobs_.now());
}

Job Queue::new_job(const CheckedJob& checked) const {
  check_room();
  const JobRequest& request = checked.request;
  Job job;
  job.id = jobs_.next_id();
  job.uuid = random_uuid();
  job.name = plain_text(request.name.empty() ? "Untitled" : request.name);
  job.sender = {plain_text(request.sender.user), request.sender.address};
  job.guest = request.guest;
  job.options = checked.options;
  job.chosen = checked.chosen;
  job.note = plain_text(request.note, 600);
  set_hold_time(job, request.hold_until);
  job.hold = request.hold_until == 0 ? request.hold : job.hold_until != 0;
  if (request.guest && current_settings().get("guest-approval") == "true") {
    job.owner_hold = OwnerHold::approval;
  } else if (config_.hold_new_jobs) {
    job.owner_hold = OwnerHold::new_jobs;
  }
  job.created = std::time(nullptr);
  job.came = jobs_.now();
  return job;
}

/// Puts its true format in the place of its label, and its content on the disk.
void Queue::identify_document(Upload& document, const Options& options) const {
  const Model& model = driver_.model();
  document.options = print::check_options(model, print::document_options(), document.options);
  document.format = print::detect_format(model, document.file->path(), document.format, options);
  document.file->finish();
}

/// For a limit, or for the owner who is to approve them. 0 if they need not be known, or cannot be
/// before `all` the documents are there.
int Queue::count_guest_sheets(Options options, const std::vector<print::Source>& sources,
                              bool all) const {
  const Settings rules = settings();
  const bool limited = rules.number("guest-sheets") > 0;
  if (!limited && rules.get("guest-approval") != "true") return 0;
  for (const print::Source& source : sources) {
    if (source.format != print::raw_format) continue;
    if (!limited) return 0;
    throw Refusal(Refusal::Cause::forbidden,
                  "The owner limits guests' sheets, and a raw job's cannot be counted: send text "
                  "or a PDF.");
  }
  options.erase("color-profile");  // It may be amiss, which is not the guest's affair.
  const Ticket ticket = print::make_ticket(driver_, options, context_.state_directory);
  for (int tries = 1;; ++tries) {
    try {
      const std::int64_t pages = print::count_sheets(driver_, sources, ticket, {});
      return static_cast<int>(
          std::min<std::int64_t>(pages * ticket.copies, std::numeric_limits<int>::max()));
    } catch (const DocumentError&) {
      if (all || ticket.page_ranges.empty()) throw;
      return 0;  // The range may begin in a later document.
    } catch (const ShortageError& shortage) {
      if (tries == 5) throw Refusal(Refusal::Cause::no_space, shortage.what());
      real_clock().sleep(std::chrono::seconds(1), {});
    }
  }
}

Job Queue::take_in(Job job, std::vector<Upload> documents, bool complete) {
  for (const Upload& document : documents)
    job.documents.push_back({document.format, document.options});
  job.format = job.documents.front().format;
  if (complete) job.state = job.state_when_waiting();
  commit(job, std::move(documents));
  if (complete) {
    document_due_.erase(job.id);
    log(LogLevel::info,
        fmt::format("Job {} is accepted: {} from {}.", job.id, job.format, job.sender.address));
  } else {
    document_due_[job.id] = real_clock().now() + context_.limits.document_timeout;
  }
  return shown_job(job.id);
}

Job Queue::submit(const CheckedJob& checked, std::vector<Upload> documents) {
  if (documents.empty()) throw DocumentError("The job has no document.");
  check_document_count(documents.size());
  std::vector<print::Source> sources;
  for (Upload& document : documents) {
    identify_document(document, checked.options);
    sources.push_back(source_of(document));
  }
  const int sheets = checked.request.guest ? count_guest_sheets(checked.options, sources, true) : 0;

  const std::lock_guard lock(mutex_);
  Job job = new_job(checked);
  job.sheets = sheets;
  check_allowance(job);
  return take_in(std::move(job), std::move(documents), true);
}

Job Queue::submit(const CheckedJob& checked, Upload document) {
  return submit(checked, only(std::move(document)));
}

Job Queue::submit(const JobRequest& request, std::unique_ptr<storage::SpoolFile> document,
                  std::string_view format) {
  return submit(admit(request), Upload{std::move(document), std::string(format)});
}

Job Queue::create(const JobRequest& request) {
  const CheckedJob checked = check_request(request);
  const std::lock_guard lock(mutex_);
  const Job job = new_job(checked);
  check_allowance(job);
  commit(job);
  document_due_[job.id] = real_clock().now() + context_.limits.document_timeout;
  return shown_job(job.id);
}

void Queue::check_no_upload(int id) const {
  if (const auto due = document_due_.find(id);
      due != document_due_.end() && due->second == TimePoint::max()) {
    throw Refusal(Refusal::Cause::not_possible,
                  fmt::format("A document for job {} is already on its way.", id));
  }
}

Job Queue::attach(int id, const std::function<Upload()>& upload, bool last) {
  std::unique_lock lock(mutex_);
  const auto still_incoming = [&] {
    const Job& job = jobs_.at(id);
    if (job.state != JobState::incoming) throw wrong_state(job, "take a document");
    return job;
  };
  Job job = still_incoming();
  check_no_upload(id);
  document_due_[id] = TimePoint::max();
  try {
    check_document_count(job.documents.size() + 1);
    const std::vector<StoredDocument> earlier = jobs_.documents(id);
    lock.unlock();
    Upload document = upload();
    identify_document(document, job.options);
    std::vector<print::Source> sources = sources_of(earlier);
    sources.push_back(source_of(document));
    const int sheets = job.guest ? count_guest_sheets(job.options, sources, last) : 0;
    lock.lock();

    check_open();
    job = still_incoming();
    job.sheets = sheets;
    check_allowance(job);
    return take_in(std::move(job), only(std::move(document)), last);
  } catch (const std::exception& failure) {
    if (!lock) lock.lock();
    if (document_due_.contains(id)) fail_job(jobs_.at(id), failure);
    throw;
  }
}

Job Queue::close_job(int id) {
  const std::lock_guard lock(mutex_);
  const Job job = jobs_.at(id);
  if (job.state != JobState::incoming) return shown_job(id);
  if (!job.documents.empty()) {
    check_no_upload(id);
    return take_in(job, {}, true);
  }
  end_job(job, JobState::canceled, {});
  return shown_job(id);
}

void Queue::expire_uploads() {
  for (const auto& [id, due] : std::map(document_due_)) {
    if (due >= real_clock().now()) continue;
    Job job = jobs_.at(id);
    if (job.documents.empty()) {
      end_job(job, JobState::aborted,
              fmt::format("No document came within {} seconds.",
                          context_.limits.document_timeout.count()));
      continue;
    }
    job.state = job.state_when_waiting();
    document_due_.erase(id);
    record(job);
    log(LogLevel::info, fmt::format("Job {} was never closed, and prints what it has.", id));
  }
}

}  // namespace ribbon::queue
