#include "transport/usb_bus.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/usbdevice_fs.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include <algorithm>
#include <map>
#include <mutex>

#include "core/descriptor.h"
#include "core/error.h"
#include "transport/text.h"
#include "transport/usb_handle.h"

namespace ribbon::transport {
namespace {

constexpr std::string_view sysfs_usb = "/sys/bus/usb/devices";

struct Plugged {
  std::filesystem::path folder;
  int number;
  ino_t inode;

  /// Device numbers come round again after 127 pluggings; sysfs's inode numbers only rise.
  [[nodiscard]] std::string plug() const {
    return fmt::format("{}/{}/{}", folder.filename().native(), number, inode);
  }
};

int number_in(const std::filesystem::path& file) {
  return whole_number(printable(kernel_file(file))).value_or(0);
}

std::vector<Plugged> plugged_devices() {
  std::vector<Plugged> devices;
  for (const std::filesystem::path& folder : entries_of(sysfs_usb)) {
    // The others are root hubs ("usb1") and interfaces ("1-1:1.0").
    if (folder.filename().native().find_first_of("u:") != std::string::npos) continue;
    struct stat status{};
    const int number = number_in(folder / "devnum");
    if (number > 0 && stat(folder.c_str(), &status) == 0) {
      devices.push_back({folder, number, status.st_ino});
    }
  }
  std::stable_sort(devices.begin(), devices.end(),
                   [](const Plugged& a, const Plugged& b) { return a.number < b.number; });
  return devices;
}

std::optional<UsbDevice> describe_plugged(const Plugged& plugged) {
  const std::string file = kernel_file(plugged.folder / "descriptors");
  const Bytes bytes(file.begin(), file.end());
  if (bytes.size() < LIBUSB_DT_DEVICE_SIZE) return std::nullopt;
  const auto word = [&](std::size_t at) {
    return static_cast<std::uint16_t>(bytes[at] | bytes[at + 1] << 8);
  };
  UsbDevice device{
      .id = {word(offsetof(libusb_device_descriptor, idVendor)),
             word(offsetof(libusb_device_descriptor, idProduct))},
      .port = plugged.folder.filename(),
      .bus = number_in(plugged.folder / "busnum"),
      .number = plugged.number,
      .plug = plugged.plug(),
      .has_serial_string = bytes[offsetof(libusb_device_descriptor, iSerialNumber)] != 0};

  // Each descriptor starts with its length and its type.
  for (std::size_t at = 0; at + LIBUSB_DT_INTERFACE_SIZE <= bytes.size() && bytes[at] > 0;
       at += bytes[at]) {
    if (bytes[at + 1] == LIBUSB_DT_INTERFACE &&
        bytes[at + offsetof(libusb_interface_descriptor, bInterfaceClass)] ==
            LIBUSB_CLASS_PRINTER) {
      device.printer_interface =
          bytes[at + offsetof(libusb_interface_descriptor, bInterfaceNumber)];
      break;
    }
  }
  return device;
}

/// What the kernel read when the device arrived. The IEEE 1284 ID is there while usblp is bound.
UsbIdentity remembered_identity(const UsbDevice& device) {
  const auto folder = std::filesystem::path(sysfs_usb) / device.port;
  const auto text = [&](const std::string& name) { return printable(kernel_file(folder / name)); };
  return {text("serial"),
          text(fmt::format("{}:{}.{}/ieee1284_id", device.port, text("bConfigurationValue"),
                           device.printer_interface.value_or(0))),
          printable(text("manufacturer") + " " + text("product"))};
}

/// Fills the gaps. False if the device could not be asked.
bool ask_identity(const UsbDevice& device, UsbIdentity& identity) {
  const bool wants_serial = identity.serial.empty() && device.has_serial_string;
  const bool wants_id = identity.device_id.empty() && device.printer_interface;
  if (!wants_serial && !wants_id) return true;
  try {
    const UsbHandle handle(device);
    if (wants_serial) identity.serial = handle.serial_string();
    if (wants_id) identity.device_id = handle.device_id(device.printer_interface.value_or(0));
    return true;
  } catch (const TransportError&) {
    return false;
  }
}

}  // namespace

std::string UsbDevice::node() const { return fmt::format("/dev/bus/usb/{:03}/{:03}", bus, number); }

std::vector<std::string> usb_plugs() {
  std::vector<std::string> plugs;
  for (const Plugged& plugged : plugged_devices()) plugs.push_back(plugged.plug());
  return plugs;
}

std::vector<UsbDevice> usb_devices() {
  std::vector<UsbDevice> devices;
  for (const Plugged& plugged : plugged_devices()) {
    if (auto device = describe_plugged(plugged)) devices.push_back(*device);
  }
  return devices;
}

std::optional<UsbIdentity> identify(const UsbDevice& device) {
  struct Known {
    std::string plug;
    UsbIdentity identity;
  };
  static std::mutex mutex;
  static std::map<std::string, Known> by_port;
  {
    const std::scoped_lock lock(mutex);
    if (by_port[device.port].plug == device.plug) return by_port[device.port].identity;
  }

  UsbIdentity identity = remembered_identity(device);
  const bool complete = ask_identity(device, identity);
  if (identity.serial.empty()) {
    if (!complete) return std::nullopt;
    identity.serial = device_id_field(identity.device_id, {"SERIALNUMBER", "SERN", "SN", "SER"});
  }
  if (complete) {
    const std::scoped_lock lock(mutex);
    by_port[device.port] = {device.plug, identity};
  }
  return identity;
}

bool is_claimed(const UsbDevice& device) {
  // libusb can tell only by trying a claim, which would get in a real user's way.
  const Descriptor node(::open(device.node().c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC));
  usbdevfs_getdriver bound{static_cast<unsigned>(device.printer_interface.value_or(0)), {}};
  return node && ioctl(node.get(), USBDEVFS_GETDRIVER, &bound) == 0 &&
         std::string_view(bound.driver) == "usbfs";
}

}  // namespace ribbon::transport
