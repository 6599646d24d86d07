#include "queue/event/album_prints.h"

#include <algorithm>

#include "imaging/geometry.h"
#include "imaging/placement.h"
#include "print/calendar.h"
#include "print/formats.h"

namespace ribbon::queue {

std::optional<album::NewPrint> print_for_album(const Job& job, const Work& work,
                                               print::Sheets& sheets, int sheet,
                                               std::shared_ptr<const Page> page) {
  const std::vector<print::PlacedPicture> pictures = sheets.pictures(sheet);
  if (pictures.empty() || print::is_own_page(work.documents.at(pictures.front().source).format))
    return std::nullopt;

  const Ticket& ticket = sheets.ticket();
  const Canvas canvas = work.driver->canvas(ticket);
  const int turns = pictures.front().laid.turns % 4;
  album::Entry entry{.name = job.name,
                     .time = print::clock_is_set() ? std::time(nullptr) : 0,
                     .job_uuid = job.uuid,
                     .job = job.id,
                     .page = sheets.page_for(sheet),
                     .sheet = sheet,
                     .options = {{"media", ticket.medium.name},
                                 {"media-type", ticket.media_type},
                                 {"finishings", ticket.trim ? "trim" : "none"},
                                 {"orientation-requested", turns == 3 ? "landscape" : "portrait"}}};
  album::NewPrint kept{.entry = std::move(entry),
                       .page = std::move(page),
                       .paper = imaging::aligned(canvas, ticket.adjustments).paper,
                       .resolution = canvas.resolution,
                       .turns = turns == 3 ? imaging::back(turns) : 0};
  for (const print::PlacedPicture& picture : pictures) {
    if (std::ranges::count(kept.documents, picture.source, &album::NewPrint::Document::document) >
        0)
      continue;
    const StoredDocument& document = work.documents.at(picture.source);
    kept.documents.push_back({picture.source, document.format, document.file});
  }
  return kept;
}

album::Album::Outcome outcome_of(const album::Entry& entry, const JobTable& jobs) {
  using enum album::Album::Outcome;
  const auto found = jobs.all().find(entry.job);
  // A job that is forgotten had ended. Better to keep a photo too many than to lose one.
  if (found == jobs.all().end() || found->second.uuid != entry.job_uuid) return printed;
  const Job& job = found->second;
  if (job.tally().has(entry.sheet)) return printed;
  return job.is_finished() ? never : open;
}

}  // namespace ribbon::queue
