// A queue's configuration and counts, and what it does when the disk will not take them.

#include "queue/queue.h"

#include <fmt/format.h>

#include <cstring>
#include <nlohmann/json.hpp>

#include "core/plain_text.h"
#include "core/refusal.h"
#include "storage/stored_file.h"

namespace ribbon::queue {
namespace {

storage::StoredFile counts_file(const std::filesystem::path& directory) {
  return {directory / "counts.json", counts_format_version};
}

}  // namespace

Queue::Queue(const Context& context, Config config, std::filesystem::path directory,
             std::shared_ptr<print::Printer> printer)
    : context_(context),
      directory_(std::move(directory)),
      id_(config.id),
      uuid_(config.uuid),
      name_(config.name),
      driver_(printer->driver()),
      is_pool_(config.is_pool()),
      config_(std::move(config)),
      printer_(std::move(printer)),
      jobs_(directory_ / "jobs", context.spool,
            [this](LogLevel level, std::string_view line) { log(level, line); }),
      lanes_(is_pool_ ? 0 : 1) {
  counts_file(directory_)
      .load([&](const nlohmann::json& json) { counts_ = counts_from_json(json); }, context_.log);
  for (const auto& [id, job] : jobs_.all()) {
    if (job.state == JobState::incoming)
      document_due_[id] = real_clock().now() + context_.limits.document_timeout;
  }
  catch_up();
  published_ = std::make_shared<const Snapshot>(current_snapshot());
}

std::shared_ptr<print::Printer> Queue::printer() const {
  const std::lock_guard lock(mutex_);
  return printer_;
}

Members Queue::members() const {
  const std::lock_guard lock(mutex_);
  Members members;
  for (const Lane& lane : lanes_) {
    if (lane.member) members.push_back(lane.member);
  }
  return members;
}

Settings Queue::settings() const {
  const std::lock_guard lock(mutex_);
  return current_settings();
}

Settings Queue::current_settings() const {
  return {driver_, config_.settings, context_.state_directory};
}

bool Queue::is_paused() const {
  const std::lock_guard lock(mutex_);
  return config_.paused;
}

void Queue::configure(const Options& changes) {
  // Checking a profile takes too long for the lock. The registry makes one change at a time.
  const Options before = settings().values();
  const Options after = Settings(driver_, before, context_.state_directory).changed(changes);
  const std::lock_guard lock(mutex_);
  change_config([&](Config& config) {
    for (const auto& change : changes) {
      config.settings.erase(change.first);
      if (const auto value = after.find(change.first); value != after.end())
        config.settings.insert(*value);
    }
  });
  for (Lane& lane : lanes_) lane.retry_at.clear();
  prune();
  changed_.notify_all();
}

void Queue::use_printer(std::shared_ptr<print::Printer> printer) {
  const std::lock_guard lock(mutex_);
  change_config([&](Config& config) { config.device_uri = printer->uri(); });
  if (printer == printer_) return;
  printer_ = std::move(printer);
  stop_all_claims(StopCause::shutdown);
}

void Queue::use_members(const Members& members) {
  const std::lock_guard lock(mutex_);
  std::vector<Lane> lanes(members.size());
  for (std::size_t index = 0; index < lanes.size(); ++index) {
    lanes[index].member = members[index];
    lanes[index].unsettled = sheets_with_keys(members[index]->printer()->unsettled_jobs());
  }
  lanes_ = std::move(lanes);
  last_lane_.clear();
  publish();
}

void Queue::listen_to_printers() {
  for (int lane = 0; lane < lane_count(); ++lane) printer_of(lane)->listen(shared_from_this());
}

Unstored Queue::pause(bool after_job) {
  const std::lock_guard lock(mutex_);
  finishing_.clear();
  for (const auto& [id, job] : jobs_.all()) {
    if (after_job && job.state == JobState::printing) finishing_.insert(id);
  }
  Unstored result = force_config([](Config& config) { config.paused = true; });
  if (!after_job) stop_all_claims(StopCause::pause);
  return result;
}

Unstored Queue::resume() {
  const std::lock_guard lock(mutex_);
  for (Lane& lane : lanes_) {
    (lane.member ? lane.member->printer() : printer_)->try_now();
    lane.retry_at.clear();
    lane.refused_media.clear();
    lane.setback.reset();
  }
  next_disk_check_ = {};
  return force_config([](Config& config) { config.paused = false; });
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

void Queue::reset_trip() {
  change_counts([](Counts& counts) {
    counts.trip_sheets = 0;
    counts.trip_started = std::time(nullptr);
  });
}

void Queue::new_ribbon() {
  change_counts([](Counts& counts) { counts.sheets_on_ribbon = 0; });
}

void Queue::change_counts(const std::function<void(Counts&)>& change) {
  const std::lock_guard lock(mutex_);
  check_open();
  Counts changed = counts_;
  change(changed);
  counts_file(directory_).save(counts_to_json(changed));
  counts_ = std::move(changed);
  publish();
}

void Queue::keep_announced_name(const std::string& name) {
  const std::lock_guard lock(mutex_);
  if (name == config_.announced_name() || closed_) return;
  log(LogLevel::warning,
      fmt::format("Its name is taken on the network, or too long, so it appears as {}.", name));
  force_config([&](Config& config) { config.alias = name; });
}

void Queue::stop_lanes(StopCause cause) {
  const std::lock_guard lock(mutex_);
  if (!std::exchange(lanes_stopped_, true)) {
    // A lane may have been drawing a page, so only silence from now on is its printer's.
    for (Lane& lane : lanes_) lane.last_report = real_clock().now();
  }
  stop_all_claims(cause);
}

void Queue::start_lanes() {
  const std::lock_guard lock(mutex_);
  lanes_stopped_ = closed_;
  changed_.notify_all();
}

void Queue::close(StopCause cause) {
  {
    const std::lock_guard lock(mutex_);
    if (!std::exchange(closed_, true)) catch_up();
  }
  stop_lanes(cause);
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
  config_unstored_ = false;
  config_ = std::move(changed);
  config_changed_ = std::time(nullptr);
  publish();
}

/// For a change that must take effect whether or not the disk can take it.
Unstored Queue::force_config(const std::function<void(Config&)>& change) {
  check_open();
  change(config_);
  config_changed_ = std::time(nullptr);
  config_unstored_ = !store(config_file(directory_), config_to_json(config_));
  publish();
  return unstored(!config_unstored_);
}

void Queue::store_counts() {
  counts_unstored_ = !store(counts_file(directory_), counts_to_json(counts_));
}

bool Queue::store(const storage::StoredFile& file, const nlohmann::json& content) {
  try {
    context_.spool.store_record([&] { file.save(content); });
    return true;
  } catch (const Error& error) {
    own_disk_trouble_ = error.what();
    return false;
  }
}

void Queue::catch_up() {
  own_disk_trouble_.clear();
  jobs_.catch_up();
  if (config_unstored_) config_unstored_ = !store(config_file(directory_), config_to_json(config_));
  if (counts_unstored_) store_counts();
  // Known before a sheet is fed, and not only when its record fails.
  if (access(directory_.c_str(), W_OK) != 0 && errno == EROFS)
    own_disk_trouble_ = "The server's disk has become read-only.";
  context_.spool.renew_reserve();
}

const std::string& Queue::disk_trouble() const {
  return own_disk_trouble_.empty() ? jobs_.trouble() : own_disk_trouble_;
}

Unstored Queue::unstored(bool stored) const {
  if (stored) return std::nullopt;
  return fmt::format("This has taken effect, but could not be stored, so a restart may undo it. {}",
                     disk_trouble());
}

void Queue::log(LogLevel level, std::string_view line) const {
  context_.log(level, fmt::format("[{}] {}", name_, line));
}

}  // namespace ribbon::queue
