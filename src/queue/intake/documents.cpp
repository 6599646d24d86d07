#include "queue/intake/documents.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "core/refusal.h"
#include "print/formats.h"
#include "print/option_specs.h"
#include "print/option_values.h"
#include "print/ticket.h"

namespace ribbon::queue {

std::vector<print::Source> sources_of(const std::vector<StoredDocument>& documents) {
  std::vector<print::Source> sources;
  sources.reserve(documents.size());
  for (const StoredDocument& document : documents)
    sources.push_back(
        {document.file->path(), document.format, document.password, document.options});
  return sources;
}

print::Source source_of(const Upload& document) {
  return {document.file->path(), document.format, document.password, document.options};
}

void check_document_count(std::size_t count) {
  constexpr std::size_t most_documents = 100;
  if (count <= most_documents) return;
  throw Refusal(Refusal::Cause::too_large,
                fmt::format("A job can have {} documents at most: split it.", most_documents));
}

void identify_document(Upload& document, const Model& model, const Options& job_options) {
  document.options = print::check_options(model, print::document_options(), document.options);
  document.format =
      print::detect_format(model, document.file->path(), document.format, job_options);
  document.file->finish();
}

int count_guest_sheets(GuestDocuments job, const Settings& settings, Clock& clock) {
  const bool limited = settings.number("guest-sheets") > 0;
  if (!limited && settings.get("guest-approval") != "true") return 0;
  for (const print::Source& source : job.sources) {
    if (source.format != print::raw_format) continue;
    if (!limited) return 0;
    throw Refusal(Refusal::Cause::forbidden,
                  "The owner limits guests' sheets, and a raw job's cannot be counted: send text "
                  "or a PDF.");
  }
  job.options.erase("color-profile");  // It may be amiss, which is not the guest's affair.
  const Driver& driver = settings.driver();
  const Ticket ticket = print::make_ticket(driver, job.options, settings.state_directory());
  for (int tries = 1;; ++tries) {
    try {
      const std::int64_t pages = print::count_sheets(driver, job.sources, ticket, {});
      return static_cast<int>(
          std::min<std::int64_t>(pages * ticket.copies, std::numeric_limits<int>::max()));
    } catch (const DocumentError&) {
      if (job.complete || ticket.page_ranges.empty()) throw;
      return 0;  // The range may begin in a later document.
    } catch (const ShortageError& shortage) {
      if (tries == 5) throw Refusal(Refusal::Cause::no_space, shortage.what());
      clock.sleep(std::chrono::seconds(1), {});
    }
  }
}

}  // namespace ribbon::queue
