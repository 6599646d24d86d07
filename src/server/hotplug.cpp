#include "server/hotplug.h"

#include <fmt/format.h>
#include <strings.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "print/catalogue.h"
#include "transport/usb_plan.h"

namespace ribbon::server {
namespace {

constexpr int hotplug_format_version = 1;

std::set<std::string> device_uris(const queue::Queues& queues) {
  std::set<std::string> uris;
  for (const auto& queue : queues.all()) uris.insert(queue->device_uri());
  return uris;
}

std::vector<std::string> queue_names(const queue::Queues& queues) {
  std::vector<std::string> names;
  for (const auto& queue : queues.all()) names.push_back(queue->name());
  return names;
}

bool lists(const std::vector<transport::UsbPrinter>& printers, const std::string& uri) {
  return std::any_of(printers.begin(), printers.end(),
                     [&](const transport::UsbPrinter& one) { return one.found.uri == uri; });
}

}  // namespace

Hotplug::Hotplug(queue::Queues& queues, bool add_queues)
    : queues_(queues),
      add_queues_(add_queues),
      file_(queues.context().state_directory / "hotplug.json", hotplug_format_version),
      watcher_(print::drivers()) {
  file_.load([&](const nlohmann::json& json) { json.at("served").get_to(served_); },
             queues.context().log);
  look({});
  thread_ = std::jthread([this](const std::stop_token& stop) {
    while (!stop.stop_requested()) look(stop);
  });
}

void Hotplug::look(const std::stop_token& stop) {
  try {
    const std::vector<transport::UsbPrinter>& attached = watcher_.next(stop);
    if (!stop.stop_requested()) reconcile(attached);
    last_failure_.clear();
  } catch (const std::exception& failure) {
    // The next look tries again, so a full disk delays a queue and no more.
    if (std::exchange(last_failure_, failure.what()) != failure.what()) {
      queues_.context().log(LogLevel::error,
                            fmt::format("Cannot set up a USB printer: {}", failure.what()));
    }
  }
}

void Hotplug::reconcile(const std::vector<transport::UsbPrinter>& attached) {
  // Once it is unplugged, a printer that is known only by its port cannot be known again.
  std::set<std::string> served = served_;
  std::erase_if(served, [&](const std::string& uri) {
    const auto address = transport::UsbAddress::parse(uri);
    return !address || (!address->port.empty() && !lists(attached, uri));
  });

  const transport::UsbPlan plan = transport::plan_usb(device_uris(queues_), attached, served);
  for (const auto& move : plan.moves) queues_.follow(move.first, move.second);
  for (const transport::UsbPrinter& printer : attached) {
    const transport::FoundDevice& found = printer.found;
    if (lists(plan.unserved, found.uri)) {
      if (!add_queues_ || found.driver_name.empty() || served.contains(found.uri)) continue;
      queues_.add(free_queue_name(found.description, queue_names(queues_)), found.driver_name,
                  found.uri);
    }
    served.insert(found.uri);
  }
  remember(std::move(served));
}

void Hotplug::remember(std::set<std::string> served) {
  if (served == served_) return;
  served_ = std::move(served);
  file_.save({{"served", served_}});
}

std::string free_queue_name(const std::string& description, const std::vector<std::string>& taken) {
  std::string name = description;
  const auto clashes = [&](const std::string& other) {
    return strcasecmp(queue::slug_for(other).c_str(), queue::slug_for(name).c_str()) == 0;
  };
  for (int number = 2; std::any_of(taken.begin(), taken.end(), clashes); ++number) {
    name = fmt::format("{} {}", description, number);
  }
  return name;
}

}  // namespace ribbon::server
