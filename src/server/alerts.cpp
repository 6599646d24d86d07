#include "server/alerts.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "access/own_names.h"
#include "queue/describe.h"

namespace ribbon::server {
namespace {

using namespace std::chrono_literals;

const char* alert_keyword(queue::Event::Kind kind) {
  using enum queue::Event::Kind;
  if (kind == printer_blocked) return "blocked";
  if (kind == printer_ran_low) return "low";
  if (kind == warning_raised) return "warning";
  return kind == printer_recovered ? "recovered" : nullptr;
}

std::string alert_body(const queue::Event& event) {
  using Json = nlohmann::json;
  constexpr int alert_format_version = 1;
  const queue::Snapshot& queue = *event.queue;
  const std::string message = queue::describe(queue);
  const std::string text = fmt::format("{}: {}", queue.config.name, message);
  Json json{
      {"version", alert_format_version},
      {"event", alert_keyword(event.kind)},
      {"host", access::short_host_name()},
      {"printer", queue.config.name},
      {"message", message},
      // Slack and its like show "text". Discord shows "content", and refuses a body without it.
      {"text", text},
      {"content", text},
      // A client can put "@everyone" into the message, with Identify-Printer.
      {"allowed_mentions", {{"parse", Json::array()}}},
      {"reasons", Json::array()},
      {"waiting-jobs", queue.waiting_jobs},
      {"sheets-printed", queue.counts.sheets_printed},
      {"time", event.date}};
  for (const Reason reason : queue.status.reasons) json["reasons"].push_back(keyword(reason));
  json["warnings"] = Json::array();
  for (const queue::Warning& warning : queue.warnings) json["warnings"].push_back(warning.keyword);
  json["prints-left"] = queue.status.supply ? Json(queue.status.supply->prints_left) : Json();
  json["prints-left-estimated"] =
      queue.ribbon_estimate ? Json(queue.ribbon_estimate->prints_left) : Json();
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// ntfy shows a body as it is, unless it is told which field to take. A URL may tell it that too.
std::vector<std::string> alert_headers(std::string_view url) {
  const auto has = [&](std::string_view name) {
    return url.find(fmt::format("?{}=", name)) != url.npos ||
           url.find(fmt::format("&{}=", name)) != url.npos;
  };
  if (has("tpl") || has("template") || has("m") || has("message")) return {};
  return {"X-Template: yes", "X-Message: {{.text}}"};
}

}  // namespace

Alerts::Alerts(const queue::Queues& queues)
    : queues_(queues), thread_([this](const std::stop_token& stop) { run(stop); }) {}

void Alerts::run(const std::stop_token& stop) {
  for (std::uint64_t seen = 0; !stop.stop_requested();) {
    try {
      const Duration patience = outboxes_.empty() ? Duration(1h) : Duration(100ms);
      for (const queue::Event& event : queues_.events().after(seen, patience, stop)) {
        seen = event.sequence;
        take(event);
      }
      for (auto& [url, outbox] : outboxes_) send(url, outbox);
      std::erase_if(outboxes_, [](const auto& entry) { return entry.second.waiting.empty(); });
    } catch (const std::bad_alloc&) {
      real_clock().sleep(1s, stop);
    }
  }
}

void Alerts::take(const queue::Event& event) {
  constexpr std::size_t most_waiting = 20;
  const Options& settings = event.queue->config.settings;
  const auto url = settings.find("alert-url");
  if (alert_keyword(event.kind) == nullptr || url == settings.end()) return;
  std::deque<Alert>& waiting = outboxes_[url->second].waiting;
  // The latest says how things stand, and the first may be on its way.
  if (waiting.size() == most_waiting) waiting.erase(waiting.begin() + 1);
  waiting.push_back({event.queue->config.name, alert_body(event)});
}

void Alerts::send(const std::string& url, Outbox& outbox) const {
  constexpr std::chrono::seconds pauses[] = {1s, 10s, 60s};
  if (real_clock().now() < outbox.next_try) return;
  const Alert& alert = outbox.waiting.front();
  try {
    if (!outbox.sending) outbox.sending.emplace(url, alert.body, alert_headers(url));
    if (!outbox.sending->is_done()) return;
  } catch (const Error& failure) {
    outbox.sending.reset();
    const bool again = outbox.failures < std::ssize(pauses);
    queues_.context().log(
        LogLevel::warning,
        fmt::format("[{}] An alert did not reach alert-url, and is {}. {}", alert.printer,
                    again ? "tried again" : "dropped", failure.what()));
    if (again) {
      outbox.next_try = real_clock().now() + pauses[outbox.failures++];
      return;
    }
  }
  outbox.sending.reset();
  outbox.failures = 0;
  outbox.waiting.pop_front();
}

}  // namespace ribbon::server
