// A queue's configuration. Its jobs are in queue_intake.cpp and queue_printing.cpp.

#include "queue/queue.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "queue/plain_text.h"
#include "queue/refusal.h"
#include "queue/storage/stored_file.h"

namespace ribbon::queue {

Queue::Queue(const Context& context, Config config, std::filesystem::path directory,
             std::shared_ptr<print::Printer> printer)
    : context_(context),
      directory_(std::move(directory)),
      id_(config.id),
      uuid_(config.uuid),
      name_(config.name),
      driver_(printer->driver()),
      config_(std::move(config)),
      printer_(std::move(printer)),
      jobs_(directory_ / "jobs", context.spool, context.log),
      keep_for_(std::stoi(settings().get("keep-minutes"))) {
  for (const auto& [id, job] : jobs_.all()) {
    if (job.state == JobState::incoming)
      document_due_[id] = real_clock().now() + context_.limits.document_timeout;
  }
}

std::shared_ptr<print::Printer> Queue::printer() const {
  const std::lock_guard lock(mutex_);
  return printer_;
}

Snapshot Queue::snapshot() const {
  const std::lock_guard lock(mutex_);
  return {config_,
          status_,
          printing_id_ != 0,
          jobs_.unfinished(),
          config_changed_,
          state_changed_,
          real_clock().now() < notice_ends_ ? notice_ : ""};
}

Settings Queue::settings() const {
  const std::lock_guard lock(mutex_);
  return {driver_, config_.settings, context_.state_directory};
}

void Queue::configure(const Options& changes) {
  const std::lock_guard lock(mutex_);
  change_config([&](Config& config) {
    config.settings = Settings(driver_, config.settings, context_.state_directory).changed(changes);
  });
  keep_for_ = std::chrono::minutes(
      std::stoi(Settings(driver_, config_.settings, context_.state_directory).get("keep-minutes")));
  prune();
}

void Queue::use_printer(std::shared_ptr<print::Printer> printer) {
  const std::lock_guard lock(mutex_);
  change_config([&](Config& config) { config.device_uri = printer->uri(); });
  if (printer == printer_) return;
  printer_ = std::move(printer);
  if (printing_id_ != 0) stops_[printing_id_].request_stop();
}

void Queue::pause(bool after_job) {
  const std::lock_guard lock(mutex_);
  change_config([](Config& config) { config.paused = true; });
  if (printing_id_ != 0 && !after_job) stops_[printing_id_].request_stop();
  state_changed_ = config_changed_;
}

void Queue::resume() {
  const std::lock_guard lock(mutex_);
  change_config([](Config& config) { config.paused = false; });
  state_changed_ = config_changed_;
  job_ready_.notify_all();
}

void Queue::accept_jobs(bool accepting) {
  const std::lock_guard lock(mutex_);
  change_config([&](Config& config) { config.accepting = accepting; });
}

void Queue::identify(std::string_view message) {
  const std::lock_guard lock(mutex_);
  notice_ = message.empty() ? "Someone is looking for this printer." : plain_text(message);
  notice_ends_ = real_clock().now() + std::chrono::seconds(30);
  log(LogLevel::info, "Identify: " + notice_);
}

void Queue::keep_announced_name(const std::string& name) {
  const std::lock_guard lock(mutex_);
  if (name == config_.announced_name()) return;
  log(LogLevel::warning,
      fmt::format("Its name is taken on the network, or too long, so it appears as {}.", name));
  try {
    change_config([&](Config& config) { config.alias = name; });
  } catch (const std::exception&) {
    config_.alias = name;  // It is true all the same, and the next change stores it.
  }
}

void Queue::close() {
  const std::lock_guard lock(mutex_);
  // The worker may have been making a page, with a sheet moving, and not listening to the printer.
  if (!closed_) last_report_ = real_clock().now();
  // The worker may have been drawing a page, so only silence from now on is the printer's.
  if (!std::exchange(closed_, true)) last_report_ = real_clock().now();
  for (auto& entry : stops_) entry.second.request_stop();
}

void Queue::check_open() const {
  if (closed_)
    throw Refusal(Refusal::Cause::not_found, "The printer has been deleted or shut down.");
}

void Queue::change_config(const std::function<void(Config&)>& change) {
  check_open();
  Config changed = config_;
  change(changed);
  config_file(directory_).save(config_to_json(changed));
  config_ = std::move(changed);
  config_changed_ = std::time(nullptr);
}

void Queue::log(LogLevel level, std::string_view line) const {
  context_.log(level, fmt::format("[{}] {}", name_, line));
}

}  // namespace ribbon::queue
