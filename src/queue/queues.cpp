#include "queue/queues.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <strings.h>
#include <sys/file.h>

#include <cstring>
#include <nlohmann/json.hpp>

#include "core/plain_text.h"
#include "core/refusal.h"
#include "print/bad_option.h"
#include "print/catalogue.h"
#include "print/option_values.h"
#include "queue/pool.h"
#include "queue/workers/workers.h"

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

/// The one of the queues that uses the same device as `printer`, or null.
const Queue* queue_on_port(const Members& queues, const print::Printer& printer) {
  for (const auto& queue : queues) {
    if (queue->printer()->port() == printer.port()) return queue.get();
  }
  return nullptr;
}

/// Once the printer's conversation is gone, the pool would print the sheet again elsewhere.
void check_no_awaited_sheet(const Queue& pool, const Queue& member) {
  const int job = pool.membership_of(member).value_or(Membership()).awaited_job;
  if (job == 0) return;
  throw Refusal(Refusal::Cause::not_possible,
                fmt::format("{} may still finish a sheet of job {} of the pool {}: connect the "
                            "printer again, or cancel that job first.",
                            member.name(), job, pool.name()));
}

void check_pool_settings(const Options& settings) {
  const auto ribbon = settings.find("ribbon-sheets");
  if (ribbon != settings.end() && !ribbon->second.empty() && ribbon->second != "0")
    throw print::BadOption(ribbon->first, ribbon->second, "set it on each of the pool's printers");
}

/// A thread that does the task four times a second.
std::jthread repeat(std::function<void()> task) {
  return std::jthread([task = std::move(task)](const std::stop_token& stop) {
    while (real_clock().sleep(std::chrono::milliseconds(250), stop)) task();
  });
}

}  // namespace

Queues::Queues(const std::filesystem::path& state_directory, const Limits& limits, const Log& log,
               bool wire_trace)
    : lock_(lock_state_directory(state_directory)),
      spool_(state_directory / "uploads", limits,
             [this] {
               for (const auto& queue : all()) queue->drop_kept_documents();
             }),
      context_{state_directory, limits, log, spool_, events_},
      wire_trace_(wire_trace) {
  const std::filesystem::path directory = state_directory / "queues";
  storage::create_private_directory(directory);
  std::error_code read_only;
  remove_all(directory / "deleted", read_only);
  default_file().load([&](const nlohmann::json& json) { json.at("uuid").get_to(default_uuid_); },
                      log);
  for (const int id : storage::numbered_entries(directory)) load(id);
  for (const auto& queue : all()) {
    if (queue->is_pool()) queue->use_members(stored_members(*queue), queues_with_printers());
    queue->listen_to_printers();
  }
  for (const auto& queue : all()) adopt_loaded_form(*queue);
  for (const auto& queue : all()) start(queue);
  timer_thread_ = repeat([this] {
    for_each_queue(&Queue::run_timers);
    start_missing_threads();
  });
  saving_thread_ = repeat([this] { for_each_queue(&Queue::save_changes); });
}

Queues::~Queues() { stop(); }

void Queues::load(int id) {
  highest_id_ = id;
  Config config;
  const Driver* driver = nullptr;
  std::shared_ptr<print::Printer> printer;
  const auto read = [&](const nlohmann::json& json) {
    config = config_from_json(json);
    if (config.id != id || find(config.name)) throw Error("it describes another queue");
    driver = &print::find_driver(config.driver_name);
    print::check_options(driver->model(), settable_options(driver->model()), config.settings);
    if (config.is_pool()) pool_member_names(config.device_uri);
    printer = printer_for(*driver, config.device_uri);
  };
  if (config_file(directory_of(id)).load(read, context_.log)) {
    queues_[id] = std::make_shared<Queue>(context_, *driver, config, directory_of(id), printer);
  } else {
    context_.log(LogLevel::error, fmt::format("{} holds no usable queue, and is left as it is.",
                                              directory_of(id).string()));
  }
}

