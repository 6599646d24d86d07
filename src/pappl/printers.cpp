#include "pappl/printers.h"

#include <fmt/core.h>

#include "ipp/option_strings.h"
#include "ipp/request.h"
#include "pappl/driver_data.h"
#include "pappl/last_resort.h"
#include "print/catalogue.h"

namespace ribbon::server {
namespace {

/// Set while a change that PAPPL began is being copied to the queues.
thread_local bool following_pappl = false;
/// Set while a new queue is being copied to PAPPL.
thread_local bool leading_pappl = false;

void follow_pappl(queue::Queues& queues, const std::function<void()>& change) noexcept {
  following_pappl = true;
  try {
    change();
  } catch (const std::exception& failure) {
    queues.context().log(queue::LogLevel::error, failure.what());
  }
  following_pappl = false;
}

const char* match_driver(const char* /*info*/, const char* /*uri*/, const char* device_id,
                         void* /*data*/) noexcept {
  const Driver* driver = print::match_device_id(device_id != nullptr ? device_id : "");
  return driver != nullptr ? driver->model().driver_name.c_str() : nullptr;
}

}  // namespace

PapplPrinters::PapplPrinters(pappl_system_t* system, queue::Queues& queues)
    : system_(system), queues_(queues) {
  register_streaming(system, queues);
  serve_option_strings(system);
  const std::span<pappl_pr_driver_t> list = driver_list();
  papplSystemSetPrinterDrivers(system, static_cast<int>(list.size()), list.data(), match_driver,
                               printer_created, describe_driver, this);
  queues_.observe(*this);
}

PapplPrinters::~PapplPrinters() {
  finish_removals();
  queues_.forget(*this);
}

pappl_printer_t* PapplPrinters::find(const queue::Queue& queue) const {
  return papplSystemFindPrinter(system_, resource_of(queue).c_str(), 0, nullptr);
}

void PapplPrinters::follow_default() {
  const auto queue = queues_.default_queue();
  if (queue && papplSystemGetDefaultPrinterID(system_) != queue->id())
    papplSystemSetDefaultPrinterID(system_, queue->id());
}

void PapplPrinters::queue_added(const std::shared_ptr<queue::Queue>& queue) {
  papplSystemSetNextPrinterID(system_, queue->id() + 1);
  if (following_pappl) return;
  const queue::Config config = queue->snapshot().config;
  // Without a device ID, PAPPL makes one that lists the formats which clients can send.
  leading_pappl = true;
  papplPrinterCreate(system_, config.id, config.name.c_str(), config.driver_name.c_str(), nullptr,
                     config.device_uri.c_str());
  leading_pappl = false;
}

void PapplPrinters::queue_removed(const std::shared_ptr<queue::Queue>& queue) {
  if (following_pappl) return;
  const std::unique_lock alone(in_use_);
  if (pappl_printer_t* printer = find(*queue)) papplPrinterDelete(printer);
}

bool PapplPrinters::describe_driver(pappl_system_t* /*system*/, const char* driver_name,
                                    const char* /*device_uri*/, const char* /*device_id*/,
                                    pappl_pr_driver_data_t* data, ipp_t** /*attributes*/,
                                    void* self) noexcept {
  try {
    fill_driver_data(print::find_driver(driver_name).model(), *data);
  } catch (const std::exception&) {
    return false;
  }
  add_streaming_callbacks(*data);
  data->extension = self;
  data->delete_cb = printer_deleted;
  return true;
}

void PapplPrinters::printer_created(pappl_printer_t* printer, void* self) noexcept {
  papplPrinterSetDNSSDName(printer, nullptr);  // DnsSd advertises it.
  if (leading_pappl) return;
  static_cast<PapplPrinters*>(self)->finish_removals();  // The name may be one of theirs.
  queue::Queues& queues = static_cast<PapplPrinters*>(self)->queues_;
  follow_pappl(queues, [&] {
    queues.add(papplPrinterGetName(printer), papplPrinterGetDriverName(printer),
               papplPrinterGetDeviceURI(printer));
  });
}

void PapplPrinters::printer_deleted(pappl_printer_t* printer,
                                    pappl_pr_driver_data_t* data) noexcept {
  auto& self = *static_cast<PapplPrinters*>(data->extension);
  const auto queue = self.queues_.find(papplPrinterGetName(printer));
  if (!queue) return;
  // PAPPL holds its system lock here, which adding a queue takes after the registry's.
  follow_pappl(self.queues_, [&] {
    const std::lock_guard lock(self.removals_mutex_);
    self.removals_.emplace_back([&queues = self.queues_, id = queue->id()] {
      follow_pappl(queues, [&] { queues.remove(id); });
    });
  });
}

void PapplPrinters::finish_removals() {
  std::vector<std::jthread> removals;
  const std::lock_guard lock(removals_mutex_);
  removals.swap(removals_);
}

}  // namespace ribbon::server
