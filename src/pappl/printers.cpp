#include "pappl/printers.h"

#include <deque>

#include "ipp/option_strings.h"
#include "ipp/request.h"
#include "pappl/driver_data.h"
#include "pappl/last_resort.h"
#include "print/catalogue.h"
#include "print/device_id.h"

namespace ribbon::pappl {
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
    queues.context().log(LogLevel::error, failure.what());
  }
  following_pappl = false;
}

void serve_option_strings(pappl_system_t* system) {
  static std::deque<std::string> catalogues;  // PAPPL keeps pointers to them.
  for (const auto& driver : print::drivers()) {
    // Work-around, for PAPPL before 1.4.6: after papplSystemAddStringsData(), each query of a
    // printer adds an attribute to it for good. So these are plain resources.
    papplSystemAddResourceString(system, ipp::strings_path(driver->model()).c_str(), "text/strings",
                                 catalogues.emplace_back(ipp::strings_of(driver->model())).c_str());
  }
}

const char* match_driver(const char* /*info*/, const char* /*uri*/, const char* device_id,
                         void* /*data*/) noexcept {
  const Driver* driver = print::match_device_id(device_id != nullptr ? device_id : "");
  return driver != nullptr ? driver->model().driver_name.c_str() : nullptr;
}

}  // namespace

Printers::Printers(pappl_system_t* system, queue::Queues& queues)
    : system_(system), queues_(queues) {
  register_last_resort(system, queues);
  serve_option_strings(system);
  const std::span<pappl_pr_driver_t> list = driver_list();
  papplSystemSetPrinterDrivers(system, static_cast<int>(list.size()), list.data(), match_driver,
                               printer_created, describe_driver, this);
  queues_.observe(*this);
}

Printers::~Printers() {
  finish_removals();
  queues_.forget(*this);
}

pappl_printer_t* Printers::find(const queue::Queue& queue) const {
  return papplSystemFindPrinter(system_, ipp::resource_of(queue).c_str(), 0, nullptr);
}

void Printers::follow_default() {
  const auto queue = queues_.default_queue();
  if (queue && papplSystemGetDefaultPrinterID(system_) != queue->id())
    papplSystemSetDefaultPrinterID(system_, queue->id());
}

void Printers::queue_added(const std::shared_ptr<queue::Queue>& queue) {
  papplSystemSetNextPrinterID(system_, queue->id() + 1);
  if (following_pappl) return;
  const queue::Config config = queue->snapshot().config;
  // Without a device ID, PAPPL makes one that lists the formats which clients can send.
  leading_pappl = true;
  papplPrinterCreate(system_, config.id, config.name.c_str(), config.driver_name.c_str(), nullptr,
                     config.device_uri.c_str());
  leading_pappl = false;
}

void Printers::queue_removed(const std::shared_ptr<queue::Queue>& queue) {
  if (following_pappl) return;
  const std::unique_lock alone(in_use_);
  if (pappl_printer_t* printer = find(*queue)) papplPrinterDelete(printer);
}

bool Printers::describe_driver(pappl_system_t* /*system*/, const char* driver_name,
                               const char* /*device_uri*/, const char* /*device_id*/,
                               pappl_pr_driver_data_t* data, ipp_t** /*attributes*/,
                               void* self) noexcept {
  try {
    fill_driver_data(print::find_driver(driver_name).model(), *data);
  } catch (const std::exception&) {
    return false;
  }
  add_last_resort_callbacks(*data);
  data->extension = self;
  data->delete_cb = printer_deleted;
  return true;
}

void Printers::printer_created(pappl_printer_t* printer, void* self) noexcept {
  papplPrinterSetDNSSDName(printer, nullptr);  // src/dns_sd advertises it.
  if (leading_pappl) return;
  static_cast<Printers*>(self)->finish_removals();  // The name may be one of theirs.
  queue::Queues& queues = static_cast<Printers*>(self)->queues_;
  follow_pappl(queues, [&] {
    queues.add(papplPrinterGetName(printer), papplPrinterGetDriverName(printer),
               papplPrinterGetDeviceURI(printer));
  });
}

void Printers::printer_deleted(pappl_printer_t* printer, pappl_pr_driver_data_t* data) noexcept {
  auto& self = *static_cast<Printers*>(data->extension);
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

void Printers::finish_removals() {
  std::vector<std::jthread> removals;
  const std::lock_guard lock(removals_mutex_);
  removals.swap(removals_);
}

}  // namespace ribbon::pappl
