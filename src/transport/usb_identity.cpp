#include "transport/usb_identity.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <mutex>

#include "core/error.h"
#include "core/self_report.h"
#include "transport/device_node.h"
#include "transport/text.h"
#include "transport/usb.h"
#include "transport/usb_handle.h"

namespace ribbon::transport {
namespace {

/// Something that a device is asked until it answers.
class Question {
 public:
  [[nodiscard]] bool answered() const { return answered_; }
  [[nodiscard]] bool due() const { return !answered_ && real_clock().now() >= ask_again_; }
  /// The device is used without its answer, though it is still asked now and then.
  [[nodiscard]] bool overdue() const { return silences_ >= 2; }

  void note_answer() { answered_ = true; }
  void note_silence() {
    ++silences_;
    // Each silence keeps other printers from being found for some seconds.
    if (overdue()) ask_again_ = real_clock().now() + std::chrono::seconds(30);
  }

 private:
  bool answered_ = false;
  int silences_ = 0;
  TimePoint ask_again_;
};

/// What has been learnt of a device since it was plugged in.
struct Findings {
  std::string plug;
  UsbIdentity identity;
  Question descriptors;
  Question status;
};

/// The findings for the device on each port, for any thread.
class FindingsByPort {
 public:
  Findings get(const UsbDevice& device) {
    const std::scoped_lock lock(mutex_);
    const Findings& known = findings_[device.port];
    return known.plug == device.plug ? known : Findings{device.plug};
  }

  void put(const UsbDevice& device, const Findings& findings) {
    const std::scoped_lock lock(mutex_);
    Findings& known = findings_[device.port];
    // Another thread may have got further meanwhile.
    if (known.plug != device.plug || !known.status.answered() || findings.status.answered()) {
      known = findings;
    }
  }

 private:
  std::mutex mutex_;
  std::map<std::string, Findings> findings_;
};

FindingsByPort& all_findings() {
  static FindingsByPort findings;
  return findings;
}

/// What the kernel read when the device arrived. The IEEE 1284 ID is there while usblp is bound.
void read_sysfs(const UsbDevice& device, UsbIdentity& identity) {
  const auto text = [&](const std::string& name) {
    return printable(kernel_file(device.folder() / name));
  };
  identity.name = printable(text("manufacturer") + " " + text("product"));
  if (identity.serial.empty()) identity.serial = text("serial");
  if (identity.device_id.empty()) {
    identity.device_id =
        text(fmt::format("{}:{}.{}/ieee1284_id", device.port, text("bConfigurationValue"),
                         device.printer_interface.value_or(0)));
  }
}

/// Fills the gaps that sysfs left. False if the device let a request time out.
bool ask_descriptors(const UsbDevice& device, UsbIdentity& identity, const std::stop_token& stop) {
  const bool wants_serial = identity.serial.empty() && device.has_serial_string;
  const bool wants_id = identity.device_id.empty() && device.printer_interface;
  if (!wants_serial && !wants_id) return true;
  UsbHandle handle(device);
  if (wants_serial) identity.serial = handle.serial_string();
  if (!wants_id) return true;
  const std::optional<std::string> id =
      handle.device_id(device.printer_interface.value_or(0), stop);
  identity.device_id = id.value_or("");
  return id.has_value();
}

/// False while more must be known to tell the device from others.
bool learn_descriptors(const UsbDevice& device, Findings& findings, const std::stop_token& stop) {
  UsbIdentity& identity = findings.identity;
  Question& question = findings.descriptors;
  if (question.due()) {
    read_sysfs(device, identity);
    try {
      ask_descriptors(device, identity, stop) ? question.note_answer() : question.note_silence();
    } catch (const TransportError&) {
      // Most often udev has yet to give the permission. Trying again costs nothing.
    }
  }
  if (identity.serial.empty() && question.answered()) {
    identity.serial = device_id_field(identity.device_id, {"SERIALNUMBER", "SERN", "SN", "SER"});
  }
  return !identity.serial.empty() || question.answered() || question.overdue();
}

/// The driver that can ask for what USB has not told, if there is need of one.
const SelfReporting* driver_to_ask(const UsbDevice& device, const UsbIdentity& identity,
                                   const Drivers& drivers) {
  const auto has_id = [&](const auto& driver) { return driver->model().usb == device.id; };
  const auto sharing = std::count_if(drivers.begin(), drivers.end(), has_id);
  if (sharing == 0 || (sharing == 1 && !identity.serial.empty())) return nullptr;
  return dynamic_cast<const SelfReporting*>(drivers_for(device, identity, drivers).front());
}

/// False while the answer is worth waiting for.
bool learn_status(const UsbDevice& device, Findings& findings, const SelfReporting& driver,
                  const std::stop_token& stop) {
  UsbIdentity& identity = findings.identity;
  if (identity.serial.empty()) identity.serial_source = SerialSource::unread;
  if (!access_problem(device.node()).empty()) return false;
  if (!findings.status.due() || is_claimed(device)) return true;
  try {
    const SelfReport report = driver.ask_identity({*open_usb_device(device), real_clock(), stop});
    findings.status.note_answer();
    identity.driver_name = report.driver_name;
    if (identity.serial.empty()) {
      identity.serial = printable(report.serial);
      identity.serial_source = identity.serial.empty() ? SerialSource::usb : SerialSource::status;
    }
    return true;
  } catch (const TransportError&) {
    findings.status.note_silence();
    return findings.status.overdue();
  } catch (const Interrupted&) {
    return false;
  }
}

}  // namespace

std::vector<const Driver*> drivers_for(const UsbDevice& device, const UsbIdentity& identity,
                                       const Drivers& drivers) {
  std::vector<const Driver*> fitting;
  for (const auto& driver : drivers) {
    if (driver->model().usb == device.id) fitting.push_back(driver.get());
  }
  std::stable_partition(fitting.begin(), fitting.end(), [&](const Driver* driver) {
    return folded(identity.name).starts_with(folded(driver->model().usb_maker));
  });
  return fitting;
}

std::optional<UsbIdentity> identify(const UsbDevice& device, const Drivers& drivers,
                                    const std::stop_token& stop) {
  Findings findings = all_findings().get(device);
  bool known = learn_descriptors(device, findings, stop);
  if (known && !findings.status.answered()) {
    const SelfReporting* driver = driver_to_ask(device, findings.identity, drivers);
    if (driver != nullptr) known = learn_status(device, findings, *driver, stop);
  }
  all_findings().put(device, findings);
  return known ? std::optional(findings.identity) : std::nullopt;
}

std::optional<std::string> serial_number(const UsbDevice& device, const std::stop_token& stop) {
  UsbIdentity known = all_findings().get(device).identity;
  if (known.serial.empty()) read_sysfs(device, known);
  if (!known.serial.empty()) return known.serial;
  const std::optional<UsbIdentity> identity = identify(device, {}, stop);
  return identity ? std::optional(identity->serial) : std::nullopt;
}

}  // namespace ribbon::transport