Members Queues::stored_members(const Queue& pool) const {
  Members members;
  for (const std::string& name : pool_member_names(pool.device_uri())) {
    const auto member = find(name);
    if (!member || member->is_pool() || !can_share_pool(pool.driver(), member->driver())) {
      context_.log(LogLevel::error,
                   fmt::format("[{}] Its member {} is missing.", pool.name(), plain_text(name)));
    } else if (const Queue* const twin = queue_on_port(members, *member->printer())) {
      context_.log(LogLevel::error,
                   fmt::format("[{}] Its member {} is left out: it is the same printer as {}.",
                               pool.name(), member->name(), twin->name()));
    } else {
      members.push_back(member);
    }
  }
  return members;
}

Members Queues::queues_with_printers() const {
  Members queues = all();
  std::erase_if(queues, [](const auto& queue) { return queue->is_pool(); });
  return queues;
}

Members Queues::members_for(const std::string& pool_uri, const Driver* driver) const {
  Members members;
  for (const std::string& name : pool_member_names(pool_uri)) {
    const auto member = find(name);
    const auto refuse = [&](std::string_view why) {
      throw OptionError(
          fmt::format("\"{}\" cannot be in the pool: {}.", plain_text(name, 80), why));
    };
    if (!member) refuse("there is no such printer, so add it first");
    if (member->is_pool()) refuse("it is a pool itself");
    if (!member->driver().model().photo)
      refuse("only photo printers can, since forms keep their order");
    if (driver == nullptr) driver = &member->driver();
    if (!can_share_pool(*driver, member->driver()))
      refuse(fmt::format("it is not of the same family as the {}", driver->model().name));
    if (const Queue* const twin = queue_on_port(members, *member->printer()))
      refuse(fmt::format("it is the same printer as {}", twin->name()));
    members.push_back(member);
  }
  return members;
}

const Driver& Queues::pool_driver(const std::string& pool_uri) const {
  return members_for(pool_uri, nullptr).front()->driver();
}

std::vector<std::shared_ptr<Queue>> Queues::pools_with(const Queue& member) const {
  std::vector<std::shared_ptr<Queue>> pools = all();
  std::erase_if(pools, [&](const auto& pool) { return !pool->membership_of(member); });
  return pools;
}

std::vector<std::shared_ptr<Queue>> Queues::sharing_paper_with(const Queue& queue) const {
  std::vector<std::shared_ptr<Queue>> others = all();
  std::erase_if(others, [&](const auto& other) {
    return other.get() == &queue || queue.driver().model().photo || other->driver().model().photo ||
           other->printer()->port() != queue.printer()->port();
  });
  return others;
}

/// What is loaded belongs to the printer, so the queue's `media-ready` becomes that of them all.
void Queues::share_loaded_form(const Queue& queue) {
  const auto loaded_in = [](const Queue& each) {
    const Settings settings = each.settings();
    return settings.values().contains("media-ready") ? settings.get("media-ready") : "";
  };
  const std::string form = loaded_in(queue);
  for (const auto& other : sharing_paper_with(queue)) {
    if (loaded_in(*other) == form) continue;
    try {
      other->configure({{"media-ready", form}});
      context_.log(LogLevel::info, fmt::format("[{}] Its media-ready is now that of {}.",
                                               other->name(), queue.name()));
    } catch (const Error& error) {
      context_.log(LogLevel::warning, fmt::format("[{}] It cannot take the media-ready of {}. {}",
                                                  other->name(), queue.name(), error.what()));
    }
  }
}

/// For a queue that is new to its device. If it does not say what is loaded, another may.
void Queues::adopt_loaded_form(Queue& queue) {
  std::vector<std::shared_ptr<Queue>> candidates = sharing_paper_with(queue);
  candidates.insert(candidates.begin(), queue.shared_from_this());
  for (const auto& each : candidates) {
    if (each->settings().values().contains("media-ready")) return share_loaded_form(*each);
  }
}

void Queues::check_raw_port(const Options& settings, int queue_id) const {
  const auto port = settings.find("raw-port");
  if (port == settings.end() || port->second == "0") return;
  for (const auto& queue : all()) {
    if (queue->id() != queue_id && queue->settings().get("raw-port") == port->second)
      throw print::BadOption("raw-port", port->second, queue->name() + " has it already");
  }
}

