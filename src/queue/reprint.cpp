#include "queue/reprint.h"

#include <fmt/format.h>

#include <utility>

#include "print/ticket.h"
#include "queue/calibration.h"

namespace ribbon::queue {

Job reprint(Queue& queue, storage::Spool& spool, int id, JobRequest request) {
  const Job job = queue.job(id);
  const std::vector<StoredDocument> documents = queue.documents(id);
  if (documents.empty()) {
    throw Refusal(Refusal::Cause::not_found, fmt::format("Job {}'s file is no longer kept.", id));
  }
  const bool chooses_pages = request.options.contains("page-ranges");
  if (request.name.empty()) request.name = job.name;
  request.options.emplace("copies", "1");
  request.options.merge(without_calibration(job.options, job.chosen, queue.driver().model()));
  const CheckedJob checked = queue.admit(request);

  const std::vector<print::Source> sources = sources_of(documents);
  if (chooses_pages) {
    // So that a page which the job lacks is refused now, and not reported as on its way.
    const Ticket ticket =
        print::make_ticket(queue.driver(), checked.options, queue.settings().state_directory());
    (void)print::Pages(queue.driver(), sources, ticket, {});
  }
  std::vector<Upload> uploads;
  uploads.reserve(sources.size());
  for (const print::Source& source : sources) {
    uploads.push_back({spool.copy(source.file), source.format, source.options, source.password});
  }
  return queue.submit(checked, std::move(uploads));
}

}  // namespace ribbon::queue
