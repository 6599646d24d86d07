#include "queue/job.h"

#include <uuid.h>

#include <array>
#include <nlohmann/json.hpp>

#include "core/error.h"

namespace ribbon::queue {
namespace {

constexpr std::array<std::string_view, 8> job_state_keywords{
    "incoming", "held", "pending", "printing", "stopping", "canceled", "aborted", "completed"};

}  // namespace

std::string_view keyword(JobState state) {
  return job_state_keywords.at(static_cast<std::size_t>(state));
}

nlohmann::json job_to_json(const Job& job) {
  nlohmann::json json;
  json["id"] = job.id;
  json["uuid"] = job.uuid;
  json["name"] = job.name;
  json["user"] = job.sender.user;
  json["address"] = job.sender.address;
  json["format"] = job.format;
  json["options"] = job.options;
  json["hold"] = job.hold;
  json["state"] = keyword(job.state);
  json["message"] = job.message;
  json["bad-document"] = job.bad_document;
  json["sheets"] = job.sheets;
  json["sheets-done"] = job.sheets_done;
  json["created"] = job.created;
  json["started"] = job.started;
  json["finished"] = job.finished;
  return json;
}

Job job_from_json(const nlohmann::json& json) {
  Job job;
  json.at("id").get_to(job.id);
  json.at("uuid").get_to(job.uuid);
  json.at("name").get_to(job.name);
  json.at("user").get_to(job.sender.user);
  json.at("address").get_to(job.sender.address);
  json.at("format").get_to(job.format);
  json.at("options").get_to(job.options);
  json.at("hold").get_to(job.hold);
  json.at("message").get_to(job.message);
  json.at("bad-document").get_to(job.bad_document);
  json.at("sheets").get_to(job.sheets);
  json.at("sheets-done").get_to(job.sheets_done);
  json.at("created").get_to(job.created);
  json.at("started").get_to(job.started);
  json.at("finished").get_to(job.finished);

  const auto* state = std::find(job_state_keywords.begin(), job_state_keywords.end(),
                                json.at("state").get<std::string>());
  if (state == job_state_keywords.end() || job.id < 1 || job.sheets_done < 0 ||
      job.sheets_done > job.sheets || std::min({job.created, job.started, job.finished}) < 0) {
    throw Error("the job's state is impossible");
  }
  job.state = static_cast<JobState>(state - job_state_keywords.begin());
  return job;
}

std::string random_uuid() {
  uuid_t bytes;
  uuid_generate_random(bytes);
  std::array<char, 37> text{};
  uuid_unparse_lower(bytes, text.data());
  return std::string("urn:uuid:") + text.data();
}

}  // namespace ribbon::queue