void Queues::for_each_queue(void (Queue::*task)()) const {
  for (const auto& queue : all()) {
    try {
      std::invoke(task, *queue);
    } catch (const std::exception& failure) {
      context_.log(LogLevel::error, fmt::format("[{}] {}", queue->name(), failure.what()));
    }
  }
}

void Queues::start_missing_threads() {
  const std::unique_lock changing(changing_, std::try_to_lock);
  if (!changing) return;
  for (const auto& entry : workers_) entry.second->start();
}

void Queues::start(const std::shared_ptr<Queue>& queue) {
  start_workers(*queue);
  for (QueueObserver* observer : observers_) observer->queue_added(queue);
}

void Queues::start_workers(Queue& queue) {
  queue.start_dispatching();
  (workers_[queue.id()] = std::make_unique<Workers>(queue.work_sources(), context_))->start();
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
  const bool pool = is_pool_uri(device_uri);
  const Driver& driver =
      pool && driver_name.empty() ? pool_driver(device_uri) : print::find_driver(driver_name);
  const Members members = pool ? members_for(device_uri, &driver) : Members();
  if (pool) check_pool_settings(settings);
  auto printer = printer_for(driver, device_uri);
  const Config config{highest_id_ + 1,
                      random_uuid(),
                      name,
                      driver.model().driver_name,
                      device_uri,
                      Settings(driver, {}, context_.state_directory).changed(settings)};
  check_raw_port(config.settings, config.id);

  const std::filesystem::path directory = directory_of(config.id);
  storage::create_private_directory(directory);
  config_file(directory).save(config_to_json(config));
  highest_id_ = config.id;
  auto queue = std::make_shared<Queue>(context_, driver, config, directory, std::move(printer));
  if (pool) queue->use_members(members);
  queue->listen_to_printers();
  {
    const std::lock_guard lock(mutex_);
    queues_[config.id] = queue;
  }
  context_.log(LogLevel::info,
               fmt::format("[{}] Added, with {} on {}.", name, config.driver_name, device_uri));
  queue->announce(Event::Kind::queue_added);
  adopt_loaded_form(*queue);
  start(queue);
  return queue;
}

void Queues::remove(int id) {
  const std::lock_guard changing(changing_);
  const auto queue = find(id);
  if (!queue) throw Refusal(Refusal::Cause::not_found, "There is no such printer.");
  const auto pools = pools_with(*queue);
  for (const auto& pool : pools) {
    if (!pool->membership_of(*queue)->former) {
      throw Refusal(Refusal::Cause::not_possible,
                    fmt::format("{} is in the pool {}: take it out of that first.", queue->name(),
                                pool->name()));
    }
    check_no_awaited_sheet(*pool, *queue);
  }
  if (access(directory_of(id).c_str(), W_OK) != 0 && errno == EROFS)
    throw Error("The printer cannot be deleted while the server's disk is read-only.");
  {
    const std::lock_guard lock(mutex_);
    queues_.erase(id);
  }
  for (QueueObserver* observer : observers_) observer->queue_removed(queue);
  queue->close(StopCause::cancel);
  workers_.erase(id);
  queue->save_changes();  // So that nothing is left to be written once the directory has gone.
  for (const auto& pool : pools) restart_pool(*pool, stored_members(*pool));  // Frees the device.
  queue->announce(Event::Kind::queue_removed);
  // Renamed first, so that a power cut cannot leave half a queue.
  const std::filesystem::path deleted = directory_of(id).replace_filename("deleted");
  rename(directory_of(id), deleted);
  storage::sync_to_disk(deleted.parent_path());
  remove_all(deleted);
  context_.log(LogLevel::info, fmt::format("[{}] Deleted.", queue->name()));
}

