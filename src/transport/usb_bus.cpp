#include "transport/usb_bus.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <libusb.h>
#include <linux/usbdevice_fs.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include <algorithm>

#include "core/descriptor.h"
#include "transport/text.h"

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

}  // namespace

std::string UsbDevice::node() const { return fmt::format("/dev/bus/usb/{:03}/{:03}", bus, number); }

std::filesystem::path UsbDevice::folder() const { return std::filesystem::path(sysfs_usb) / port; }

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

bool is_claimed(const UsbDevice& device) {
  // libusb can tell only by trying a claim, which would get in a real user's way.
  const Descriptor node(::open(device.node().c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC));
  usbdevfs_getdriver bound{static_cast<unsigned>(device.printer_interface.value_or(0)), {}};
  return node && ioctl(node.get(), USBDEVFS_GETDRIVER, &bound) == 0 &&
         std::string_view(bound.driver) == "usbfs";
}

}  // namespace ribbon::transport
