// The status JSON, for our pages and for booth programs.

#include "print/catalogue.h"
#include "print/media.h"
#include "queue/describe.h"
#include "web/guest/handlers.h"
#include "web/intake.h"
#include "web/preview/thumbnails.h"

namespace ribbon::web {
namespace {

constexpr int status_format_version = 1;

std::string_view state_keyword(const queue::Snapshot& now) {
  if (now.config.paused) return "paused";
  if (now.status.blocked) return "blocked";
  return now.printing ? "printing" : "ready";
}

/// A printer of forms cannot tell what is loaded, so this is the form that it feeds: that of the
/// job in progress, or else the one that the owner has named.
Json fed_form(const queue::Queue& queue, const queue::Snapshot& now) {
  const queue::Settings settings = queue.settings();
  std::string name = settings.ready_media(now.status).front();
  std::string length = settings.get("form-length");
  for (const queue::Job& job : now.printing ? queue.jobs() : std::vector<queue::Job>()) {
    if (job.state != queue::JobState::printing) continue;
    name = job.medium();
    if (const auto own = job.options.find("form-length"); own != job.options.end()) {
      length = own->second;
    }
  }
  const std::string label = print::find_medium(queue.driver().model(), name).label;
  const bool own_length = length != "auto" && settings.get("media-type") == "continuous";
  return {{"name", name}, {"label", own_length ? fmt::format("{}, ↕ {}", label, length) : label}};
}

Json loaded_media(const queue::Queue& queue, const queue::Snapshot& now) {
  if (!queue.driver().model().photo) return Json::array({fed_form(queue, now)});
  const Status& status = now.status;
  Json media = Json::array();
  for (const std::string& name : queue.settings().ready_media(status)) {
    media.push_back(
        {{"name", name}, {"label", print::find_medium(queue.driver().model(), name).label}});
  }
  return media;
}

void add_counts(Json& json, const queue::Snapshot& now) {
  json["sheets-printed"] = now.counts.sheets_printed;
  json["trip-sheets"] = now.counts.trip_sheets;
  json["trip-started"] = now.counts.trip_started != 0 ? Json(now.counts.trip_started) : Json();
  json["prints-left-estimated"] =
      now.ribbon_estimate ? Json(now.ribbon_estimate->prints_left) : Json();
}

void add_event_facts(Json& json, const queue::Queue& queue, const queue::Snapshot& now) {
  json["photo"] = queue.driver().model().photo;
  json["album"] = queue.settings().get("album") == "true";
  json["album-prints"] = now.album.prints;
  json["event-sheets-left"] = now.event_sheets_left ? Json(*now.event_sheets_left) : Json();
  json["warnings"] = Json::array();
  for (const queue::Warning& warning : now.warnings)
    json["warnings"].push_back({{"keyword", warning.keyword}, {"message", warning.message}});
}

/// Nothing of it can print until the owner has had a look.
bool needs_owner(const queue::Job& job) {
  using enum queue::Wait;
  return job.wait == approval || job.wait == set_aside || job.wait == media || job.wait == owner;
}

Json printer_json(const Request& request, const queue::Queue& queue, const queue::Snapshot& now) {
  const Status& status = now.status;
  Json json;
  json["name"] = queue.name();
  json["page"] = page_of(queue);
  json["model"] = print::make_and_model(queue.driver().model());
  json["location"] = queue.settings().get("printer-location");
  json["default"] = request.queues().default_queue().get() == &queue;
  json["simulated"] = queue.simulator() != nullptr;
  json["state"] = state_keyword(now);
  json["message"] = queue::describe(now);
  json["detail"] = status.message;
  json["detail-key"] = status.message_key;
  json["notice"] = now.notice;
  json["blocked"] = status.blocked;
  json["printing"] = now.printing;
  json["disk-problem"] = now.disk_trouble.empty() ? Json() : Json(now.disk_trouble);
  json["reasons"] = Json::array();
  for (const Reason reason : status.reasons) json["reasons"].push_back(keyword(reason));
  json["accepting"] = now.config.accepting;
  json["guest-printing"] = queue.settings_for_guests().get("guest-printing") == "true";
  json["guest-approval"] = queue.settings_for_guests().get("guest-approval") == "true";
  const auto pool = request.queues().find(queue.pool_for_guests());
  json["guests-use"] = pool ? Json(page_of(*pool)) : Json();
  json["media"] = loaded_media(queue, now);
  json["media-detected"] = status.loaded_media.has_value();
  json["prints-left"] = status.supply ? Json(status.supply->prints_left) : Json();
  json["prints-when-full"] = status.supply ? Json(status.supply->prints_when_full) : Json();
  json["waiting-jobs"] = now.waiting_jobs;
  add_counts(json, now);
  add_event_facts(json, queue, now);
  json["members"] = Json();
  for (const queue::MemberState& member : now.members) json["members"].push_back(member.name);
  if (request.caller.owner) {
    const std::vector<queue::Job> jobs = queue.jobs();
    json["jobs-for-owner"] = std::count_if(jobs.begin(), jobs.end(), needs_owner);
  }
  return json;
}

/// With a pool's members as the pool sees them: their own queues may be idle meanwhile.
Json queue_json(const Request& request, const queue::Queue& queue, const queue::Snapshot& now) {
  Json json = printer_json(request, queue, now);
  for (const queue::MemberState& state : now.members) {
    const auto member = request.queues().find(state.name);
    if (!member) continue;
    queue::Snapshot seen = member->snapshot();
    seen.printing = seen.printing || state.job_id != 0;
    if (state.status.blocked) seen.status = state.status;
    json["member-states"].push_back(printer_json(request, *member, seen));
  }
  return json;
}

/// What the job's message says beyond its state, in English.
std::string note_on(const queue::Job& job) {
  const bool refused = job.wait == queue::Wait::turn && !job.wait_detail.empty();
  const bool failure =
      refused || job.wait == queue::Wait::owner || job.wait == queue::Wait::shortage;
  const std::string& said = failure ? job.wait_detail : job.message;
  return said + (said.empty() || job.note.empty() ? "" : " ") + job.note;
}

/// The different sheets of a job, as far as is known.
int pages_of(const queue::Job& job) {
  if (job.sheets > 0) return job.sheets / job.copies();
  const auto number_up = job.options.find("number-up");
  const int on_a_sheet = number_up != job.options.end() ? std::stoi(number_up->second) : 1;
  return (static_cast<int>(job.documents.size()) + on_a_sheet - 1) / on_a_sheet;
}

Json job_json(const Request& request, const queue::Job& job, const queue::Snapshot& now) {
  const bool visible = request.may_touch(job);
  Json json;
  json["id"] = job.id;
  json["name"] = visible ? Json(job.name) : Json();
  json["user"] = visible ? Json(job.sender.user) : Json();
  json["mine"] = request.is_own(job);
  json["state"] = keyword(job.state);
  json["message"] = queue::describe(job, now);
  json["note"] = note_on(job);
  json["waits-for"] = job.wait != queue::Wait::none ? Json(keyword(job.wait)) : Json();
  json["size-needed"] = job.wait == queue::Wait::media ? Json(job.wait_detail) : Json();
  const bool forms = !request.queue->driver().model().photo;
  json["form-needed"] = forms && job.wait == queue::Wait::media ? Json(job.medium()) : Json();
  json["place"] = job.place > 0 ? Json(job.place) : Json();
  json["seconds-left"] = job.time_left ? Json(job.time_left->count()) : Json();
  json["printers"] = job.printers;
  json["sheets"] = job.sheets;
  json["sheets-done"] = job.sheets_done;
  json["created"] = job.created;
  if (request.caller.owner) {
    json["address"] = job.sender.address;
    json["kept"] = job.has_document;
    json["thumbnail"] = job.has_document && may_show_thumbnail(job, now);
    json["pages"] = pages_of(job);
    json["has-forms"] = forms;
  }
  return json;
}

}  // namespace

Reply system_status(Request& request) {
  Json printers = Json::array();
  for (const auto& queue : request.queues().all())
    printers.push_back(queue_json(request, *queue, queue->snapshot()));
  return json_reply({{"version", status_format_version},
                     {"owner", request.caller.owner},
                     {"last-resort", request.server().last_resort},
                     {"printers", printers}});
}

Reply printer_status(Request& request) {
  constexpr std::size_t most_waiting = 50;
  constexpr std::size_t most_finished = 20;
  const queue::Snapshot now = request.queue->snapshot();
  Json json = queue_json(request, *request.queue, now);
  json["version"] = status_format_version;
  json["owner"] = request.caller.owner;
  const std::optional<int> allowed = request.queue->sheets_allowed(job_request(request, {}, {}));
  json["sheets-allowed"] = allowed ? Json(*allowed) : Json();

  const std::vector<queue::Job> jobs = request.queue->jobs();
  Json& waiting = json["jobs"] = Json::array();
  Json& later = json["later-jobs"] = Json::array();
  for (const queue::Job& job : jobs) {
    if (job.is_finished()) continue;
    const bool concerns_caller = request.is_own(job) || (request.caller.owner && needs_owner(job));
    if (waiting.size() < most_waiting) {
      waiting.push_back(job_json(request, job, now));
    } else if (concerns_caller && later.size() < most_waiting) {
      later.push_back(job_json(request, job, now));
    }
  }
  Json& finished = json["finished-jobs"] = Json::array();
  for (auto job = jobs.rbegin(); job != jobs.rend() && finished.size() < most_finished; ++job) {
    if (job->is_finished() && request.may_touch(*job))
      finished.push_back(job_json(request, *job, now));
  }
  return json_reply(json);
}

}  // namespace ribbon::web