void Queues::modify(Queue& queue, const Options& changes,
                    const std::optional<std::string>& device_uri) {
  const std::lock_guard changing(changing_);
  const bool moves = device_uri && *device_uri != queue.device_uri();
  if (moves && is_pool_uri(*device_uri) != queue.is_pool())
    throw OptionError("A pool cannot become a printer, nor a printer a pool: add a new one.");
  const auto printer = moves ? printer_for(queue.driver(), *device_uri) : nullptr;
  const Members members =
      moves && queue.is_pool() ? members_for(*device_uri, &queue.driver()) : Members();
  if (printer) check_move(queue, *printer);
  if (queue.is_pool()) check_pool_settings(changes);
  if (changes.contains("raw-port")) check_raw_port(queue.settings().changed(changes), queue.id());
  queue.configure(changes);
  if (!moves && changes.contains("media-ready")) share_loaded_form(queue);
  if (!moves) return;
  if (queue.is_pool()) return change_members(queue, *device_uri, members);
  move_queue(queue, printer);
  adopt_loaded_form(queue);
}

void Queues::check_move(const Queue& member, const print::Printer& printer) const {
  for (const auto& pool : pools_with(member)) {
    check_no_awaited_sheet(*pool, member);
    if (pool->membership_of(member)->former) continue;
    Members others = stored_members(*pool);
    std::erase_if(others, [&](const auto& other) { return other.get() == &member; });
    if (const Queue* const twin = queue_on_port(others, printer)) {
      throw OptionError(
          fmt::format("{} cannot use that device: it is the same printer as {}, and both are in "
                      "the pool {}.",
                      member.name(), twin->name(), pool->name()));
    }
  }
}

void Queues::move_queue(Queue& queue, const std::shared_ptr<print::Printer>& printer) {
  queue.use_printer(printer);
  queue.listen_to_printers();
  for (const auto& pool : pools_with(queue)) {
    pool->stop_dispatching(StopCause::pause);
    pool->listen_to_printers();
    pool->start_dispatching();
  }
}

void Queues::change_members(Queue& pool, const std::string& pool_uri, const Members& members) {
  pool.set_device_uri(pool_uri);
  restart_pool(pool, members);
}

void Queues::restart_pool(Queue& pool, const Members& members) {
  pool.stop_dispatching(StopCause::shutdown);
  workers_.erase(pool.id());
  pool.use_members(members, queues_with_printers());
  pool.listen_to_printers();
  start_workers(pool);
}

void Queues::follow(const std::string& from, const std::string& to) {
  const std::lock_guard changing(changing_);
  std::vector<std::shared_ptr<Queue>> moving = all();
  std::erase_if(moving,
                [&](const auto& queue) { return queue->is_pool() || queue->device_uri() != from; });
  for (const auto& queue : moving) {
    queue->printer()->relocate(to);
    queue->set_device_uri(to);
    context_.log(LogLevel::info, fmt::format("[{}] Its printer is now on {}.", queue->name(), to));
  }
}

void Queues::stop() {
  const std::lock_guard changing(changing_);
  for (const auto& queue : all()) queue->close();
  workers_.clear();
  for_each_queue(&Queue::save_changes);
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
  const std::lock_guard changing(changing_);
  default_file().save({{"uuid", queue.uuid()}});
  const std::lock_guard lock(mutex_);
  default_uuid_ = queue.uuid();
}

std::shared_ptr<print::Printer> Queues::printer_for(const Driver& driver,
                                                    const std::string& uri) const {
  if (plain_text(uri, 1000) != uri)
    throw OptionError("Bad device URI: it is too long, or is not plain text.");
  if (is_pool_uri(uri)) return nullptr;
  auto port = std::make_shared<print::Port>(context_.clock);
  for (const auto& queue : queues_with_printers()) {
    auto printer = queue->printer();
    if (printer->uri() == uri && &printer->driver() == &driver) return printer;
    if (print::port_name(printer->uri()) == print::port_name(uri)) port = printer->port();
  }
  print::Printer::Trace trace;
  if (wire_trace_) {
    trace = [log = context_.log, uri](std::string_view line) {
      log(LogLevel::info, fmt::format("[{}] {}", uri, line));
    };
  }
  return std::make_shared<print::Printer>(driver, uri, context_.state_directory, trace, port);
}

std::filesystem::path Queues::directory_of(int id) const {
  return context_.state_directory / "queues" / std::to_string(id);
}

storage::StoredFile Queues::default_file() const {
  constexpr int format_version = 1;
  return {context_.state_directory / "queues" / "default.json", format_version};
}

}  // namespace ribbon::queue
