// The status JSON, for our pages and for booth programs.

#include "print/catalogue.h"
#include "print/formats.h"
#include "print/media.h"
#include "queue/describe.h"
#include "web/handlers.h"

namespace ribbon::web {
namespace {

constexpr int status_format_version = 1;

std::string_view state_keyword(const queue::Snapshot& now) {
  if (now.config.paused) return "paused";
  if (now.status.blocked) return "blocked";
  return now.printing ? "printing" : "ready";
}

Json loaded_media(const queue::Queue& queue, const Status& status) {
  Json media = Json::array();
  for (const std::string& name : queue.settings().ready_media(status)) {
    media.push_back(
        {{"name", name}, {"label", print::find_medium(queue.driver().model(), name).label}});
  }
  return media;
}

Json printer_json(const Request& request, const queue::Queue& queue, const queue::Snapshot& now) {
  const Status& status = now.status;
  Json json;
  json["name"] = queue.name();
  json["page"] = page_of(queue);
  json["model"] = print::make_and_model(queue.driver().model());
  json["location"] = queue.settings().get("printer-location");
  json["default"] = request.queues().default_queue().get() == &queue;
  json["simulated"] = queue.printer()->simulated() != nullptr;
  json["state"] = state_keyword(now);
  json["message"] = queue::describe(now);
  json["reasons"] = Json::array();
  for (const Reason reason : status.reasons) json["reasons"].push_back(keyword(reason));
  json["accepting"] = now.config.accepting;
  json["guest-printing"] = queue.settings().get("guest-printing") == "true";
  json["media"] = loaded_media(queue, status);
  json["media-detected"] = status.loaded_media.has_value();
  json["prints-left"] = status.supply ? Json(status.supply->prints_left) : Json();
  json["prints-when-full"] = status.supply ? Json(status.supply->prints_when_full) : Json();
  json["waiting-jobs"] = now.waiting_jobs;
  return json;
}

Json job_json(const Request& request, const queue::Job& job, const queue::Snapshot& now) {
  const bool visible = request.may_touch(job);
  Json json;
  json["id"] = job.id;
  json["name"] = visible ? Json(job.name) : Json();
  json["user"] = visible ? Json(job.sender.user) : Json();
  json["mine"] = job.sender.address == request.caller.peer.address;
  json["state"] = keyword(job.state);
  json["message"] = queue::describe(job, now);
  json["sheets"] = job.sheets;
  json["sheets-done"] = job.sheets_done;
  json["created"] = job.created;
  if (request.caller.owner) {
    json["address"] = job.sender.address;
    json["kept"] = job.has_document;
    json["thumbnail"] =
        job.has_document && job.format != print::raw_format && shows_thumbnails(now);
  }
  return json;
}

}  // namespace

Reply system_status(Request& request) {
  Json printers = Json::array();
  for (const auto& queue : request.queues().all())
    printers.push_back(printer_json(request, *queue, queue->snapshot()));
  return json_reply({{"version", status_format_version},
                     {"owner", request.caller.owner},
                     {"last-resort", request.site.server().last_resort()},
                     {"printers", printers}});
}

Reply printer_status(Request& request) {
  constexpr std::size_t most_waiting = 50;
  constexpr std::size_t most_finished = 20;
  const queue::Snapshot now = request.queue->snapshot();
  Json json = printer_json(request, *request.queue, now);
  json["version"] = status_format_version;
  json["owner"] = request.caller.owner;

  const std::vector<queue::Job> jobs = request.queue->jobs();
  Json& waiting = json["jobs"] = Json::array();
  for (const queue::Job& job : jobs) {
    if (!job.is_finished() && waiting.size() < most_waiting)
      waiting.push_back(job_json(request, job, now));
  }
  Json& finished = json["finished-jobs"] = Json::array();
  for (auto job = jobs.rbegin(); job != jobs.rend() && finished.size() < most_finished; ++job) {
    if (job->is_finished() && request.may_touch(*job))
      finished.push_back(job_json(request, *job, now));
  }
  return json_reply(json);
}

Reply recent_log(Request& request) {
  return json_reply({{"text", request.site.server().recent_log().text()}});
}

}  // namespace ribbon::web
