#include "queue/job.h"

#include <uuid.h>

#include <array>
#include <charconv>
#include <nlohmann/json.hpp>

#include "core/error.h"
#include "storage/stored_number.h"

namespace ribbon::queue {
namespace {

constexpr std::array<std::string_view, 8> job_state_keywords{
    "incoming", "held", "pending", "printing", "stopping", "canceled", "aborted", "completed"};
constexpr std::array<std::string_view, 5> owner_hold_keywords{"none", "asked", "approval",
                                                              "new-jobs", "set-aside"};
constexpr std::array<std::string_view, 12> wait_keywords{
    "none",      "turn",  "held-by-sender", "held-by-owner", "approval", "new-jobs-held",
    "set-aside", "media", "owner",          "shortage",      "slow",     "printer"};

/// Far enough for any clock, and near enough that no sum overflows.
constexpr std::int64_t latest_second = std::int64_t{1} << 40;

template <typename Enum, std::size_t count>
Enum stored_enum(const nlohmann::json& json, const std::array<std::string_view, count>& keywords) {
  const auto* found = std::find(keywords.begin(), keywords.end(), json.get<std::string>());
  if (found == keywords.end()) throw Error("the job's state is impossible");
  return static_cast<Enum>(found - keywords.begin());
}

/// Version 1 had one document, one kind of hold, and the machine's dates alone.
void fill_in_version_1(Job& job) {
  if (!job.format.empty()) job.documents = {{job.format}};
  job.came = std::chrono::seconds(job.created);
  job.ended = std::chrono::seconds(job.finished);
}

void read_version_2(const nlohmann::json& json, Job& job) {
  json.at("guest").get_to(job.guest);
  for (const nlohmann::json& document : json.at("documents"))
    job.documents.push_back({document.at("format"), document.at("options").get<Options>()});
  json.at("chosen").get_to(job.chosen);
  json.at("note").get_to(job.note);
  job.owner_hold = stored_enum<OwnerHold>(json.at("owner-hold"), owner_hold_keywords);
  storage::read_number(json.at("hold-until"), job.hold_until);
  job.hold_ends = steady_date_from_json(json.at("hold-ends"));
  json.at("bad-password").get_to(job.bad_password);
  for (const nlohmann::json& sheet : json.at("skipped").get_ref<const nlohmann::json::array_t&>())
    job.skipped.insert(storage::number_in<int>(sheet));
  json.at("printers").get_to(job.printers);
  storage::read_number(json.at("deaths"), job.deaths);
  job.came = steady_date_from_json(json.at("came"));
  job.ended = steady_date_from_json(json.at("ended"));
}

void read_version_3(const nlohmann::json& json, Job& job) {
  storage::read_number(json.at("key"), job.key);
  job.sender.link_address = json.value("link-address", "");
  job.sender.browser = json.value("browser", "");
  job.limited = json.value("limited", false);
  if (json.contains("bytes")) storage::read_number(json.at("bytes"), job.bytes);
  job.media_assumed = json.value("media-assumed", false);
}

/// Crash notes that were written beside such a record have this key, so the job keeps it for life.
std::uint64_t key_before_version_3(const Job& job) { return std::hash<std::string>()(job.uuid); }

bool is_possible(const Job& job) {
  const auto [earliest, latest] =
      std::minmax<std::int64_t>({job.created, job.started, job.finished, job.hold_until});
  if (job.id < 1 || earliest < 0 || latest > latest_second || job.deaths < 0 || job.deaths > 99 ||
      job.sheets_done < 0 || job.sheets_done > job.sheets ||
      std::ssize(job.skipped) > job.sheets - job.sheets_done) {
    return false;
  }
  return job.skipped.empty() ||
         (*job.skipped.begin() >= 0 && *job.skipped.rbegin() < job.tally().frontier());
}

}  // namespace

std::string_view keyword(JobState state) {
  return job_state_keywords.at(static_cast<std::size_t>(state));
}

std::string_view keyword(Wait wait) { return wait_keywords.at(static_cast<std::size_t>(wait)); }

int Job::copies() const {
  int count = 1;
  if (const auto found = options.find("copies"); found != options.end())
    std::from_chars(found->second.data(), found->second.data() + found->second.size(), count);
  return std::max(count, 1);
}

std::string Job::medium() const {
  const auto found = options.find("media");
  return found == options.end() ? "" : found->second;
}

nlohmann::json job_to_json(const Job& job) {
  nlohmann::json json;
  json["id"] = job.id;
  json["uuid"] = job.uuid;
  json["key"] = job.key;
  json["name"] = job.name;
  json["user"] = job.sender.user;
  json["address"] = job.sender.address;
  json["link-address"] = job.sender.link_address;
  json["browser"] = job.sender.browser;
  json["guest"] = job.guest;
  json["limited"] = job.limited;
  json["bytes"] = job.bytes;
  json["format"] = job.format;
  json["documents"] = nlohmann::json::array();
  for (const Document& document : job.documents)
    json["documents"].push_back({{"format", document.format}, {"options", document.options}});
  json["options"] = job.options;
  json["chosen"] = job.chosen;
  json["media-assumed"] = job.media_assumed;
  json["note"] = job.note;
  json["hold"] = job.hold;
  json["owner-hold"] = owner_hold_keywords.at(static_cast<std::size_t>(job.owner_hold));
  json["hold-until"] = job.hold_until;
  json["hold-ends"] = job.hold_ends.count();
  json["state"] = keyword(job.state);
  json["message"] = job.message;
  json["bad-document"] = job.bad_document;
  json["bad-password"] = job.bad_password;
  json["sheets"] = job.sheets;
  json["sheets-done"] = job.sheets_done;
  json["skipped"] = job.skipped;
  json["printers"] = job.printers;
  json["deaths"] = job.deaths;
  json["created"] = job.created;
  json["started"] = job.started;
  json["finished"] = job.finished;
  json["came"] = job.came.count();
  json["ended"] = job.ended.count();
  return json;
}

Job job_from_json(const nlohmann::json& json) {
  Job job;
  storage::read_number(json.at("id"), job.id);
  json.at("uuid").get_to(job.uuid);
  json.at("name").get_to(job.name);
  json.at("user").get_to(job.sender.user);
  json.at("address").get_to(job.sender.address);
  json.at("format").get_to(job.format);
  json.at("options").get_to(job.options);
  json.at("hold").get_to(job.hold);
  job.state = stored_enum<JobState>(json.at("state"), job_state_keywords);
  json.at("message").get_to(job.message);
  json.at("bad-document").get_to(job.bad_document);
  storage::read_number(json.at("sheets"), job.sheets);
  storage::read_number(json.at("sheets-done"), job.sheets_done);
  storage::read_number(json.at("created"), job.created);
  storage::read_number(json.at("started"), job.started);
  storage::read_number(json.at("finished"), job.finished);
  const int version = json.value("version", job_format_version);
  if (version >= 2) read_version_2(json, job);
  job.key = key_before_version_3(job);
  if (version >= 3) read_version_3(json, job);
  if (!is_possible(job)) throw Error("the job's state is impossible");
  if (version <= 1) fill_in_version_1(job);
  return job;
}

SteadyDate steady_date_from_json(const nlohmann::json& json) {
  const SteadyDate date(storage::number_in<std::int64_t>(json));
  if (date.count() < 0 || date > std::chrono::seconds(2 * latest_second))
    throw Error("a date is impossible");
  return date;
}

std::string random_uuid() {
  uuid_t bytes;
  uuid_generate_random(bytes);
  std::array<char, 37> text{};
  uuid_unparse_lower(bytes, text.data());
  return std::string("urn:uuid:") + text.data();
}

}  // namespace ribbon::queue
