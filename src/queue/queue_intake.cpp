// Queue's calls by which jobs and their documents come in.

#include "queue/event/event_settings.h"
#include "queue/intake/assumed_media.h"
#include "queue/intake/guest_sheets.h"
#include "queue/pool_limits.h"
#include "queue/queue.h"
#include "queue/queue_core.h"

namespace ribbon::queue {
namespace {

std::vector<Upload> only(Upload document) {
  std::vector<Upload> documents;
  documents.push_back(std::move(document));
  return documents;
}

std::uint64_t size_of(const Upload& document) { return file_size(document.file->path()); }

}  // namespace

CheckedJob Queue::check_request(const JobRequest& asked) const {
  const JobRequest request = under_event_rules(asked, settings());
  const Status status = core_->with_lock([&] {
    core_->admission.check_room(request);
    return core_->reporter.printers_status();
  });
  const Settings defaults = request.guest ? settings_for_guests() : settings();
  Options options = defaults.for_job(request.options, status, request.guest);
  std::set<std::string> chosen = defaults.departures(options);
  return {request, std::move(options), std::move(chosen),
          must_assume_media(request, defaults, status)};
}

Options Queue::check(const JobRequest& request) const { return check_request(request).options; }

CheckedJob Queue::admit(const JobRequest& request) const {
  CheckedJob checked = check_request(request);
  const GuestTerms terms = terms_for(*core_, checked.request);
  const Admission& admission = core_->admission;
  core_->with_lock([&] { admission.check_allowance(admission.new_job(checked, terms), terms); });
  return checked;
}

std::optional<int> Queue::sheets_allowed(const JobRequest& request) const {
  if (is_exempt(request.sender, settings())) return std::nullopt;
  const GuestTerms terms = terms_for(*core_, request);
  return core_->with_lock([&] { return core_->admission.sheets_allowed(request.sender, terms); });
}

/// With no documents, the job waits for them.
Job Queue::add_job(const CheckedJob& checked, std::vector<Upload> documents, int sheets) {
  std::uint64_t bytes = 0;
  for (const Upload& document : documents) bytes += size_of(document);
  const auto allowances = lock_pool_allowances(*core_, checked.request.guest);
  const std::lock_guard intake(core_->intake_mutex);
  const GuestTerms terms = terms_for(*core_, checked.request);
  const Job fresh = core_->with_lock([&] {
    Job admitted = core_->admission.new_job(checked, terms);
    admitted.sheets = sheets;
    admitted.bytes = bytes;
    core_->admission.check_allowance(admitted, terms);
    return admitted;
  });
  const bool complete = !documents.empty();
  return add_documents(fresh.id, [&] { return Job(fresh); }, std::move(documents), complete);
}

/// Stores the `incoming` job with these documents. Call it with the intake mutex held.
Job Queue::add_documents(int id, const std::function<Job()>& incoming,
                         std::vector<Upload> documents, bool last) {
  std::vector<Document> added;
  std::vector<JobFile> files;
  for (Upload& document : documents) {
    added.push_back({document.format, document.options, document.pages});
    files.push_back({std::move(document.file), document.password});
  }
  Job stored;
  core_->save_job_or_throw(
      id, [&] { return JobTable::with_documents(incoming(), added, last); }, files,
      [&] { stored = core_->reporter.job(id); });
  return stored;
}

Job Queue::submit(const CheckedJob& checked, std::vector<Upload> documents) {
  if (documents.empty()) throw DocumentError("The job has no document.");
  check_document_count(documents.size());
  GuestDocuments to_count{.options = checked.options,
                          .sender = checked.request.sender.device(),
                          .abandoned = documents.front().abandoned};
  for (Upload& document : documents) {
    identify_document(document, driver_.model(), checked.options);
    to_count.sources.push_back(source_of(document));
  }
  const int sheets = checked.request.guest
                         ? count_guest_sheets(to_count, settings_for_guests(), core_->context.clock)
                         : 0;
  return add_job(checked, std::move(documents), sheets);
}

Job Queue::submit(const CheckedJob& checked, Upload document) {
  return submit(checked, only(std::move(document)));
}

Job Queue::submit(const JobRequest& request, std::unique_ptr<storage::SpoolFile> document,
                  std::string_view format) {
  return submit(admit(request), Upload{std::move(document), std::string(format)});
}

Job Queue::create(const JobRequest& request) { return add_job(check_request(request), {}, 0); }

Job Queue::attach(int id, const std::function<Upload()>& upload, bool last) {
  JobTable& table = core_->jobs;
  const Job before = core_->with_lock([&] {
    table.begin_upload(id);
    return table.at(id);
  });
  try {
    check_document_count(before.documents.size() + 1);
    const std::vector<StoredDocument> earlier = documents(id);
    Upload document = upload();
    identify_document(document, driver_.model(), before.options);
    GuestDocuments to_count{before.options, sources_of(earlier), last, before.sender.device(), [&] {
                              return (document.abandoned && document.abandoned()) ||
                                     job(id).state != JobState::incoming;
                            }};
    for (const Document& each : before.documents) to_count.pages.push_back(each.pages);
    to_count.sources.push_back(source_of(document));
    const int sheets =
        before.guest ? count_guest_sheets(to_count, settings_for_guests(), core_->context.clock)
                     : 0;
    if (to_count.pages.size() > earlier.size()) document.pages = to_count.pages.back();

    const std::uint64_t bytes = before.bytes + size_of(document);
    const auto counted = [&] {
      Job incoming = table.at(id);
      incoming.sheets = sheets;
      incoming.bytes = bytes;
      return incoming;
    };
    const auto allowances = lock_pool_allowances(*core_, before.guest);
    const std::lock_guard intake(core_->intake_mutex);
    const GuestTerms terms = terms_for(*core_, {.sender = before.sender, .guest = before.guest});
    core_->with_lock([&] {
      core_->check_open();
      if (table.at(id).state == JobState::incoming)
        core_->admission.check_allowance(counted(), terms);
    });
    return add_documents(id, counted, only(std::move(document)), last);
  } catch (const std::exception& failure) {
    core_->save_best_effort(core_->update([&] {
      if (table.at(id).state == JobState::incoming) table.fail(id, failure);
    }));
    throw;
  }
}

Job Queue::close_job(int id) {
  JobTable& table = core_->jobs;
  bool has_documents = false;
  core_->save_best_effort(core_->update([&] {
    if (table.at(id).state != JobState::incoming) return;
    has_documents = !table.at(id).documents.empty();
    if (!has_documents) table.cancel(id, false);
  }));
  if (has_documents) {
    core_->save_job_or_throw(id, [&] {
      table.check_no_upload(id);
      const Job& open = table.at(id);
      return open.state == JobState::incoming ? JobTable::with_documents(open, {}, true) : open;
    });
  }
  return job(id);
}

}  // namespace ribbon::queue
