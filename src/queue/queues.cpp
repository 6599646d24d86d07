#include "queue/queues.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <strings.h>
#include <sys/file.h>

#include <cstring>
#include <nlohmann/json.hpp>

#include "print/catalogue.h"
#include "print/option_values.h"
#include "queue/plain_text.h"
#include "queue/refusal.h"

namespace ribbon::queue {
namespace {

Descriptor lock_state_directory(const std::filesystem::path& directory) {
  Descriptor lock(open(directory.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!lock)
    throw Error(fmt::format("Cannot open {}: {}.", directory.string(), std::strerror(errno)));
  // A server that was killed a moment ago may not have let go yet.
  for (int tries = 0; flock(lock.get(), LOCK_EX | LOCK_NB) != 0; ++tries) {
    if (tries == 20) {
      throw Error(fmt::format(
          "Another server is using {}: stop it, or give this one its own state-directory.",
          directory.string()));
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  }
  return lock;
}

}  // namespace

Queues::Queues(const std::filesystem::path& state_directory, const Limits& limits, const Log& log,
               bool wire_trace)
    : lock_(lock_state_directory(state_directory)),
      spool_(state_directory / "uploads", limits,
             [this] {
               for (const auto& queue : all()) queue->drop_kept_documents();
             }),
      context_{state_directory, limits, log, spool_},
      wire_trace_(wire_trace) {
  const std::filesystem::path directory = state_directory / "queues";
  create_private_directory(directory);
  remove_all(directory / "deleted");
  default_file().load([&](const nlohmann::json& json) { json.at("uuid").get_to(default_uuid_); },
                      log);
  for (const int id : numbered_entries(directory)) load(id);
  for (const auto& queue : all()) start(queue);
}

Queues::~Queues() { stop(); }

void Queues::load(int id) {
  highest_id_ = id;
  Config config;
  std::shared_ptr<print::Printer> printer;
  const auto read = [&](const nlohmann::json& json) {
    config = config_from_json(json);
    if (config.id != id || find(config.name)) throw Error("it describes another queue");
    const Driver& driver = print::find_driver(config.driver_name);
    print::check_options(driver.model(), settable_options(driver.model()), config.settings);
    printer = printer_for(driver, config.device_uri);
  };
  if (config_file(directory_of(id)).load(read, context_.log)) {
    queues_[id] = std::make_shared<Queue>(context_, config, directory_of(id), printer);
  } else {
    context_.log(LogLevel::error, fmt::format("{} holds no usable queue, and is left as it is.",
                                              directory_of(id).string()));
  }
}

void Queues::start(const std::shared_ptr<Queue>& queue) {
  workers_[queue->id()] = std::make_unique<Worker>(queue, context_);
  for (QueueObserver* observer : observers_) observer->queue_added(queue);
}

void Queues::observe(QueueObserver& observer) {
  const std::lock_guard changing(changing_);
  observers_.push_back(&observer);
  for (const auto& queue : all()) observer.queue_added(queue);
}

void Queues::forget(QueueObserver& observer) {
  const std::lock_guard changing(changing_);
  std::erase(observers_, &observer);
}

std::shared_ptr<Queue> Queues::add(const std::string& name, std::string_view driver_name,
                                   const std::string& device_uri, const Options& settings) {
  const std::lock_guard changing(changing_);
  check_queue_name(name);
  if (find(name)) {
    throw Refusal(Refusal::Cause::not_possible,
                  fmt::format("There is already a printer named \"{}\".", name));
  }
  const Driver& driver = print::find_driver(driver_name);
  auto printer = printer_for(driver, device_uri);
  const Config config{highest_id_ + 1,
                      random_uuid(),
                      name,
                      std::string(driver_name),
                      device_uri,
                      Settings(driver, {}, context_.state_directory).changed(settings)};

  const std::filesystem::path directory = directory_of(config.id);
  create_private_directory(directory);
  config_file(directory).save(config_to_json(config));
  highest_id_ = config.id;
  auto queue = std::make_shared<Queue>(context_, config, directory, std::move(printer));
  {
    const std::lock_guard lock(mutex_);
    queues_[config.id] = queue;
  }
  context_.log(LogLevel::info,
               fmt::format("[{}] Added, with {} on {}.", name, driver_name, device_uri));
  start(queue);
  return queue;
}

void Queues::remove(int id) {
  const std::lock_guard changing(changing_);
  const auto queue = find(id);
  if (!queue) throw Refusal(Refusal::Cause::not_found, "There is no such printer.");
  {
    const std::lock_guard lock(mutex_);
    queues_.erase(id);
  }
  for (QueueObserver* observer : observers_) observer->queue_removed(queue);
  workers_.erase(id);
  // Renamed first, so that a power cut cannot leave half a queue.
  const std::filesystem::path deleted = directory_of(id).replace_filename("deleted");
  rename(directory_of(id), deleted);
  sync_to_disk(deleted.parent_path());
  remove_all(deleted);
  context_.log(LogLevel::info, fmt::format("[{}] Deleted.", queue->name()));
}

void Queues::modify(Queue& queue, const Options& changes,
                    const std::optional<std::string>& device_uri) {
  const std::lock_guard changing(changing_);
  const bool moves = device_uri && *device_uri != queue.printer()->uri();
  const auto printer = moves ? printer_for(queue.driver(), *device_uri) : nullptr;
  queue.configure(changes);
  if (printer) queue.use_printer(printer);
}

void Queues::follow(const std::string& from, const std::string& to) {
  const std::lock_guard changing(changing_);
  std::vector<std::shared_ptr<Queue>> moving = all();
  std::erase_if(moving, [&](const auto& queue) { return queue->printer()->uri() != from; });
  for (const auto& queue : moving) {
    queue->printer()->relocate(to);
    queue->use_printer(queue->printer());
    context_.log(LogLevel::info, fmt::format("[{}] Its printer is now on {}.", queue->name(), to));
  }
}

void Queues::stop() {
  const std::lock_guard changing(changing_);
  for (const auto& queue : all()) queue->close();
  workers_.clear();
}

std::vector<std::shared_ptr<Queue>> Queues::all() const {
  const std::lock_guard lock(mutex_);
  std::vector<std::shared_ptr<Queue>> queues;
  queues.reserve(queues_.size());
  for (const auto& entry : queues_) queues.push_back(entry.second);
  return queues;
}

std::shared_ptr<Queue> Queues::find(int id) const {
  const std::lock_guard lock(mutex_);
  const auto found = queues_.find(id);
  return found == queues_.end() ? nullptr : found->second;
}

std::shared_ptr<Queue> Queues::find(std::string_view name) const {
  const std::string slug = slug_for(name);
  for (const auto& queue : all()) {
    if (strcasecmp(slug_for(queue->name()).c_str(), slug.c_str()) == 0) return queue;
  }
  return nullptr;
}

std::shared_ptr<Queue> Queues::default_queue() const {
  const std::lock_guard lock(mutex_);
  for (const auto& entry : queues_) {
    if (entry.second->uuid() == default_uuid_) return entry.second;
  }
  return queues_.empty() ? nullptr : queues_.begin()->second;
}

void Queues::set_default(const Queue& queue) {
  const std::lock_guard lock(mutex_);
  default_file().save({{"uuid", queue.uuid()}});
  default_uuid_ = queue.uuid();
}

std::shared_ptr<print::Printer> Queues::printer_for(const Driver& driver,
                                                    const std::string& uri) const {
  if (plain_text(uri, 1000) != uri)
    throw OptionError("Bad device URI: it is too long, or is not plain text.");
  for (const auto& queue : all()) {
    auto printer = queue->printer();
    if (printer->uri() == uri && &printer->driver() == &driver) return printer;
  }
  print::Printer::Trace trace;
  if (wire_trace_) {
    trace = [log = context_.log, uri](std::string_view line) {
      log(LogLevel::info, fmt::format("[{}] {}", uri, line));
    };
  }
  return std::make_shared<print::Printer>(driver, uri, context_.state_directory, trace);
}

std::filesystem::path Queues::directory_of(int id) const {
  return context_.state_directory / "queues" / std::to_string(id);
}

StoredFile Queues::default_file() const {
  constexpr int format_version = 1;
  return {context_.state_directory / "queues" / "default.json", format_version};
}

}  // namespace ribbon::queue
